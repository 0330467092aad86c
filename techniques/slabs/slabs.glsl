// A binary search for the slab, another for the cell, and a third on each curve in the cell.
#ifdef TRIMLAB_GLSL
#include "trims/curves.glsl"
#endif

// The second words of the first pair in [first, last) whose limit is not below `value`, and of the pair before it.
// `before` is kept if there is none before.
TRIMLAB_FN uint searchPairs(int face, int first, int last, float value, TRIMLAB_INOUT(uint) before) {
  uint found = 0u;
  while (first < last) {
    int middle = (first + last) >> 1;
    uvec2 pair = pairAt(face, middle);
    bool passed = uintBitsToFloat(pair.x) < value;
    first = passed ? middle + 1 : first;
    last = passed ? last : middle;
    before = passed ? pair.y : before;
    found = passed ? found : pair.y;
  }
  return found;
}

// A cell's code, and the words of its list of curves; see packing.hpp.
TRIMLAB_FN bool parityOf(uint code) { return (code & 1u) != 0u; }
TRIMLAB_FN bool hasCurves(uint code) { return (code & 6u) != 0u; }
TRIMLAB_FN bool hasList(uint code) { return (code & 4u) != 0u; }
TRIMLAB_FN int jointOrListOf(uint code) { return int(code >> 3); }
TRIMLAB_FN int jointOf(uint listed) { return int(listed >> 1); }
TRIMLAB_FN bool isFollowed(uint listed) { return (listed & 1u) != 0u; }

TRIMLAB_FN bool isInside(TrimQuery query) {
  vec2 p = pointOf(query);
  int face = query.data.x;
  uint firstCell = uint(query.data.y);
  uint lastCell = searchPairs(face, 0, query.data.y, p.y, firstCell);
  uint code = searchPairs(face, int(firstCell), int(lastCell), p.x, firstCell);
  bool inside = parityOf(code);
  int word = jointOrListOf(code);
  for (bool more = hasCurves(code); more; ++word) {
    uint listed = 2u * uint(word);
    if (hasList(code)) {
      uvec2 pair = pairAt(face, word >> 1);
      listed = (word & 1) == 0 ? pair.x : pair.y;
    }
    int joint = jointOf(listed);
    inside = inside != curveIsRightOf(p, face, texelAt(face, joint), positionOf(texelAt(face, joint + 1)));
    more = isFollowed(listed);
  }
  return inside;
}
