#include "core/nurbs/paths.hpp"

#include <cmath>

namespace trimlab {
namespace {

void raiseBezierDegree(std::vector<glm::dvec4>& points) {
  const int degree = sizeOf(points);
  points.push_back(glm::dvec4(points.back()));
  for (int i = degree - 1; i > 0; --i)
    points[i] = unweighted(glm::mix(weighted(points[i]), weighted(points[i - 1]), static_cast<double>(i) / degree));
}

}  // namespace

std::vector<double> sampleParameters(const KnotVector& knots, int perSpan, int inAll) {
  const std::vector<double> breaks = knots.breaks();
  const int spans = sizeOf(breaks) - 1;
  const int parts = std::max({perSpan, perSpan * (knots.pointCount() - 1) / (3 * spans), (inAll + spans - 1) / spans});
  std::vector<double> samples{breaks.front()};
  samples.reserve(breaks.size() * parts);
  for (int span = 1; span < sizeOf(breaks); ++span) {
    for (int part = 1; part <= parts; ++part)
      samples.push_back(between(breaks[span - 1], breaks[span], static_cast<double>(part) / parts));
  }
  return samples;
}

double nearestParameter(const SpacePath& path, const glm::dvec3& point, double from, double to, double guess) {
  constexpr int mostSteps = 24, mostHalvings = 6;
  double t = guess;
  glm::dvec3 here = path(t);
  const double nudge = 1e-6 * (to - from);
  for (int step = 0; step < mostSteps && nudge > 0; ++step) {
    const double beside = t + nudge <= to ? nudge : -nudge;
    const glm::dvec3 slope = (path(t + beside) - here) / beside;
    double stride = glm::dot(point - here, slope) / glm::dot(slope, slope);
    if (!(std::abs(stride) > 1e-7 * nudge)) break;
    bool improved = false;
    for (int halving = 0; halving < mostHalvings && !improved; ++halving, stride /= 2) {
      const double next = std::clamp(t + stride, from, to);
      const glm::dvec3 there = path(next);
      improved = glm::distance(there, point) < glm::distance(here, point);
      if (improved) t = next;
      if (improved) here = there;
    }
    if (!improved) break;
  }
  return t;
}

double nearestParameter(const SpacePath& path, const glm::dvec3& point, const std::vector<double>& samples) {
  constexpr int mostTries = 4;
  // The nearest chords, since a sample of another turn can be nearer than those of the right one.
  std::vector<std::pair<double, int>> chords;
  glm::dvec3 start = path(samples.front());
  for (int i = 1; i < sizeOf(samples); ++i) {
    const glm::dvec3 end = path(samples[i]), chord = end - start;
    const double share = std::clamp(glm::dot(point - start, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
    const double distance = glm::distance(point, start + share * chord);
    chords.emplace_back(std::isfinite(distance) ? distance : 1e300, i);
    start = end;
  }
  const int tries = std::min(mostTries, sizeOf(chords));
  std::partial_sort(chords.begin(), chords.begin() + tries, chords.end());
  std::pair<double, double> best(1e300, samples.front());
  for (int attempt = 0; attempt < tries; ++attempt) {
    const double from = samples[chords[attempt].second - 1], to = samples[chords[attempt].second];
    const double t = nearestParameter(path, point, from, to, (from + to) / 2);
    best = std::min(best, {glm::distance(path(t), point), t});
  }
  return best.second;
}

Curve3 joinedCurve(const std::vector<Curve3>& curves) {
  int degree = 1;
  for (const Curve3& curve : curves) degree = std::max(degree, curve.knots.degree);
  std::vector<double> breaks{0};
  std::vector<glm::dvec4> points;
  for (int index = 0; index < sizeOf(curves); ++index) {
    const KnotVector& knots = curves[index].knots;
    for (Curve3& bezier : curves[index].bezierSegments()) {
      const double end = index + (bezier.knots.end() - knots.start()) / (knots.end() - knots.start());
      if (!(end > breaks.back())) continue;
      breaks.push_back(end);
      while (sizeOf(bezier.points) <= degree) raiseBezierDegree(bezier.points);
      // Scaling all weights of a span moves none of its points.
      const double scale = points.empty() ? 1 : points.back().w / bezier.points.front().w;
      for (int i = points.empty() ? 0 : 1; i <= degree; ++i)
        points.emplace_back(glm::dvec3(bezier.points[i]), bezier.points[i].w * scale);
    }
  }
  return {KnotVector::piecewiseBezier(degree, breaks), std::move(points)};
}

Curve3 withEqualEndWeights(const Curve3& curve) {
  Curve3 result = joinedCurve({curve});
  const int degree = result.knots.degree, lastSpan = sizeOf(result.points) - 1 - degree;
  const double ratio = result.points.front().w / result.points.back().w;
  // Scaling a Bézier span's weights by the powers of a number only changes how fast it is run through.
  for (int i = 1; i <= degree; ++i) result.points[lastSpan + i].w *= std::pow(ratio, 1.0 * i / degree);
  return result;
}

}  // namespace trimlab
