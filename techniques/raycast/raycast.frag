#include "common.glsl"
#include "outputs.glsl"

// Window depth, normal in 10 bits an axis, colour, and placement or -1.
layout(binding = 0) uniform usampler2D hits;
layout(location = 0) uniform bool edges;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  uvec4 hit = texelFetch(hits, pixel, 0);
  if (int(hit.w) < 0) discard;
  // Of two pixels that show different faces, the nearer is the edge.
  bool isEdge = false;
  for (int side = 0; side < 4; ++side) {
    ivec2 offset = (side < 2 ? ivec2(1, 0) : ivec2(0, 1)) * (side % 2 * 2 - 1);
    uvec4 other = texelFetch(hits, clamp(pixel + offset, ivec2(0), ivec2(frame.size) - 1), 0);
    isEdge = isEdge || (other.w != hit.w && other.x <= hit.x);
  }
  vec3 normal = normalize(vec3(ivec3(hit.y) << ivec3(22, 12, 2)) + 1e-3);
  gl_FragDepth = uintBitsToFloat(hit.x);
  writeFragment(edges && isEdge ? edgeColour : shade(hit.z, normal), int(hit.w));
}
