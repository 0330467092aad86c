#include "techniques/feedback/part.glsl"
#include "techniques/shared/bezier.glsl"
#include "techniques/shared/piece_record.inc"
#include "tile_vertex.glsl"

layout(quads, equal_spacing, ccw) in;
layout(std430, binding = 1) readonly buffer Pieces { PieceRecord pieces[]; };

patch in ivec4 patchPart;

void main() {
  Part part = unpackPart(patchPart);
  PieceRecord piece = pieces[part.piece];
  // In whole steps, so that two parts find the same parameter on their common edge.
  ivec2 steps = max(part.levels, 2);
  ivec2 step = part.cell * steps + ivec2(round(gl_TessCoord.xy * vec2(steps)));
  ivec2 last = steps * part.cellsAcross;
  vec2 t = mix(vec2(step) / vec2(last), vec2(1.0), equal(step, last));
  vec3 position, normal;
  evaluateBezier(piece.firstPoint, piece.degrees, t, position, normal);
  emitVertexOf(tiles[piece.tile], mix(piece.corners.xy, piece.corners.zw, t), position, normal);
}
