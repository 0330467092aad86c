#include "core/compile/monotone_curve.hpp"

namespace trimlab {
namespace {

/// Cuts each curve that `selects` accepts at every one of the sorted `values` that it crosses.
template <class Selects>
void splitAll(MonotoneLoop& loop, int axis, const std::vector<double>& values, const Selects& selects) {
  MonotoneLoop result;
  for (MonotoneCurve& curve : loop) {
    const bool rises = curve.start()[axis] < curve.end()[axis];
    for (int i = 0; i < sizeOf(values) && selects(curve); ++i) {
      const double value = values[rises ? i : sizeOf(values) - 1 - i];
      if (!curve.crosses(axis, value)) continue;
      auto [before, after] = curve.splitAt(axis, value);
      result.push_back(std::move(before));
      curve = std::move(after);
    }
    result.push_back(std::move(curve));
  }
  loop = std::move(result);
}

void pressOntoBorder(MonotoneLoop& loop, const Box2& domain) {
  for (int axis = 0; axis < 2; ++axis) {
    splitAll(loop, axis, {domain.min[axis], domain.max[axis]}, [](const MonotoneCurve&) { return true; });
  }
  // A curve that overshoots by a file's tolerance is still an edge. One that really leaves goes on in another patch.
  const Box2 nearby = domain.grown(1e-3 * domain.size());
  for (MonotoneCurve& curve : loop) {
    const glm::dvec2 middle = curve.bounds().centre();
    const glm::dvec2 start = glm::clamp(curve.start(), domain.min, domain.max);
    const glm::dvec2 end = glm::clamp(curve.end(), domain.min, domain.max);
    if (!domain.contains(middle)) curve.points = {{start, 1}, {end, 1}};
    if (!nearby.contains(middle)) curve.stroke = Stroke::seam;
    curve.points.front() = {start, curve.points.front().z};
    curve.points.back() = {end, curve.points.back().z};
  }
  std::erase_if(loop, [](const MonotoneCurve& curve) { return curve.start() == curve.end(); });
}

/// The side is where the other axis than `along` has the value `level`.
void hideEvenCover(std::vector<MonotoneLoop>& loops, int along, double level, double slack) {
  const auto isOnSide = [&](const MonotoneCurve& curve) {
    return std::abs(curve.start()[1 - along] - level) <= slack && std::abs(curve.end()[1 - along] - level) <= slack;
  };
  std::vector<double> ends;
  for (const MonotoneLoop& loop : loops) {
    for (const MonotoneCurve& curve : loop) {
      if (isOnSide(curve)) ends.insert(ends.end(), {curve.start()[along], curve.end()[along]});
    }
  }
  std::sort(ends.begin(), ends.end());
  for (MonotoneLoop& loop : loops) {
    splitAll(loop, along, ends, isOnSide);
    for (MonotoneCurve& curve : loop) {
      const auto passed = std::lower_bound(ends.begin(), ends.end(), curve.bounds().centre()[along]) - ends.begin();
      if (isOnSide(curve) && passed % 2 == 0) curve.stroke = Stroke::hidden;
    }
  }
}

}  // namespace

double MonotoneCurve::parameterAt(int axis, double value) const {
  const bool rises = start()[axis] < end()[axis];
  if (!crosses(axis, value)) return (value <= bounds().min[axis]) == rises ? 0 : 1;
  double from = 0, to = 1;
  for (int step = 0; step < 50; ++step) ((at((from + to) / 2)[axis] < value) == rises ? from : to) = (from + to) / 2;
  return (from + to) / 2;
}

std::array<MonotoneCurve, 2> MonotoneCurve::splitAt(int axis, double value) const {
  const Curve2 whole{KnotVector::bezier(degree()), points};
  const double t = parameterAt(axis, value);
  std::array<MonotoneCurve, 2> parts{
      {{whole.cut(0, t).points, stroke, source, isBridge}, {whole.cut(t, 1).points, stroke, source, isBridge}}};
  glm::dvec2 joint = glm::clamp(at(t), bounds().min, bounds().max);
  joint[axis] = value;
  parts[0].points.front() = points.front();
  parts[0].points.back() = parts[1].points.front() = {joint, parts[0].points.back().z};
  parts[1].points.back() = points.back();
  return parts;
}

void clipLoops(std::vector<MonotoneLoop>& loops, const Box2& domain) {
  const glm::dvec2 slack = 1e-9 * domain.size();
  const auto leaves = [&](const MonotoneCurve& curve) { return !domain.grown(slack).contains(curve.start()); };
  bool clipped = false;
  for (MonotoneLoop& loop : loops) {
    if (std::none_of(loop.begin(), loop.end(), leaves)) continue;
    pressOntoBorder(loop, domain);
    clipped = true;
  }
  for (int side = 0; side < 4 && clipped; ++side) {
    const int across = side / 2;
    hideEvenCover(loops, 1 - across, side % 2 == 0 ? domain.min[across] : domain.max[across], slack[across]);
  }
}

}  // namespace trimlab
