#include "common.glsl"
#include "outputs.glsl"
#include "paint.glsl"

layout(binding = 0) uniform usampler2D hits;
layout(location = 0) uniform bool edges;

struct Hit {
  float windowDepth;
  uint normal;
  uint colour;
  // Negative for a miss.
  int placement;
};

Hit hitAt(ivec2 pixel) {
  uvec4 words = texelFetch(hits, clamp(pixel, ivec2(0), ivec2(frame.size) - 1), 0);
  return Hit(uintBitsToFloat(words.x), words.y, words.z, int(words.w));
}

// Each axis has ten bits with a sign. They are moved to the top of an int, which only scales the vector.
vec3 unpackNormal(uint word) { return normalize(vec3(ivec3(word) << ivec3(22, 12, 2)) + 1e-3); }

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  Hit hit = hitAt(pixel);
  if (hit.placement < 0) discard;
  // Of two pixels that show different faces, the nearer is the edge.
  bool isEdge = false;
  for (int side = 0; side < 4; ++side) {
    Hit other = hitAt(pixel + (side < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (side % 2 * 2 - 1));
    isEdge = isEdge || (other.placement != hit.placement && other.windowDepth <= hit.windowDepth);
  }
  gl_FragDepth = hit.windowDepth;
  vec3 normal = unpackNormal(hit.normal);
  vec3 colour = paintedColour(shade(hit.colour, normal).rgb, hit.placement, vec2(0.0), normal, mat2x3(0.0));
  writeFragment(edges && isEdge ? edgeColour() : vec4(colour, 1.0), hit.placement);
}
