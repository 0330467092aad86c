#include "techniques/shared/levels.glsl"
#include "trim.glsl"

layout(vertices = 1) out;
layout(std430, binding = 0) readonly buffer Tiles { TileRecord tiles[]; };

in int tileIndex[];
patch out ivec4 tileShape;
patch out ivec4 tileTexels;
patch out vec4 tileRectangle;
patch out ivec4 tileTrimData;
patch out ivec3 tileLook;

void main() {
  TileRecord tile = tiles[tileIndex[0]];
  tileShape = ivec4(max(tile.levels, 2), tile.degrees);
  tileTexels = ivec4(tile.grids, tile.net);
  tileRectangle = vec4(tile.origin, tile.size);
  tileTrimData = trimDataOf(tile);
  tileLook = ivec3(tile.colour, tile.placement, tile.outwards);
  setLevels(vec2(tile.levels));
}
