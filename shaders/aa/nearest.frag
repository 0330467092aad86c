// Gives the depth test the nearest fragment of a pixel's list that covers the pixel's centre.
#include "aa/read_nodes.glsl"

layout(binding = 0) uniform usampler2D keptHeads;
layout(location = 1) out int outFace;

void main() {
  // Window depths grow towards the eye. Of two faces at one depth, the first of the model wins.
  float nearest = 0.0;
  outFace = 0;
  for (uint index = texelFetch(keptHeads, ivec2(gl_FragCoord.xy), 0).x; index != 0u;) {
    Node node = nodeAt(index);
    float depth = isOfSurface(node) ? centreDepthOf(detailAt(index)) : 0.0;
    if (depth > nearest || (depth == nearest && placementOf(node) < outFace)) {
      nearest = depth;
      outFace = placementOf(node);
    }
    index = node.next;
  }
  if (nearest == 0.0) discard;
  gl_FragDepth = nearest;
}
