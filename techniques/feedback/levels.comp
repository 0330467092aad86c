// Schollmeyer and Froehlich, section 5.1: estimates each patch's levels from its control points, as the eye sees them.
#include "common.glsl"
#include "compute.glsl"
#include "techniques/feedback/levels.glsl"

layout(binding = 0) uniform samplerBuffer piecePoints;
layout(location = 0) uniform int pieceCount;

PieceRecord piece;

// The position, and the weight.
vec4 pointAt(int i, int j) {
  vec4 point = texelFetch(piecePoints, piece.firstPoint + j * (piece.degrees.x + 1) + i);
  return vec4(point.xyz / point.w, point.w);
}

#if defined(ESTIMATE_area)
#include "techniques/feedback/by_area.glsl"
#elif defined(ESTIMATE_net)
#include "techniques/feedback/by_net.glsl"
#else
vec2 estimateLevels(float toleranceShare) { return vec2(piece.levels); }
#endif

void main() {
  int index = int(itemIndex());
  if (index >= pieceCount) return;
  piece = pieces[index];
  LevelSlots own = slots[index];
  ivec2 found = ivec2(ceil(clamp(estimateLevels(own.toleranceShare), 1.0, float(highestLevel * mostParts))));
  atomicMax(agreed[own.levels.x], found.x);
  atomicMax(agreed[own.levels.y], found.y);
  atomicMax(agreed[own.parts], (max(found.x, found.y) + highestLevel - 1) / highestLevel);
}
