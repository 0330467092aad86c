#include "techniques/shared/curve_packing.hpp"

namespace trimlab {

std::vector<int> appendChains(Words& words, const std::vector<const std::vector<MonotoneCurve>*>& chains) {
  words.resize((words.size() + 3) / 4 * 4);
  int firstInner = sizeOf(words) / 4;
  for (const auto* chain : chains) firstInner += sizeOf(*chain) + 1;
  std::vector<int> firstJoints;
  Words inner;
  for (const auto* chain : chains) {
    firstJoints.push_back(sizeOf(words) / 4);
    for (const MonotoneCurve& curve : *chain) {
      const int degree = curve.degree();
      words.insert(words.end(), {wordOf(curve.start().x), wordOf(curve.start().y), Word(firstInner + sizeOf(inner) / 4),
                                 Word(degree)});
      for (int i = 1; i < degree; ++i) {
        const double weight = curve.standardWeight(i);
        const glm::dvec2 offset = (glm::dvec2(curve.points[i]) - curve.start()) * weight;
        inner.insert(inner.end(), {wordOf(offset.x), wordOf(offset.y), wordOf(weight), 0});
      }
    }
    words.insert(words.end(), {wordOf(chain->back().end().x), wordOf(chain->back().end().y), 0, 0});
  }
  words.insert(words.end(), inner.begin(), inner.end());
  return firstJoints;
}

std::vector<int> appendLoops(Words& words, const std::vector<MonotoneLoop>& loops) {
  std::vector<const MonotoneLoop*> chains;
  chains.reserve(loops.size());
  for (const MonotoneLoop& loop : loops) chains.push_back(&loop);
  return appendChains(words, chains);
}

}  // namespace trimlab
