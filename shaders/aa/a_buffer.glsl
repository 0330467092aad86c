// The A-buffer as images; see nodes.inc.
#include "aa/sample_masks.glsl"
#include "common.glsl"
#include "nodes.inc"
#include "packing.inc"

layout(binding = 1, r32ui) uniform uimage2D heads;
// Two texels for each node: a Node, and its NodeDetail. Node 0 stands for none.
layout(binding = 2, rgba32ui) writeonly uniform uimageBuffer nodeImage;
layout(std430, binding = 7) buffer Counter {
  uint nodeCount;
  uint nodeCapacity;
  // How many pixels have a list.
  uint pixelCount;
  // The work groups that it takes to give each of them an item.
  uint groups[3];
};
layout(binding = 4, r32ui) uniform uimageBuffer listedPixels;
// The colour that fills each crack of the G-buffer, and 0 elsewhere.
layout(binding = 6, r32ui) uniform uimage2D fillings;
layout(binding = 12) uniform usampler2D halfPlanes;

Node unpackNode(uvec4 texel) { return Node(texel.x, uintBitsToFloat(texel.y), texel.z, texel.w); }

NodeDetail unpackDetail(uvec4 texel) { return NodeDetail(texel.xy, texel.zw); }
// `centreDepth` is the window depth if the fragment covers the pixel's centre, and otherwise 0.
NodeDetail surfaceDetail(uvec2 covered, float centreDepth) { return NodeDetail(covered, uvec2(floatBitsToUint(centreDepth), 0u)); }
float centreDepthOf(NodeDetail ofSurface) { return uintBitsToFloat(ofSurface.dark.x); }

// The samples on the inner side of a line, if the pixel's centre is `inside` pixels in from it.
uvec2 halfPlane(int angle, float inside) {
  return texelFetch(halfPlanes, ivec2(distanceOf(inside), angle), 0).xy;
}

// `node` is one that was set aside for the caller.
void linkNode(uint node, ivec2 pixel, float depth, vec4 colour, uint flags, NodeDetail detail) {
  uint next = imageAtomicExchange(heads, pixel, node);
  if (next == 0u) imageStore(listedPixels, int(atomicAdd(pixelCount, 1u)), uvec4(packHalves(pixel)));
  imageStore(nodeImage, int(2u * node), uvec4(next, floatBitsToUint(depth), packUnorm4x8(colour), flags));
#ifndef CENTRE_DEPTHS
  if ((flags & kindBits) == wholeKind) return;
#endif
  imageStore(nodeImage, int(2u * node + 1u), uvec4(detail.covered, detail.dark));
}

void addFragment(ivec2 pixel, float depth, vec4 colour, uint flags, NodeDetail detail) {
  uint node = atomicAdd(nodeCount, 1u);
  if (node < nodeCapacity) linkNode(node, pixel, depth, colour, flags, detail);
}
