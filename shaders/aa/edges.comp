// For each pixel along a boundary or a silhouette, lists what the face covers of it.
// The line's distance and angle give that, as in Schollmeyer and Froehlich, section 4.4.
#include "aa/g_buffer.glsl"
#include "aa/lists.glsl"
#include "compute.glsl"
#include "edge_pixel.inc"

layout(binding = 3) uniform usamplerBuffer edgePixels;
layout(binding = 13) uniform isamplerBuffer crowdedLoops;
layout(location = 0) uniform int edgePixelCount;

struct Edge {
  ivec2 pixel;
  float depth;
  // How far the pixel's centre is in from the line.
  float inside;
  vec2 inwards;
  vec4 colour;
  // How many pixels of depth its face gains for each pixel inwards, and at most in any direction.
  float slope;
  float slack;
  int placement;
  bool isSeam;
  bool isSilhouette;
  bool isShort;
};

Edge readEdge(int index) {
  uvec4 first = texelFetch(edgePixels, 2 * index), second = texelFetch(edgePixels, 2 * index + 1);
  EdgePixel record = EdgePixel(first.x, uintBitsToFloat(first.y), first.z, first.w, second.x, second.y, second.z, second.w);
  Edge edge;
  edge.pixel = ivec2(record.pixel & 65535u, record.pixel >> 16);
  edge.depth = record.depth;
  vec2 place = unpackSnorm2x16(record.insideAndShare);
  edge.inside = 2.0 * place.x;
  edge.inwards = unpackSnorm2x16(record.inwards);
  vec4 start = unpackSnorm4x8(record.startNormal);
  vec3 normal = normalize(mix(start.xyz, unpackSnorm4x8(record.endNormal).xyz, place.y) + 1e-6);
  if ((record.facts & showsBackBit) != 0u) normal = -normal;
  edge.colour = vec4(shade(record.colour, normal).rgb, opacityOf(record.colour));
  vec3 position = vec3(vec2(edge.pixel) + 0.5 - frame.size / 2.0, -frame.focalPixels);
  float facing = abs(dot(normal, normalize(towardsEye(position))));
  edge.slope = dot(normal.xy, edge.inwards) / max(facing, 0.05);
  edge.slack = 1.5 + 1.8 * sqrt(max(1.0 - facing * facing, 0.0)) / max(facing, 0.04);
  edge.placement = int(record.facts & placementBits);
  edge.isSeam = start.w == 0.0;
  edge.isSilhouette = start.w < 0.0;
  edge.isShort = (record.facts & shortLineBit) != 0u;
  return edge;
}

// All are pixels behind the line.
bool liesBehind(Edge edge, float middle, vec2 sides) {
  return max(abs(sides.x), abs(sides.y)) < max(edge.slack, 8.0) && middle > max(sides.x, sides.y) + 3.0;
}

void main() {
  if (itemIndex() >= uint(edgePixelCount)) return;
  Edge edge = readEdge(int(itemIndex()));
#ifdef CROWDED
  if (edge.isShort && texelFetch(crowdedLoops, edge.placement).x != 0) return;
#endif
  ivec2 pixel = edge.pixel;
  ivec2 inner = inPicture(pixel + stepTowards(edge.inwards));
  ivec2 outer = inPicture(pixel - stepTowards(edge.inwards));
  float unit = pixelAt(edge.depth);
  // How many pixels behind the line the G-buffer is, and whether it shows the line's face: inwards, here, and outwards.
  vec3 behind = (vec3(depthAt(inner), depthAt(pixel), depthAt(outer)) - edge.depth) / unit;
  bvec3 same = equal(ivec3(faceAt(inner), faceAt(pixel), faceAt(outer)), ivec3(edge.placement));
  bvec2 near = edge.isSilhouette ? lessThan(behind.xy, vec2(2.0)) : lessThan(abs(behind.xy), vec2(edge.slack));
  bvec2 own = bvec2(same.x && near.x, same.y && near.y);
  bool listed = !edge.isSeam && (any(own) || behind.y > -8.0);
  // A silhouette is not trimmed, so it shows only if the G-buffer bears it out.
  bool onlyLimits = edge.isSilhouette && !(any(own) && behind.z > (same.z ? 2.0 : -2.0));
  if (onlyLimits) listed = listed && !any(own);
  uint facts = uint(edge.placement) | (any(own) ? seenBit : 0u) | (onlyLimits ? limitBit : 0u) | uint(edge.slack / slackUnit) << slackShift;
  int angle = angleOf(edge.inwards);
  vec4 colour = edge.colour;
  uvec4 masks = uvec4(0u);
#ifdef DARK
  masks.zw = halfPlane(angle, edge.inside + darkHalfWidth) & ~halfPlane(angle, edge.inside - darkHalfWidth);
  if (edge.isSilhouette) masks.zw = uvec2(0u);
#endif
#ifdef COVERS
  masks.xy = halfPlane(angle, edge.inside);
  facts |= edgeKind | (own.y ? centreBit : 0u);
  vec4 here = colourAt(pixel);
  if (own.y) colour = here;
  float order = 0.3 * edge.slope;
  // Where faces go on smoothly, blending would change nothing.
  vec4 change = max(max(abs(colourAt(inner) - colour), abs(colourAt(outer) - colour)), abs(here - colour));
  bool blends = colour.a < 1.0 || max(max(change.r, change.g), max(change.b, change.a)) > 0.02;
#ifdef DARK
  blends = blends || !edge.isSilhouette;
#endif
  listed = listed && blends;
#else
  facts |= looseKind;
  listed = listed && masks.zw != uvec2(0u);
  float order = -min(edge.slack, 4.0);
#endif
#ifdef CRACKS
  // The pixel lies on the line and shows something far behind both of its neighbours.
  bool isCrack = liesBehind(edge, behind.y, behind.xz);
#ifndef COVERS
  // The G-buffer then lacks each pixel that an edge touches, so where edges meet the nearest whole ones are further off.
  vec2 further = vec2(depthAt(inPicture(2 * inner - pixel)), depthAt(inPicture(2 * outer - pixel)));
  isCrack = isCrack || liesBehind(edge, behind.y, min(behind.xz, (further - edge.depth) / unit));
#endif
  isCrack = isCrack && !edge.isSilhouette && abs(edge.inside) < 0.1 + 0.5 * frame.tolerancePixels && colour.a == 1.0;
  if (!listed) facts = looseKind, masks = uvec4(0u);
  if (isCrack) facts |= crackBit, listed = true, imageAtomicMax(fillings, pixel, packUnorm4x8(colour));
#endif
  if (listed) linkNode(itemIndex() + 1u, pixel, edge.depth + unit * order, colour, facts, masks);
}
