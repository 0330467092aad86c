#include "core/raycast/winding.hpp"

#include <algorithm>

namespace trimlab {
namespace {

constexpr int mostArcHalvings = 52;

Box2 hullOf(std::span<const glm::dvec3> points) {
  Box2 box;
  for (const glm::dvec3& point : points) box.add(glm::dvec2(point));
  return box;
}

/// Seen from outside a curve's hull, the curve and its chord turn through the same angle. The angle is counted in
/// signed crossings of the half-line towards +u.
int chordCrossing(const glm::dvec2& from, const glm::dvec2& to, const glm::dvec2& uv) {
  const int rise = int{to.y >= uv.y} - int{from.y >= uv.y};
  return rise * cross2(to - from, uv - from) > 0 ? rise : 0;
}

/// Whether the point is further to one side of the chord than any control point, and so outside their convex hull.
bool isBesideHull(std::span<const glm::dvec3> points, const glm::dvec2& uv) {
  const glm::dvec2 from(points.front()), chord = glm::dvec2(points.back()) - from;
  const double side = cross2(chord, uv - from);
  return side != 0 && std::ranges::all_of(points, [&](const glm::dvec3& point) {
           return (side - cross2(chord, glm::dvec2(point) - from)) * side > 0;
         });
}

/// De Casteljau's algorithm leaves the two halves side by side. They share the middle point.
std::vector<glm::dvec3> halvesOf(std::span<const glm::dvec3> points) {
  const int degree = sizeOf(points) - 1;
  std::vector<glm::dvec3> halves(2 * degree + 1);
  for (int i = 0; i <= degree; ++i) halves[2 * i] = weighted(points[i]);
  for (int round = 1; round <= degree; ++round) {
    for (int i = round; i <= 2 * degree - round; i += 2) halves[i] = (halves[i - 1] + halves[i + 1]) / 2.0;
  }
  for (glm::dvec3& point : halves) point = unweighted(point);
  halves.front() = points.front();
  halves.back() = points.back();
  return halves;
}

int arcCrossings(std::span<const glm::dvec3> points, const glm::dvec2& uv, int halvings) {
  if (points.size() == 2 || halvings == mostArcHalvings || !hullOf(points).contains(uv) || isBesideHull(points, uv))
    return chordCrossing(glm::dvec2(points.front()), glm::dvec2(points.back()), uv);
  const std::vector<glm::dvec3> halves = halvesOf(points);
  return arcCrossings(std::span(halves).first(points.size()), uv, halvings + 1) +
         arcCrossings(std::span(halves).last(points.size()), uv, halvings + 1);
}

}  // namespace

WindingTest::WindingTest(const Face& face) {
  for (const TrimLoop& loop : face.loops) {
    const int first = sizeOf(arcs_);
    const auto bridgeTo = [&](const glm::dvec2 next) {
      const glm::dvec2 last(arcs_.back().back());
      if (last != next) addChord(last, next);
    };
    for (const TrimCurve& trim : loop) {
      for (Curve2& bezier : trim.curve.bezierSegments()) {
        if (sizeOf(arcs_) > first) bridgeTo(glm::dvec2(bezier.points.front()));
        arcs_.push_back(std::move(bezier.points));
      }
    }
    if (sizeOf(arcs_) > first) bridgeTo(glm::dvec2(arcs_[first].front()));
  }
  hasLoops_ = !arcs_.empty();
  buildHeap();
}

WindingTest WindingTest::within(const Box2& window) const {
  WindingTest local;
  local.hasLoops_ = hasLoops_;
  if (!arcs_.empty()) collect(1, 0, sizeOf(arcs_), window, local);
  local.buildHeap();
  return local;
}

void WindingTest::collect(int node, int first, int last, const Box2& window, WindingTest& local) const {
  const Node& run = nodes_[node];
  if (window.max.y < run.box.min.y || window.min.y > run.box.max.y || window.min.x > run.box.max.x) return;
  if (run.joined && window.max.x < run.box.min.x) return local.addChord(run.start, run.end);
  if (last - first == 1) return local.addNear(arcs_[first], window, 0);
  collect(2 * node, first, (first + last) / 2, window, local);
  collect(2 * node + 1, (first + last) / 2, last, window, local);
}

void WindingTest::addNear(std::span<const glm::dvec3> arc, const Box2& window, int halvings) {
  const Box2 hull = hullOf(arc);
  if (window.max.y < hull.min.y || window.min.y > hull.max.y || window.min.x > hull.max.x) return;
  if (arc.size() == 2 || !hull.touches(window)) return addChord(glm::dvec2(arc.front()), glm::dvec2(arc.back()));
  if (halvings == mostArcHalvings || hull.diagonal() <= window.diagonal()) {
    arcs_.emplace_back(arc.begin(), arc.end());
    return;
  }
  const std::vector<glm::dvec3> halves = halvesOf(arc);
  addNear(std::span(halves).first(arc.size()), window, halvings + 1);
  addNear(std::span(halves).last(arc.size()), window, halvings + 1);
}

void WindingTest::buildHeap() {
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
  if (!hasLoops_) return 1;
  return arcs_.empty() ? 0 : crossings(1, 0, sizeOf(arcs_), uv);
}

}  // namespace trimlab
