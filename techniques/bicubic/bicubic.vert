// Geiger, section 3.4.2: a point of a predefined grid, evaluated on the bicubic patch of this instance.
#include "techniques/shared/bezier.glsl"
#include "tile_vertex.glsl"

layout(location = 0) in vec2 gridPoint;
// Of a PieceRecord.
layout(location = 1) in vec4 corners;
layout(location = 2) in ivec2 firstPointAndTile;

void main() {
  vec3 position, normal;
  evaluateBezier(firstPointAndTile.x, ivec2(3), gridPoint, position, normal);
  emitVertexOf(tiles[firstPointAndTile.y], mix(corners.xy, corners.zw, gridPoint), position, normal);
}
