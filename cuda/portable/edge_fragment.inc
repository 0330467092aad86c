// What a face covers of a pixel along its boundary or its silhouette.
//
// As in Schollmeyer and Froehlich, section 4.4, the edge is a half-plane, whose distance and angle select a mask from a
// table. They take the edge from the trim test; here it is a line of the plan, so the G-buffer is asked whether it shows.
// Their crack filling, of section 5.3, uses the same three looks at the G-buffer.
//
// The rasteriser says whether it `listsCoverage`, `drawsDark` edges and `fillsCracks`.

// What all pixels of a line have in common.
struct EdgeLine {
  // The way into the face, as a unit vector, as a row of the table of half-planes, and as a step to a neighbour.
  vec2 inwards;
  int angle;
  ivec2 inwardStep;
  // The face's own, unlit.
  uint colour;
  int placement;
  // See PlacementLook.
  float setback;
  bool isSeam;
  bool isSilhouette;
  // Of a silhouette: it is known to lie on its face.
  bool isTrimmed;
  // A seam is not, nor is the silhouette of a tiny face.
  bool isInked;
  int ink;
  float halfWidth;
};

// `mark` is that of a LineVertex.
TRIMLAB_FN EdgeLine edgeLineOf(vec2 inwards, uint colour, int placement, float setback, int mark, float halfWidth) {
  return EdgeLine(inwards, angleOf(inwards), stepTowards(inwards), colour, placement, setback, mark == 0, mark < 0, mark == trimmedMark,
                  mark != 0 && mark != uninkedMark, inkOf(mark, colour), halfWidth);
}

// How the face lies at some place on a line.
struct EdgeLie {
  // It has unit length, and faces the viewer.
  vec3 normal;
  // How many pixels of depth the face gains for each pixel inwards, and at most across a pixel in any direction.
  float slope;
  float depthRange;
};

TRIMLAB_FN EdgeLie lieAt(EdgeLine line, vec2 place, vec3 normal) {
  vec3 position = vec3(place - frame.size / 2.0f, -frame.focalPixels);
  float facing = abs(dot(normal, normalize(towardsEye(position))));
  float depthRange = 1.5f + 1.8f * sqrt(max(1.0f - facing * facing, 0.0f)) / max(facing, 0.04f);
  return EdgeLie(normal, dot(vec2(normal), line.inwards) / max(facing, 0.05f), depthRange);
}

TRIMLAB_FN uint litColourOf(EdgeLine line, EdgeLie lie) {
  return packColour(vec4(frame.paint == whitePaint ? vec3(1.0f) : vec3(shade(line.colour, lie.normal)), opacityOf(line.colour)));
}

// One pixel of a line.
struct Edge {
  ivec2 pixel;
  float depth;
  // How far the pixel's centre is in from the line.
  float inside;
  // See EdgeLie and litColourOf.
  float slope;
  float depthRange;
  uint colour;
};

// What the G-buffer has at one pixel.
struct Probe {
  ivec2 pixel;
  // How many pixels behind the line it is.
  float behind;
  int face;
};

// The edge's pixel, and its neighbours on the face's side and on the other.
struct Probes {
  Probe inner;
  Probe centre;
  Probe outer;
};

TRIMLAB_FN float pixelsBehind(float depth, ivec2 pixel) { return (depthAt(pixel) - depth) * (1.0f / pixelAt(depth)); }

TRIMLAB_FN Probe probe(float depth, ivec2 pixel) { return Probe(pixel, pixelsBehind(depth, pixel), faceAt(pixel)); }

TRIMLAB_FN Probes probesAt(EdgeLine line, float depth, ivec2 pixel) {
  return Probes(probe(depth, inPicture(pixel + line.inwardStep)), probe(depth, pixel), probe(depth, inPicture(pixel - line.inwardStep)));
}

// A line that is this many pixels behind the G-buffer is hidden, unless its face shows beside it.
TRIMLAB_CONST float hiddenBehind = 8.0f;

// A first look, which spares most hidden pixels the rest.
TRIMLAB_FN bool isPlainlyHidden(EdgeLine line, ivec2 pixel, float depth) {
  return frame.dashesHidden == 0 && depth - depthAt(pixel) >= hiddenBehind * pixelAt(depth) && faceAt(pixel) != line.placement &&
         faceAt(inPicture(pixel + line.inwardStep)) != line.placement;
}

// Whether it is the edge's face, and the stretch of it that the edge belongs to.
TRIMLAB_FN bool showsFace(Probe seen, EdgeLine line, Edge edge) {
  // Beside a silhouette, a face comes steeply towards the eye.
  return seen.face == line.placement && (line.isSilhouette ? seen.behind < 2.0f : abs(seen.behind) < edge.depthRange);
}

// Whether the G-buffer is in front of the line where that passes between the pixel and its neighbour, by more than the
// triangles may be off. This is what keeps a line from showing through a thin wall.
TRIMLAB_FN bool isCovered(Probes probes, float inside) {
  Probe across = inside > 0.0f ? probes.outer : probes.inner;
  float between = across.face == probes.centre.face ? mix(probes.centre.behind, across.behind, min(abs(inside), 1.0f)) : across.behind;
  return max(between, min(probes.centre.behind, across.behind)) < -0.15f - 0.5f * frame.tolerancePixels && probes.centre.behind < 0.0f;
}

// A silhouette shows if its face is seen on one side, and ends on the other.
TRIMLAB_FN bool endsFace(Probes probes, EdgeLine line) { return probes.outer.behind > (probes.outer.face == line.placement ? 2.0f : -2.0f); }

TRIMLAB_FN SampleMask samplesUnder(EdgeLine line, Edge edge) {
  return halfPlane(line.angle, edge.inside + line.halfWidth) & ~halfPlane(line.angle, edge.inside - line.halfWidth);
}

// Where faces go on smoothly, blending would change nothing.
TRIMLAB_FN bool changesPixel(Probes probes, uint packedColour) {
  vec4 colour = unpackColour(packedColour);
  vec4 change = max(abs(colourAt(probes.inner.pixel) - colour), abs(colourAt(probes.outer.pixel) - colour));
  change = max(change, abs(colourAt(probes.centre.pixel) - colour));
  return colour.a < 1.0f || max(max(change.r, change.g), max(change.b, change.a)) > 0.02f;
}

// Both sides are about as deep as the line, and the middle is well behind them. All are pixels behind the line.
TRIMLAB_FN bool isPit(Edge edge, float middle, vec2 sides) {
  return middle > max(sides.x, sides.y) + 3.0f && max(abs(sides.x), abs(sides.y)) < max(edge.depthRange, 8.0f);
}

// A crack is a pixel on a boundary through which something far behind both of its neighbours shows.
TRIMLAB_FN bool isCrack(EdgeLine line, Edge edge, Probes probes) {
  vec2 sides = vec2(probes.inner.behind, probes.outer.behind);
  bool showsThrough = isPit(edge, probes.centre.behind, sides);
  if (!listsCoverage) {
    // The G-buffer then lacks each pixel that an edge touches, so where edges meet the nearest whole ones are further off.
    vec2 further = vec2(pixelsBehind(edge.depth, inPicture(2 * probes.inner.pixel - edge.pixel)),
                        pixelsBehind(edge.depth, inPicture(2 * probes.outer.pixel - edge.pixel)));
    showsThrough = showsThrough || isPit(edge, probes.centre.behind, min(sides, further));
  }
  return showsThrough && !line.isSilhouette && abs(edge.inside) < 0.1f + 0.5f * frame.tolerancePixels;
}

// What an edge adds to its pixel's list, if it `isListed`. With the crackFlag, its colour also fills the pixel.
struct EdgeFragment {
  bool isListed;
  Node node;
  NodeDetail masks;
};

// Whether the line shows, as told at its own pixel that is nearest to the edge's. All across its width agree on that.
struct Sighted {
  bool isVisible;
  bool isBehind;
};

TRIMLAB_FN Sighted sightOf(EdgeLine line, Edge edge) {
  ivec2 aside = ivec2(floor(line.inwards * edge.inside + 0.5f));
  Probes probes = probesAt(line, edge.depth, inPicture(edge.pixel - aside));
  bool isSeen = showsFace(probes.centre, line, edge) || showsFace(probes.inner, line, edge);
  if (line.isSilhouette) {
    // What is seen of its face may be thinner than a pixel.
    bool isOnOutline = line.isTrimmed && probes.outer.behind > 2.0f;
    return Sighted(isOnOutline || (isSeen && endsFace(probes, line)), max(probes.centre.behind, probes.outer.behind) < -2.0f);
  }
  bool isBehind = !isSeen && (probes.centre.behind <= -hiddenBehind || isCovered(probes, edge.inside - dot(vec2(aside), line.inwards)));
  return Sighted(!isBehind, isBehind);
}

TRIMLAB_FN bool isInDash(EdgeLine line, ivec2 pixel) {
  bool isLevel = abs(line.inwards.y) > abs(line.inwards.x);
  return fract((float(isLevel ? pixel.x : pixel.y) + 0.5f) / (8.0f * frame.pictureScale)) < 0.6f;
}

// A line by itself, which says nothing of what its face covers: one in another ink than the dark one, a hidden one, one
// that lies on another face, or the outer pixels of a wide one.
TRIMLAB_FN EdgeFragment inkFragmentOf(EdgeLine line, Edge edge, SampleMask samples) {
  Sighted sight = sightOf(line, edge);
  bool isDash = !sight.isVisible && sight.isBehind && frame.dashesHidden != 0 && isInDash(line, edge.pixel);
  float depth = edge.depth - pixelAt(edge.depth) * (isDash ? 0.0f : min(edge.depthRange, 4.0f));
  Node node = Node(0u, depth, packColour(colourOfInk(isDash ? hiddenInk : line.ink)), uint(line.placement) | lineKind | seenFlag);
  return EdgeFragment(sight.isVisible || isDash, node, NodeDetail(samples, noSamples));
}

// A pixel that is further than this from a line is not touched by an edge of the usual width.
TRIMLAB_CONST float usualReach = 0.75f + usualHalfWidth;

TRIMLAB_FN EdgeFragment fragmentOf(EdgeLine line, Edge edge) {
  Probes probes = probesAt(line, edge.depth, edge.pixel);
  bool isAtCentre = showsFace(probes.centre, line, edge);
  bool isSeen = isAtCentre || showsFace(probes.inner, line, edge);
  bool isHidden = !isSeen && (probes.centre.behind <= -hiddenBehind || (!line.isSilhouette && isCovered(probes, edge.inside)));
  bool onlyClips = line.isSilhouette && !(isSeen && endsFace(probes, line));
  bool isDark = drawsDark && line.isInked;
  bool isAside = abs(edge.inside) > usualReach;
  bool liesOnOther = !isSeen && !isHidden && probes.inner.face == probes.outer.face && probes.centre.behind < edge.depthRange;
  // Another face shows just where this one would, so this one has no share of the pixel.
  bool givesWay = line.setback > 0.0f && !isSeen && !isHidden && opacityOf(line.colour) == 1.0f && abs(probes.inner.behind) < edge.depthRange;
  SampleMask under = isDark ? samplesUnder(line, edge) : noSamples;
  EdgeFragment fragment = EdgeFragment(false, Node(0u, 0.0f, 0u, lineKind), NodeDetail(noSamples, noSamples));
  if (isDark && (line.ink != darkInk || isAside || onlyClips || liesOnOther || givesWay || (isHidden && frame.dashesHidden != 0))) {
    EdgeFragment inked = under != noSamples ? inkFragmentOf(line, edge, under) : fragment;
    if (inked.isListed || !onlyClips || isAside) return inked;
  }
  bool mayFill = fillsCracks && !givesWay && isCrack(line, edge, probes);

  fragment.isListed = !line.isSeam && !isHidden && !givesWay && !(onlyClips && isSeen);
  if (!fragment.isListed && !mayFill) return fragment;
  // The colour of an analysis is known only where the face has been drawn.
  bool isDrawn = listsCoverage && (isAtCentre || (isSeen && frame.paint != noPaint));
  fragment.node.colour = !isDrawn ? edge.colour : isAtCentre ? packedColourAt(edge.pixel) : packedColourAt(probes.inner.pixel);
  // Two faces have one depth on their common edge, so each is sorted by its depth a little way in. A dark line by
  // itself lies in front of its face's own fragments.
  fragment.node.depth = edge.depth + pixelAt(edge.depth) * (listsCoverage ? 0.3f * edge.slope + line.setback * edge.depthRange : -min(edge.depthRange, 4.0f));

  SampleMask dark = onlyClips ? noSamples : under;
  bool shows = listsCoverage ? (isDark && !onlyClips) || changesPixel(probes, fragment.node.colour) : dark != noSamples;
  fragment.isListed = fragment.isListed && shows;
  if (fragment.isListed) {
    uint kind = listsCoverage ? edgeKind | (isAtCentre ? centreFlag : 0u) : lineKind;
    fragment.node.flags = uint(line.placement) | flagsForDepthRange(edge.depthRange) | kind | (isSeen ? seenFlag : 0u) |
                          (onlyClips ? clipFlag : 0u);
    fragment.masks = NodeDetail(listsCoverage ? halfPlane(line.angle, edge.inside) : noSamples, dark);
  }
  if (mayFill && isOpaque(fragment.node)) {
    fragment.isListed = true;
    fragment.node.flags |= crackFlag;
  }
  return fragment;
}
