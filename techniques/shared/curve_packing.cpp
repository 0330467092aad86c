#include "techniques/shared/curve_packing.hpp"

namespace trimlab {
namespace {

/// The degree in 8 bits, and then each side of the band in 12, rounded outwards.
Word degreeAndBandOf(const MonotoneCurve& curve) {
  const glm::dvec2 band = bandOf(curve);
  const auto stepsOf = [](double width) { return static_cast<Word>(std::min(std::ceil(width * 4095 + 0.5), 4095.0)); };
  return static_cast<Word>(curve.degree()) | stepsOf(-band.x) << 8 | stepsOf(band.y) << 20;
}

}  // namespace

glm::dvec2 bandOf(const MonotoneCurve& curve) {
  const glm::dvec2 chord = curve.end() - curve.start();
  if (chord.x == 0 || chord.y == 0) return {-1, 1};
  if (curve.degree() == 1) return {0, 0};
  // The control points of the two halves are much nearer to the curve than its own.
  const Curve2 whole{KnotVector::bezier(curve.degree()), curve.points};
  glm::dvec2 band(0);
  for (const double from : {0.0, 0.5}) {
    for (const glm::dvec3& point : whole.cut(from, from + 0.5).points) {
      const glm::dvec2 inBox = (glm::dvec2(point) - curve.start()) / chord;
      band = {std::min(band.x, inBox.x - inBox.y), std::max(band.y, inBox.x - inBox.y)};
    }
  }
  return band;
}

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
                                 degreeAndBandOf(curve)});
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

std::vector<int> appendChains(Words& words, const std::vector<MonotoneLoop>& chains) {
  std::vector<const MonotoneLoop*> pointers;
  pointers.reserve(chains.size());
  for (const MonotoneLoop& chain : chains) pointers.push_back(&chain);
  return appendChains(words, pointers);
}

PackedFace packChains(const std::vector<MonotoneLoop>& chains) {
  PackedFace face;
  appendChains(face.words, chains);
  for (const MonotoneLoop& chain : chains) face.count += sizeOf(chain) + 1;
  return face;
}

}  // namespace trimlab
