// The A-buffer: for each pixel, a linked list of the fragments that cover it partly or are transparent.
// Schollmeyer and Froehlich, section 5.3.
#include "aa/sample_masks.glsl"
#include "common.glsl"
#include "packing.glsl"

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

struct Node {
  uint next;
  // Along the view axis.
  float depth;
  // Four bytes, with the opacity in the highest.
  uint colour;
  // The placement, the kind, and the flags below.
  uint flags;
};

const uint placementBits = (1u << 21) - 1u;
// The kinds: a surface's fragment that covers all samples, or some; a half-plane along an edge; and a line by itself.
const uint wholeKind = 0u, maskedKind = 1u << 21, edgeKind = 2u << 21, lineKind = 3u << 21, kindBits = 3u << 21;
// The G-buffer shows the edge's face beside the edge; and at this very pixel.
const uint seenFlag = 1u << 23, centreFlag = 1u << 24;
// The G-buffer has a crack here, which this node's colour fills.
const uint crackFlag = 1u << 25;
// The node only cuts the other fragments of its face short, and does not show by itself.
const uint clipFlag = 1u << 26;
// The highest bits say by how many pixels the depth of an edge's face can change across a pixel, in these units.
const int depthRangeShift = 27;
const float depthRangeUnit = 1.5;

bool hasFlag(uint flags, uint flag) { return (flags & flag) != 0u; }
uint kindOf(Node node) { return node.flags & kindBits; }
int placementOf(Node node) { return int(node.flags & placementBits); }
bool isOpaque(Node node) { return node.colour >> 24 == 255u; }
bool isOfSurface(Node node) { return kindOf(node) < edgeKind; }
uint flagsForDepthRange(float pixels) { return uint(pixels / depthRangeUnit) << depthRangeShift; }
float depthRangeOf(uint flags) { return float(flags >> depthRangeShift) * depthRangeUnit; }

Node unpackNode(uvec4 texel) { return Node(texel.x, uintBitsToFloat(texel.y), texel.z, texel.w); }

// A whole fragment has none, unless the pass keeps the depths at the centres.
struct NodeDetail {
  uvec2 covered;
  // For an edge or a line, the samples that are dark. For a surface, see surfaceDetail.
  uvec2 dark;
};

NodeDetail unpackDetail(uvec4 texel) { return NodeDetail(texel.xy, texel.zw); }
// `centreDepth` is the window depth if the fragment covers the pixel's centre, and otherwise 0.
NodeDetail surfaceDetail(uvec2 covered, float centreDepth) { return NodeDetail(covered, uvec2(floatBitsToUint(centreDepth), 0u)); }
float centreDepthOf(NodeDetail ofSurface) { return uintBitsToFloat(ofSurface.dark.x); }

// The table of half-planes has a row for each of 128 angles, and 64 distances from -0.75 to 0.75 pixels.
const float anglesInRadian = 20.371833, distancesInPixel = 42.666667;

int angleOf(vec2 inwards) { return int(round(atan(inwards.y, inwards.x) * anglesInRadian)) & 127; }

// The samples on the inner side of a line, if the pixel's centre is `inside` pixels in from it.
uvec2 halfPlane(int angle, float inside) {
  return texelFetch(halfPlanes, ivec2(clamp(inside * distancesInPixel + 32.0, 0.0, 63.0), angle), 0).xy;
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
