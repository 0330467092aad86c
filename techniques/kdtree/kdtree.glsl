// Schollmeyer and Froehlich, section 4.3: down the tree, through a curve set, and along a curve.
//
// The second word of a pair is a code whose lowest bit tells the two kinds apart.
//   inner node: first word the split; code bit 1 the axis, 2-3 the lower child, 4-5 the upper, 6 on the upper's pair
//   leaf entry: first word the set's first joint; code bit 1 more entries follow, 2 the parity, 3 and 4 it flips at the
//               start and at the end, 6 on the number of curves
// A child is 0 if all of it is outside, 1 if inside, and 2 if it is stored.
#include "trims/curves.glsl"

// Algorithm 1. The curves' boxes meet at their joints, so one joint gives the boxes of both halves of the set.
bool setIsRightOf(vec2 p, int face, int first, int last, uvec4 start, vec2 end) {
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

bool isInside(TrimQuery query) {
  vec2 p = pointOf(query);
  int face = query.data.x;
  uint child = uint(query.data.y);
  int index = 0;
  uvec2 node = uvec2(0);
  while (child == 2u) {
    node = pairAt(face, index);
    bool isLeaf = (node.y & 1u) != 0u;
    bool upper = uintBitsToFloat(node.x) < ((node.y & 2u) != 0u ? p.y : p.x);
    child = isLeaf ? 3u : (node.y >> (upper ? 4 : 2)) & 3u;
    index = upper && !isLeaf ? int(node.y >> 6) : index + 1;
  }
  bool inside = child == 1u;
  for (bool more = child == 3u; more; ++index) {
    int first = int(node.x);
    int last = first + int(node.y >> 6);
    uvec4 start = texelAt(face, first);
    vec2 end = positionOf(texelAt(face, last));
    bool aboveStart = positionOf(start).y < p.y;
    bool aboveEnd = end.y < p.y;
    inside = inside != ((bitCount(node.y & (4u | (aboveStart ? 8u : 0u) | (aboveEnd ? 16u : 0u))) & 1) == 1);
    if (aboveStart != aboveEnd) inside = inside != setIsRightOf(p, face, first, last, start, end);
    more = (node.y & 2u) != 0u;
    if (more) node = pairAt(face, index);
  }
  return inside;
}
