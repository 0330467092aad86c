// Composites each pixel's list over the G-buffer. Schollmeyer and Froehlich, section 5.3:
//
//   1. sort the fragments by depth;
//   2. blend them from front to back, until the pixel is covered or the G-buffer hides the rest;
//   3. fill what is left from the G-buffer, or as a crack.
//
// The sort is by selection: one walk of the list for each layer, so that a list can have any length. A layer is a node
// with the other nodes of its face at its depth, since the half-planes of a face's edges meet at its corners.
//
// Mesa runs the body of a loop once more if its test comes first, so these loops test last.

// Mesa ends a shader's loops after 65,535 turns in all.
TRIMLAB_CONST int mostVisits = 40000;

struct Entry {
  Node node;
  uint index;
};

TRIMLAB_FN Entry noEntry() { return Entry(Node(0u, 1e35f, 0u, 0u), 0u); }

// Equal depths are ordered by colour, so that the order of the faces never shows.
TRIMLAB_FN bool isBefore(Entry a, Entry b) {
  if (a.node.depth != b.node.depth) return a.node.depth < b.node.depth;
  return a.node.colour != b.node.colour ? a.node.colour < b.node.colour : rankOf(a.index) < rankOf(b.index);
}

// One of the two is an edge, and the other is of the same face and within the depths that the face has in the pixel.
TRIMLAB_FN bool areOneLayer(Node a, Node b) {
  float range = depthRangeOf(max(a.flags, b.flags)) * pixelAt(a.depth);
  return placementOf(a) == placementOf(b) && max(kindOf(a), kindOf(b)) == edgeKind && abs(a.depth - b.depth) < range;
}

// What a first walk finds.
struct Survey {
  Entry nearest;
  // The nearest of the nodes that fill a crack.
  Node filling;
  // Those of all nodes together.
  uint flags;
  int count;
};

TRIMLAB_FN Survey surveyList(uint head) {
  Survey survey = Survey(noEntry(), noEntry().node, 0u, 0);
  uint index = head;
  do {
    Entry entry = Entry(nodeAt(index), index);
    survey.flags |= entry.node.flags;
    if (isBefore(entry, survey.nearest)) survey.nearest = entry;
    if (hasFlag(entry.node.flags, crackFlag) && isBefore(entry, Entry(survey.filling, 0u))) survey.filling = entry.node;
    index = entry.node.next;
    ++survey.count;
  } while (index != 0u);
  return survey;
}

struct Layer {
  NodeDetail masks;
  // The samples that the clipping nodes leave.
  SampleMask unclipped;
  uint flags;
  // An earlier node of the layer has blended it already.
  bool isRepeat;
  // Some node of it that can show lies in front of the G-buffer.
  bool isInFront;
};

TRIMLAB_FN void addToLayer(TRIMLAB_INOUT(Layer) layer, Entry first, Entry entry, float hiddenDepth) {
  Node node = entry.node;
  NodeDetail own = kindOf(node) == wholeKind ? NodeDetail(allSamples, noSamples) : detailAt(entry.index);
  bool clips = hasFlag(node.flags, clipFlag);
  layer.unclipped &= clips ? own.covered : allSamples;
  layer.masks.covered &= clips ? allSamples : own.covered;
  layer.masks.dark |= isOfSurface(node) ? noSamples : own.dark;
  layer.flags |= node.flags;
  layer.isRepeat = layer.isRepeat || isBefore(entry, first);
  layer.isInFront = layer.isInFront || (!clips && node.depth < hiddenDepth);
}

// One walk gathers the layer of `first`, and selects the nearest node behind it that is not of that layer.
TRIMLAB_FN Layer gatherLayer(uint head, Entry first, float hiddenDepth, TRIMLAB_INOUT(Entry) next) {
  Layer layer = Layer(NodeDetail(allSamples, noSamples), allSamples, 0u, false, false);
  next = noEntry();
  uint index = head;
  do {
    Entry entry = Entry(nodeAt(index), index);
    if (index == first.index || areOneLayer(first.node, entry.node)) {
      addToLayer(layer, first, entry, hiddenDepth);
    } else if (isBefore(first, entry) && isBefore(entry, next)) {
      next = entry;
    }
    index = entry.node.next;
  } while (index != 0u);
  return layer;
}

TRIMLAB_FN float farthestNeighbourOf(ivec2 pixel) {
  float sideways = max(depthAt(inPicture(pixel + ivec2(1, 0))), depthAt(inPicture(pixel - ivec2(1, 0))));
  return max(sideways, max(depthAt(inPicture(pixel + ivec2(0, 1))), depthAt(inPicture(pixel - ivec2(0, 1)))));
}

// On an outline, an opaque face that the G-buffer lacks cannot cover most of the pixel. Such a layer is a sliver whose
// far side has no line.
TRIMLAB_FN bool isSliver(Node node, SampleMask covered, float gBufferDepth) {
  return kindOf(node) == edgeKind && isOpaque(node) && shareOf(covered) > 0.5f &&
         gBufferDepth > node.depth + 8.0f * pixelAt(node.depth);
}

// It can be called once; see blend.inc.
TRIMLAB_FN vec4 compositeOf(ivec2 pixel, uint head) {
  Survey survey = surveyList(head);

  // Where the G-buffer's own face ends within the pixel, more shows beside it. A crack's filling hides as a face would.
  bool centreHasEdge = hasFlag(survey.flags, centreFlag);
  float centreDepth = depthAt(pixel), aroundDepth = farthestNeighbourOf(pixel);
  float hiddenDepth = centreHasEdge ? max(centreDepth, aroundDepth) : centreDepth;
  hiddenDepth = min(hiddenDepth, survey.filling.depth + 2.5f * pixelAt(survey.filling.depth));

  Entry next = survey.nearest;
  int visits = 0;
  do {
    Entry first = next;
    Layer layer = gatherLayer(head, first, hiddenDepth, next);
    bool isSeen = hasFlag(layer.flags, seenFlag);
    if (!isSeen) layer.masks.covered &= layer.unclipped;
    if (!isSeen && isSliver(first.node, layer.masks.covered, min(aroundDepth, centreDepth))) layer.masks.covered = noSamples;
    if (!layer.isRepeat && (isSeen || layer.isInFront)) blendLayer(first.node, layer.masks);
    visits += survey.count;
  } while (next.index != 0u && visits < mostVisits && !isFinished());

  finishSheet();
  if (open == noSamples) return blended;
  bool isCrack = hasFlag(survey.flags, crackFlag);
  coverOpaquely(open, isCrack ? unpackColour(survey.filling.colour) : backgroundOf(pixel, centreHasEdge));
  return blended;
}
