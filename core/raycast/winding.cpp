#include "core/raycast/winding.hpp"

#include <span>

namespace trimlab {
namespace {

Box2 hullOf(std::span<const glm::dvec3> points) {
  Box2 box;
  for (const glm::dvec3& point : points) box.add(glm::dvec2(point));
  return box;
}

/// Seen from outside a curve's box, the curve and its chord turn through the same angle. The angle is counted in signed
/// crossings of the half-line towards +u.
int chordCrossing(const glm::dvec2& from, const glm::dvec2& to, const glm::dvec2& uv) {
  const int rise = int{to.y >= uv.y} - int{from.y >= uv.y};
  return rise * cross2(to - from, uv - from) > 0 ? rise : 0;
}

int arcCrossings(std::span<const glm::dvec3> points, const glm::dvec2& uv, int depth) {
  constexpr int mostHalvings = 52;
  const int degree = sizeOf(points) - 1;
  if (degree == 1 || depth == mostHalvings || !hullOf(points).contains(uv)) {
    return chordCrossing(glm::dvec2(points.front()), glm::dvec2(points.back()), uv);
  }
  // De Casteljau's algorithm leaves the two halves side by side.
  std::vector<glm::dvec3> halves(2 * degree + 1);
  for (int i = 0; i <= degree; ++i) halves[2 * i] = weighted(points[i]);
  for (int round = 1; round <= degree; ++round) {
    for (int i = round; i <= 2 * degree - round; i += 2) halves[i] = (halves[i - 1] + halves[i + 1]) / 2.0;
  }
  for (glm::dvec3& point : halves) point = unweighted(point);
  halves.front() = points.front();
  halves.back() = points.back();
  return arcCrossings(std::span(halves).first(degree + 1), uv, depth + 1) +
         arcCrossings(std::span(halves).last(degree + 1), uv, depth + 1);
}

}  // namespace

WindingTest::WindingTest(const Face& face) {
  for (const TrimLoop& loop : face.loops) {
    const int first = sizeOf(arcs_);
    const auto bridgeTo = [&](const glm::dvec2 next) {
      const glm::dvec2 last(arcs_.back().back());
      if (last != next) arcs_.push_back({{last, 1}, {next, 1}});
    };
    for (const TrimCurve& trim : loop) {
      for (Curve2& bezier : trim.curve.bezierSegments()) {
        if (sizeOf(arcs_) > first) bridgeTo(glm::dvec2(bezier.points.front()));
        arcs_.push_back(std::move(bezier.points));
      }
    }
    if (sizeOf(arcs_) > first) bridgeTo(glm::dvec2(arcs_[first].front()));
  }
  if (arcs_.empty()) return;
  nodes_.resize(4 * arcs_.size());
  measure(1, 0, sizeOf(arcs_));
}

void WindingTest::measure(int node, int first, int last) {
  if (last - first == 1) {
    nodes_[node] = {hullOf(arcs_[first]), true, glm::dvec2(arcs_[first].front()), glm::dvec2(arcs_[first].back())};
    return;
  }
  measure(2 * node, first, (first + last) / 2);
  measure(2 * node + 1, (first + last) / 2, last);
  const Node& before = nodes_[2 * node];
  const Node& after = nodes_[2 * node + 1];
  nodes_[node] = {before.box, before.joined && after.joined && before.end == after.start, before.start, after.end};
  nodes_[node].box.add(after.box);
}

int WindingTest::crossings(int node, int first, int last, const glm::dvec2& uv) const {
  const Node& run = nodes_[node];
  if (uv.y < run.box.min.y || uv.y > run.box.max.y || uv.x > run.box.max.x) return 0;
  if (run.joined && uv.x < run.box.min.x) return chordCrossing(run.start, run.end, uv);
  if (last - first == 1) return arcCrossings(arcs_[first], uv, 0);
  return crossings(2 * node, first, (first + last) / 2, uv) + crossings(2 * node + 1, (first + last) / 2, last, uv);
}

int WindingTest::windingNumber(const glm::dvec2& uv) const {
  return arcs_.empty() ? 1 : crossings(1, 0, sizeOf(arcs_), uv);
}

}  // namespace trimlab
