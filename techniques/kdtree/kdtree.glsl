// Schollmeyer and Froehlich, section 4.3: down the tree, through a curve set, and along a curve.
#ifdef TRIMLAB_GLSL
#include "trims/curves.glsl"
#endif

// A node is a pair of words. The lowest bit of the second tells an entry of a leaf from an inner node.
TRIMLAB_FN bool isEntry(uvec2 node) { return (node.y & 1u) != 0u; }

// What a child is: wholly outside or inside, or stored. The search ends at a leaf, which has entries.
TRIMLAB_CONST uint insideChild = 1u, storedChild = 2u, reachedLeaf = 3u;

// An inner node. Its lower child follows it.
TRIMLAB_FN float splitOf(uvec2 node) { return uintBitsToFloat(node.x); }
TRIMLAB_FN bool splitsV(uvec2 node) { return (node.y & 2u) != 0u; }
TRIMLAB_FN uint childOf(uvec2 node, bool upper) { return (node.y >> (upper ? 4 : 2)) & 3u; }
TRIMLAB_FN int upperChildOf(uvec2 node) { return int(node.y >> 6); }

// An entry, which is one curve set.
TRIMLAB_FN int firstJointOf(uvec2 entry) { return int(entry.x); }
TRIMLAB_FN int curveCountOf(uvec2 entry) { return int(entry.y >> 6); }
TRIMLAB_FN bool hasMoreEntries(uvec2 entry) { return (entry.y & 2u) != 0u; }
// The share of the parity that comes from the sets outside the leaf; see kd_tree.hpp.
TRIMLAB_FN bool flipsParity(uvec2 entry, bool aboveStart, bool aboveEnd) {
  const uint always = 4u, atStart = 8u, atEnd = 16u;
  return (bitCount(entry.y & (always | (aboveStart ? atStart : 0u) | (aboveEnd ? atEnd : 0u))) & 1) == 1;
}

// Algorithm 1. The curves' boxes meet at their joints, so one joint gives the boxes of both halves of the set.
TRIMLAB_FN bool setIsRightOf(vec2 p, int face, int first, int last, uvec4 start, vec2 end) {
  while (last - first > 1 && isBetween(p, positionOf(start), end)) {
    int middle = (first + last) >> 1;
    uvec4 joint = texelAt(face, middle);
    bool later = positionOf(joint).y < p.y;
    first = later ? middle : first;
    start = later ? joint : start;
    last = later ? last : middle;
    end = later ? end : positionOf(joint);
  }
  if (isBetween(p, positionOf(start), end)) return curveIsRightOf(p, face, start, end);
  noteEdge(positionOf(start) - p, end - positionOf(start));
  return end.x >= p.x;
}

TRIMLAB_FN bool isInside(TrimQuery query) {
  vec2 p = pointOf(query);
  int face = query.data.x;
  uint child = uint(query.data.y);
  int index = 0;
  uvec2 node = uvec2(0);
  while (child == storedChild) {
    node = pairAt(face, index);
    bool upper = splitOf(node) < (splitsV(node) ? p.y : p.x);
    child = isEntry(node) ? reachedLeaf : childOf(node, upper);
    index = upper && !isEntry(node) ? upperChildOf(node) : index + 1;
  }
  bool inside = child == insideChild;
  for (bool more = child == reachedLeaf; more; ++index) {
    int first = firstJointOf(node);
    int last = first + curveCountOf(node);
    uvec4 start = texelAt(face, first);
    vec2 end = positionOf(texelAt(face, last));
    bool aboveStart = positionOf(start).y < p.y;
    bool aboveEnd = end.y < p.y;
    inside = inside != flipsParity(node, aboveStart, aboveEnd);
    if (aboveStart != aboveEnd) inside = inside != setIsRightOf(p, face, first, last, start, end);
    more = hasMoreEntries(node);
    if (more) node = pairAt(face, index);
  }
  return inside;
}
