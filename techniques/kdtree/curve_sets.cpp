#include "techniques/kdtree/curve_sets.hpp"

#include <queue>
#include <span>

namespace trimlab::techniques::kdtree {
namespace {

/// What one more set adds to the traversal of the tree, on average.
constexpr double traversalCost = 0.03;

double areaOf(const Box2& box) { return box.empty() ? 0 : box.size().x * box.size().y; }

/// A set as the cost sees it.
struct Footprint {
  Box2 box;
  /// Fetches for a point in the box: its ends, a binary search, and two evaluations if it is in a curve's box too.
  double fetches = 0;

  explicit Footprint(const CurveSet& set) : box(set.bounds()), fetches(3 + std::log2(set.curves.size())) {
    for (const MonotoneCurve& curve : set.curves) {
      if (areaOf(box) > 0) fetches += areaOf(curve.bounds()) / areaOf(box) * 2 * (curve.degree() - 1);
    }
  }

  double ownCost() const { return traversalCost + areaOf(box) * fetches; }
  /// Equation 1 counts an overlap once from each side.
  double overlapCost(const Footprint& other) const {
    return areaOf(box.intersection(other.box)) * (fetches + other.fetches);
  }
};

/// Where to split: the line at `value` on `axis`, which lies strictly between the set's ends.
struct Split {
  int axis;
  double value;
};

std::array<CurveSet, 2> splitSet(const CurveSet& set, const Split& split) {
  const double way = set.start()[split.axis] < set.end()[split.axis] ? 1 : -1;
  const int index = partitionPoint(0, sizeOf(set.curves),
                                   [&](int i) { return way * set.curves[i].end()[split.axis] <= way * split.value; });
  const auto middle = set.curves.begin() + index;
  std::array<CurveSet, 2> parts{{{{set.curves.begin(), middle}}, {{middle, set.curves.end()}}}};
  if (!middle->crosses(split.axis, split.value)) return parts;
  auto [before, after] = middle->splitAt(split.axis, split.value);
  double& across = before.points.back()[1 - split.axis];
  after.points.front()[1 - split.axis] = across = snappedToFloat(across);
  parts[0].curves.push_back(std::move(before));
  parts[1].curves.front() = std::move(after);
  return parts;
}

/// The bounds of some of the set's own curves, and of the sets that overlap it most.
std::vector<Split> candidatesFor(const CurveSet& set, std::span<const Footprint> overlapping) {
  constexpr int mostJoints = 8;
  constexpr int mostOthers = 4;
  std::vector<Split> splits;
  const auto add = [&](const glm::dvec2& point) {
    for (int axis = 0; axis < 2; ++axis) {
      if (set.bounds().min[axis] < point[axis] && point[axis] < set.bounds().max[axis])
        splits.push_back({axis, point[axis]});
    }
  };
  const int stride = 1 + sizeOf(set.curves) / mostJoints;
  for (int i = stride; i < sizeOf(set.curves); i += stride) add(set.curves[i].start());
  for (int i = 0; i < std::min(sizeOf(overlapping), mostOthers); ++i) {
    add(overlapping[i].box.min);
    add(overlapping[i].box.max);
  }
  return splits;
}

double costAmong(const Footprint& footprint, std::span<const Footprint> others) {
  double cost = footprint.ownCost();
  for (const Footprint& other : others) cost += footprint.overlapCost(other);
  return cost;
}

/// Sorted by falling cost.
std::vector<Footprint> overlapsOf(const std::vector<Footprint>& all, int index) {
  std::vector<Footprint> found;
  for (const Footprint& other : all) {
    if (&other != &all[index] && all[index].overlapCost(other) > 0) found.push_back(other);
  }
  std::stable_sort(found.begin(), found.end(), [&](const Footprint& a, const Footprint& b) {
    return all[index].overlapCost(a) > all[index].overlapCost(b);
  });
  return found;
}

}  // namespace

std::vector<CurveSet> findCurveSets(const std::vector<MonotoneLoop>& loops) {
  std::vector<CurveSet> sets;
  for (const MonotoneLoop& loop : loops) {
    const int first = sizeOf(sets);
    const auto agree = [](const CurveSet& set, const glm::dvec2& chord) {
      return glm::all(glm::greaterThanEqual((set.end() - set.start()) * chord, glm::dvec2(0)));
    };
    for (const MonotoneCurve& curve : loop) {
      // A corner between two sides that are parallel to the axes would only make a large empty box.
      const auto isSide = [](const Box2& box) { return areaOf(box) == 0; };
      const bool continues = sizeOf(sets) > first && agree(sets.back(), curve.end() - curve.start()) &&
                             (isSide(Box2::around(sets.back().start(), curve.end())) ||
                              !(isSide(sets.back().bounds()) || isSide(curve.bounds())));
      if (!continues) sets.emplace_back();
      sets.back().curves.push_back(curve);
    }
  }
  for (CurveSet& set : sets) {
    if (set.start().y <= set.end().y) continue;
    std::reverse(set.curves.begin(), set.curves.end());
    for (MonotoneCurve& curve : set.curves) std::reverse(curve.points.begin(), curve.points.end());
  }
  return sets;
}

std::vector<CurveSet> splitOverlaps(std::vector<CurveSet> sets) {
  std::vector<Footprint> footprints(sets.begin(), sets.end());
  std::priority_queue<std::pair<double, int>> queue;
  const auto enqueue = [&](int index) {
    // A set this small cannot save what one more would cost.
    const Footprint& footprint = footprints[index];
    if (8 * areaOf(footprint.box) * footprint.fetches < traversalCost) return;
    queue.emplace(costAmong(footprint, overlapsOf(footprints, index)) - footprint.ownCost(), index);
  };
  for (int index = 0; index < sizeOf(sets); ++index) enqueue(index);
  while (!queue.empty()) {
    const int index = queue.top().second;
    queue.pop();
    const std::vector<Footprint> others = overlapsOf(footprints, index);
    double least = costAmong(footprints[index], others);
    std::array<CurveSet, 2> best;
    for (const Split& split : candidatesFor(sets[index], others)) {
      std::array<CurveSet, 2> parts = splitSet(sets[index], split);
      const double cost = costAmong(Footprint(parts[0]), others) + costAmong(Footprint(parts[1]), others);
      if (cost >= least) continue;
      least = cost;
      best = std::move(parts);
    }
    if (best[0].curves.empty()) continue;
    footprints[index] = Footprint(sets[index] = std::move(best[0]));
    footprints.emplace_back(sets.emplace_back(std::move(best[1])));
    enqueue(index);
    enqueue(sizeOf(sets) - 1);
  }
  return sets;
}

double expectedFetches(const std::vector<CurveSet>& sets) {
  const std::vector<Footprint> footprints(sets.begin(), sets.end());
  double cost = 0;
  for (int i = 0; i < sizeOf(sets); ++i) cost += costAmong(footprints[i], std::span(footprints).first(i));
  return cost;
}

}  // namespace trimlab::techniques::kdtree
