#include "core/nurbs/extension.hpp"

namespace trimlab {
namespace {

Refinement longerLine(const KnotVector& knots, double from, double to) {
  Refinement longer{KnotVector::bezier(1, from, to), {0, 0}, {}};
  for (const double t : {from, to}) {
    const double share = (t - knots.start()) / (knots.end() - knots.start());
    longer.weights.insert(longer.weights.end(), {1 - share, share});
  }
  return longer;
}

/// The new spans follow the tangents at the ends of a clamped spline, at the speed that it has there.
Refinement withStraightSpans(const KnotVector& knots, double from, double to) {
  const int degree = knots.degree, count = knots.pointCount();
  Refinement longer{knots, {}, {}};
  // A new point that lies `steps` times as far beyond the old point `end` as `inner` lies before it.
  const auto add = [&](int end, int inner, double steps) {
    const int first = std::min({end, inner, count - 1 - degree});
    longer.first.push_back(first);
    const auto row = longer.weights.insert(longer.weights.end(), degree + 1, 0.0);
    row[end - first] += 1 + steps;
    row[inner - first] -= steps;
  };
  const double before = (knots.start() - from) / (knots.values[degree + 1] - knots.start());
  const double after = (to - knots.end()) / (knots.end() - knots.values[count - 1]);
  for (int steps = degree; steps > 0 && before > 0; --steps) add(0, 1, steps * before);
  for (int point = 0; point < count; ++point) add(point, point, 0);
  for (int steps = 1; steps <= degree && after > 0; ++steps) add(count - 1, count - 2, steps * after);
  std::vector<double>& values = longer.knots.values;
  if (before > 0) values.insert(values.erase(values.begin()), degree + 1, from);
  if (after > 0) values.insert(values.erase(values.end() - 1), degree + 1, to);
  return longer;
}

}  // namespace

std::optional<Surface> extended(Surface surface, int axis, double from, double to) {
  const double start = surface.knots[axis].start(), end = surface.knots[axis].end();
  if (from >= start && to <= end) return surface;
  from = std::min(from, start);
  to = std::max(to, end);
  if (surface.count(axis) == 2) {
    surface = surface.refined(axis, longerLine(surface.knots[axis], from, to));
  } else {
    surface = surface.cut(axis, start, end);
    surface = surface.refined(axis, withStraightSpans(surface.knots[axis], from, to));
  }
  if (!std::ranges::all_of(surface.points, [](const glm::dvec4& point) { return point.w > 0; })) return std::nullopt;
  return surface;
}

}  // namespace trimlab
