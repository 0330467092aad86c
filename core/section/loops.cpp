#include "core/section/loops.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/math/box_tree.hpp"

namespace trimlab {
namespace {

constexpr int noMate = -1;

/// For each of an even number of finite points, the one that it is paired with.
std::vector<int> pairNearest(const std::vector<glm::dvec2>& ends, double firstReach) {
  std::vector<int> mates(ends.size(), noMate), single(ends.size());
  std::iota(single.begin(), single.end(), 0);
  for (double reach = firstReach; !single.empty(); reach *= 16) {
    std::vector<Box3> boxes;
    boxes.reserve(single.size());
    for (const int end : single) boxes.push_back({{ends[end], 0}, {ends[end], 0}});
    const BoxTree tree(boxes);
    std::vector<std::tuple<double, int, int>> pairs;
    for (int own = 0; own < sizeOf(single); ++own) {
      tree.forEachTouching(boxes[own].grown(glm::dvec3(reach)), [&](int other) {
        if (other > own)
          pairs.emplace_back(glm::distance(boxes[own].min, boxes[other].min), single[own], single[other]);
      });
    }
    std::ranges::sort(pairs);
    for (const auto& [distance, first, second] : pairs) {
      if (mates[first] != noMate || mates[second] != noMate) continue;
      mates[first] = second;
      mates[second] = first;
    }
    std::erase_if(single, [&](int end) { return mates[end] != noMate; });
  }
  return mates;
}

void closeSmallGaps(TrimLoop& loop, double tolerance) {
  glm::dvec2 end(loop.back().curve.points.back());
  for (TrimCurve& trim : loop) {
    glm::dvec3& start = trim.curve.points.front();
    if (glm::distance(glm::dvec2(start), end) <= tolerance) start = {end, start.z};
    end = trim.curve.points.back();
  }
}

}  // namespace

std::vector<TrimLoop> joinContours(std::vector<Contour> contours, double size, double tolerance) {
  const double rounding = 1e-12 * size + 1e-300;
  std::erase_if(contours, [&](const Contour& contour) {
    const double span = glm::distance(contour.front().points.front(), contour.back().points.back());
    return !std::isfinite(span) || (contour.size() == 1 && span <= rounding);
  });
  // End 2 i is where contour i starts, and the next one where it stops.
  std::vector<glm::dvec2> ends;
  for (const Contour& contour : contours) {
    ends.emplace_back(contour.front().points.front());
    ends.emplace_back(contour.back().points.back());
  }
  const std::vector<int> mates = pairNearest(ends, 1000 * rounding);
  std::vector<TrimLoop> loops;
  for (int first = 0; first < sizeOf(contours); ++first) {
    TrimLoop loop;
    for (int entry = 2 * first; !contours[entry / 2].empty(); entry = mates[entry ^ 1]) {
      Contour contour = std::exchange(contours[entry / 2], {});
      if (entry % 2 == 1) std::ranges::reverse(contour);
      for (Curve2& curve : contour) {
        if (entry % 2 == 1) std::ranges::reverse(curve.points);
        loop.push_back({std::move(curve)});
      }
    }
    if (!loop.empty()) closeSmallGaps(loops.emplace_back(std::move(loop)), tolerance);
  }
  return loops;
}

}  // namespace trimlab
