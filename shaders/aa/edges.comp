// For each pixel along a boundary or a silhouette, adds what the face covers of it to the A-buffer.
//
// As in Schollmeyer and Froehlich, section 4.4, the edge is a half-plane, whose distance and angle select a mask from a
// table. They take the edge from the trim test; here it is a line of the plan, so the G-buffer is asked whether it shows.
// Their crack filling, of section 5.3, uses the same three looks at the G-buffer.
//
// COVERS lists coverage, DARK draws dark edges, CRACKS fills cracks, and CROWDED leaves the short lines of crowded faces
// to their trim tests.
#include "aa/edge.glsl"
#include "aa/g_buffer.glsl"
#include "compute.glsl"

layout(binding = 13) uniform isamplerBuffer crowdedLoops;
layout(location = 0) uniform int edgePixelCount;

// What the G-buffer has at one pixel.
struct Probe {
  ivec2 pixel;
  // How many pixels behind the line it is.
  float behind;
  bool isSameFace;
  // It is the edge's face, and the stretch of it that the edge belongs to.
  bool showsFace;
};

// The edge's pixel, and its neighbours on the face's side and on the other.
struct Probes {
  Probe inner;
  Probe centre;
  Probe outer;
};

float pixelsBehind(Edge edge, ivec2 pixel) { return (depthAt(pixel) - edge.depth) / pixelAt(edge.depth); }

Probe probe(Edge edge, ivec2 pixel) {
  float behind = pixelsBehind(edge, pixel);
  bool isSameFace = faceAt(pixel) == edge.placement;
  // Beside a silhouette, a face comes steeply towards the eye.
  bool isNear = edge.isSilhouette ? behind < 2.0 : abs(behind) < edge.depthRange;
  return Probe(pixel, behind, isSameFace, isSameFace && isNear);
}

uvec2 darkSamples(Edge edge, int angle) {
#ifdef DARK
  uvec2 band = halfPlane(angle, edge.inside + darkHalfWidth) & ~halfPlane(angle, edge.inside - darkHalfWidth);
  return edge.isSilhouette ? noSamples : band;
#else
  return noSamples;
#endif
}

// Where faces go on smoothly, blending would change nothing.
bool changesPixel(Edge edge, Probes probes, vec4 colour, vec4 centreColour) {
  vec4 change = max(abs(colourAt(probes.inner.pixel) - colour), abs(colourAt(probes.outer.pixel) - colour));
  change = max(change, abs(centreColour - colour));
  bool changes = colour.a < 1.0 || max(max(change.r, change.g), max(change.b, change.a)) > 0.02;
#ifdef DARK
  changes = changes || !edge.isSilhouette;
#endif
  return changes;
}

// Both sides are about as deep as the line, and the middle is well behind them. All are pixels behind the line.
bool isPit(Edge edge, float middle, vec2 sides) {
  return max(abs(sides.x), abs(sides.y)) < max(edge.depthRange, 8.0) && middle > max(sides.x, sides.y) + 3.0;
}

// A crack is a pixel on a boundary through which something far behind both of its neighbours shows.
bool isCrack(Edge edge, Probes probes) {
  vec2 sides = vec2(probes.inner.behind, probes.outer.behind);
  bool showsThrough = isPit(edge, probes.centre.behind, sides);
#ifndef COVERS
  // The G-buffer then lacks each pixel that an edge touches, so where edges meet the nearest whole ones are further off.
  vec2 further = vec2(pixelsBehind(edge, inPicture(2 * probes.inner.pixel - edge.pixel)),
                      pixelsBehind(edge, inPicture(2 * probes.outer.pixel - edge.pixel)));
  showsThrough = showsThrough || isPit(edge, probes.centre.behind, min(sides, further));
#endif
  return showsThrough && !edge.isSilhouette && abs(edge.inside) < 0.1 + 0.5 * frame.tolerancePixels;
}

// What an edge adds to its pixel's list.
struct Fragment {
  bool isListed;
  vec4 colour;
  uint flags;
  NodeDetail masks;
  // In pixels behind the line.
  float offset;
};

Fragment fragmentOf(Edge edge, Probes probes) {
  bool isSeen = probes.inner.showsFace || probes.centre.showsFace;
  bool isHidden = !isSeen && probes.centre.behind <= -8.0;
  // A silhouette is not trimmed, so it shows only if its face is seen on one side and ends on the other.
  bool faceEnds = probes.outer.behind > (probes.outer.isSameFace ? 2.0 : -2.0);
  bool onlyClips = edge.isSilhouette && !(isSeen && faceEnds);
  int angle = angleOf(edge.inwards);

  Fragment fragment;
  fragment.isListed = !edge.isSeam && !isHidden && !(onlyClips && isSeen);
  fragment.colour = edge.colour;
  fragment.flags = uint(edge.placement) | flagsForDepthRange(edge.depthRange) | (isSeen ? seenFlag : 0u) | (onlyClips ? clipFlag : 0u);
  fragment.masks = NodeDetail(noSamples, darkSamples(edge, angle));
#ifdef COVERS
  vec4 centreColour = colourAt(edge.pixel);
  if (probes.centre.showsFace) fragment.colour = centreColour;
  fragment.flags |= edgeKind | (probes.centre.showsFace ? centreFlag : 0u);
  fragment.masks.covered = halfPlane(angle, edge.inside);
  // Two faces have one depth on their common edge, so each is sorted by its depth a little way in.
  fragment.offset = 0.3 * edge.slope;
  bool shows = changesPixel(edge, probes, fragment.colour, centreColour);
#else
  fragment.flags |= lineKind;
  // A dark line lies in front of its face's own fragments.
  fragment.offset = -min(edge.depthRange, 4.0);
  bool shows = fragment.masks.dark != noSamples;
#endif
  fragment.isListed = fragment.isListed && shows;
  return fragment;
}

void fillCrack(inout Fragment fragment, ivec2 pixel) {
  fragment.flags = fragment.isListed ? fragment.flags : lineKind;
  fragment.masks.covered = fragment.isListed ? fragment.masks.covered : noSamples;
  fragment.masks.dark = fragment.isListed ? fragment.masks.dark : noSamples;
  fragment.isListed = true;
  fragment.flags |= crackFlag;
  imageAtomicMax(fillings, pixel, packUnorm4x8(fragment.colour));
}

void main() {
  if (itemIndex() >= uint(edgePixelCount)) return;
  Edge edge = readEdge(int(itemIndex()));
#ifdef CROWDED
  if (edge.isShort && texelFetch(crowdedLoops, edge.placement).x != 0) return;
#endif
  ivec2 inwards = stepTowards(edge.inwards);
  Probes probes = Probes(probe(edge, inPicture(edge.pixel + inwards)), probe(edge, edge.pixel), probe(edge, inPicture(edge.pixel - inwards)));
  Fragment fragment = fragmentOf(edge, probes);
#ifdef CRACKS
  if (isCrack(edge, probes) && fragment.colour.a == 1.0) fillCrack(fragment, edge.pixel);
#endif
  float depth = edge.depth + pixelAt(edge.depth) * fragment.offset;
  if (fragment.isListed) linkNode(itemIndex() + 1u, edge.pixel, depth, fragment.colour, fragment.flags, fragment.masks);
}
