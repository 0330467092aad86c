// Lists of fragments for each pixel. Schollmeyer and Froehlich, section 5.3.
//
// A node is two texels. The first is the next node or 0, the depth, the colour and a word of facts. The second is two
// masks of the pixel's 8 x 8 samples, row by row: those that the fragment covers, and those that a dark edge does.
#include "common.glsl"

layout(binding = 1, r32ui) uniform uimage2D heads;
layout(binding = 2, rgba32ui) writeonly uniform uimageBuffer nodeImage;
layout(std430, binding = 7) buffer Counter {
  uint nodeCount;
  uint nodeCapacity;
  // The pixels that have a list, as x + 65536 y.
  uint pixelCount;
  // The work groups that it takes to give each of them an item.
  uint groups[3];
};
layout(binding = 4, r32ui) uniform uimageBuffer listedPixels;
// The colour that fills each crack of the G-buffer, and 0 elsewhere.
layout(binding = 6, r32ui) uniform uimage2D fillings;
layout(binding = 12) uniform usampler2D halfPlanes;

// The facts.
const uint placementBits = (1u << 21) - 1u;
// A surface's fragment that covers all samples, or some; a half-plane along an edge; and a line.
const uint wholeKind = 0u, maskedKind = 1u << 21, edgeKind = 2u << 21, looseKind = 3u << 21, kindBits = 3u << 21;
// The G-buffer shows the edge's face beside the edge; and at this pixel.
const uint seenBit = 1u << 23, centreBit = 1u << 24;
// The G-buffer has a crack here, which this colour fills.
const uint crackBit = 1u << 25;
// It only cuts the other fragments of its face short, and does not show by itself.
const uint limitBit = 1u << 26;
// The rest is how many pixels its face's depth can change across a pixel, in units of slackUnit.
const int slackShift = 27;
const float slackUnit = 1.5;

int angleOf(vec2 inwards) { return int(round(atan(inwards.y, inwards.x) * 20.371833)) & 127; }

// The samples on the inner side of a line, if the pixel's centre is `inside` pixels in from it.
uvec2 halfPlane(int angle, float inside) {
  return texelFetch(halfPlanes, ivec2(clamp(inside * 42.666667 + 32.0, 0.0, 63.0), angle), 0).xy;
}

// `node` is one that was set aside for the caller.
void linkNode(uint node, ivec2 pixel, float depth, vec4 colour, uint facts, uvec4 masks) {
  uint next = imageAtomicExchange(heads, pixel, node);
  if (next == 0u) imageStore(listedPixels, int(atomicAdd(pixelCount, 1u)), uvec4(pixel.y << 16 | pixel.x));
  imageStore(nodeImage, int(2u * node), uvec4(next, floatBitsToUint(depth), packUnorm4x8(colour), facts));
#ifndef CENTRE_DEPTHS
  if ((facts & kindBits) == wholeKind) return;
#endif
  imageStore(nodeImage, int(2u * node + 1u), masks);
}

void addFragment(ivec2 pixel, float depth, vec4 colour, uint facts, uvec4 masks) {
  uint node = atomicAdd(nodeCount, 1u);
  if (node < nodeCapacity) linkNode(node, pixel, depth, colour, facts, masks);
}
