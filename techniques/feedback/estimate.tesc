// Schollmeyer and Froehlich, section 5.1: a patch that needs more than the hardware's level is divided first.
#include "common.glsl"
#include "techniques/feedback/part.glsl"
#include "techniques/shared/piece_record.inc"

layout(vertices = 1) out;
layout(std430, binding = 1) readonly buffer Pieces { PieceRecord pieces[]; };
layout(binding = 0) uniform samplerBuffer piecePoints;
layout(location = 0) uniform bool byArea;
layout(location = 1) uniform int mostParts;

in int tileIndex[];
// The first of its parts. The others differ only in their cell.
patch out ivec4 estimate;

vec3 pointOf(PieceRecord piece, int i, int j) {
  vec4 point = texelFetch(piecePoints, piece.firstPoint + j * (piece.degrees.x + 1) + i);
  return point.xyz / point.w;
}

// Equations 6 to 8: the root of the area on the screen, shared out by the lengths of the control polygons.
vec2 levelsByArea(PieceRecord piece) {
  vec2 least = vec2(1e30), most = vec2(-1e30), longest = vec2(1e-30);
  for (int j = 0; j <= piece.degrees.y; ++j) {
    float row = 0.0;
    for (int i = 0; i <= piece.degrees.x; ++i) {
      vec4 clip = frame.projection * vec4(pointOf(piece, i, j), 1.0);
      vec2 pixel = clamp(clip.xy / max(clip.w, 1e-30), -1.0, 1.0) * frame.size / 2.0;
      least = min(least, pixel);
      most = max(most, pixel);
      if (i > 0) row += distance(pointOf(piece, i, j), pointOf(piece, i - 1, j));
    }
    longest.x = max(longest.x, row);
  }
  for (int i = 0; i <= piece.degrees.x; ++i) {
    float column = 0.0;
    for (int j = 1; j <= piece.degrees.y; ++j) column += distance(pointOf(piece, i, j), pointOf(piece, i, j - 1));
    longest.y = max(longest.y, column);
  }
  return clamp(sqrt((most.x - least.x) * (most.y - least.y)) * longest / longest.yx, 1.0, 1e4);
}

void main() {
  PieceRecord piece = pieces[tileIndex[0]];
  vec2 levels = byArea ? levelsByArea(piece) : vec2(piece.levels);
  int parts = min(byArea ? int(ceil(max(levels.x, levels.y) / 64.0)) : piece.presplit, mostParts);
  estimate = packPart(Part(tileIndex[0], ivec2(0), parts, min((ivec2(ceil(levels)) + parts - 1) / parts, 64)));
  for (int i = 0; i < 2; ++i) gl_TessLevelInner[i] = float(parts);
  for (int i = 0; i < 4; ++i) gl_TessLevelOuter[i] = float(parts);
}
