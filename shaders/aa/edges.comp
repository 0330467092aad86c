// For each pixel that the kernels have listed along a boundary or a silhouette, adds what the face covers of it to the
// A-buffer. COVERS, DARK, CRACKS and SETBACKS are true or false. CROWDED leaves the short lines of crowded faces to their
// trim tests.
#include "aa/a_buffer.glsl"
#include "aa/g_buffer.glsl"
#include "compute.glsl"
#include "edge_pixel.inc"

layout(binding = 3) uniform usamplerBuffer edgePixels;
layout(binding = 13) uniform isamplerBuffer crowdedLoops;
layout(binding = 14) uniform usamplerBuffer looks;
layout(location = 0) uniform int edgePixelCount;

const bool listsCoverage = COVERS, drawsDark = DARK, fillsCracks = CRACKS;

uint packedColourAt(ivec2 pixel) { return packUnorm4x8(colourAt(pixel)); }

#include "edge_fragment.inc"

EdgePixel edgePixelAt(int index) {
  uvec4 first = texelFetch(edgePixels, 2 * index), second = texelFetch(edgePixels, 2 * index + 1);
  return EdgePixel(first.x, uintBitsToFloat(first.y), first.z, first.w, second.x, second.y, second.z, second.w);
}

void main() {
  if (itemIndex() >= uint(edgePixelCount)) return;
  EdgePixel record = edgePixelAt(int(itemIndex()));
  vec4 start = unpackSnorm4x8(record.startNormal);
  int placement = int(record.flags & placementBits);
  EdgeLine line = edgeLineOf(unpackSnorm2x16(record.inwards), record.colour, placement, SETBACKS ? lookOf(looks, placement).setback : 0.0,
                             int(record.startNormal) >> 24, 0.5 * frame.lineWidth);
#ifdef CROWDED
  if (hasFlag(record.flags, shortLineFlag) && texelFetch(crowdedLoops, line.placement).x != 0) return;
#endif
  vec2 insideAndShare = unpackSnorm2x16(record.insideAndShare);
  vec3 normal = normalize(mix(start.xyz, unpackSnorm4x8(record.endNormal).xyz, insideAndShare.y) + 1e-6);
  if (hasFlag(record.flags, showsBackFlag)) normal = -normal;
  ivec2 pixel = unpackHalves(record.pixel);

  EdgeLie lie = lieAt(line, vec2(pixel) + 0.5, normal);
  Edge edge = Edge(pixel, record.depth, farthestInside * insideAndShare.x, lie.slope, lie.depthRange, litColourOf(line, lie));
  EdgeFragment fragment = fragmentOf(line, edge);
  if (!fragment.isListed || isPlainlyHidden(line, pixel, record.depth)) return;
  Node node = fragment.node;
  if (hasFlag(node.flags, crackFlag)) imageAtomicMax(fillings, pixel, node.colour);
  linkNode(itemIndex() + 1u, pixel, node.depth, unpackUnorm4x8(node.colour), node.flags, fragment.masks);
}
