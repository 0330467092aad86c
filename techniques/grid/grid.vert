// A GridVertex, which the kernels have evaluated.
#define CULLED_BY_KERNELS
#include "packing.inc"
#include "tile_vertex.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in ivec2 stepsAndTile;

void main() {
  TileRecord tile = tiles[stepsAndTile.y];
  vec2 local = vec2(unpackHalves(uint(stepsAndTile.x))) / vec2(tile.levels);
  vec3 scaled = normal / max(max(abs(normal.x), abs(normal.y)), max(abs(normal.z), 1e-36));
  emitVertexOf(tile, local, position, scaled * inversesqrt(max(dot(scaled, scaled), 1e-6)));
}
