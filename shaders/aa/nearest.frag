// Gives the depth test the nearest fragment of a pixel's list that covers the pixel's centre.
#include "aa/lists.glsl"

layout(binding = 0) uniform usampler2D keptHeads;
layout(binding = 3) uniform usamplerBuffer nodes;
layout(location = 1) out int outFace;

void main() {
  float nearest = 0.0;
  outFace = 0;
  for (uint index = texelFetch(keptHeads, ivec2(gl_FragCoord.xy), 0).x; index != 0u;) {
    uvec4 node = texelFetch(nodes, int(2u * index));
    float depth = (node.w & kindBits) < edgeKind ? uintBitsToFloat(texelFetch(nodes, int(2u * index + 1u)).z) : 0.0;
    int placement = int(node.w & placementBits);
    if (depth > nearest || (depth == nearest && placement < outFace)) nearest = depth, outFace = placement;
    index = node.x;
  }
  if (nearest == 0.0) discard;
  gl_FragDepth = nearest;
}
