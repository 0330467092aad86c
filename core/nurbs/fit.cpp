#include "core/nurbs/fit.hpp"

#include <cmath>
#include <numbers>

#include "core/nurbs/bernstein.hpp"

namespace trimlab {
namespace {

using Path = std::function<glm::dvec2(double)>;
using Bezier = std::vector<glm::dvec3>;

/// Chebyshev's extrema on [0, 1], which keep the error even.
double node(double index, int degree) { return (1 - std::cos(std::numbers::pi * index / degree)) / 2; }

/// Newton's form of the interpolant, multiplied out in the Bernstein basis.
Bezier interpolate(const Path& path, double from, double to, int degree) {
  std::vector<glm::dvec2> differences;
  for (int i = 0; i <= degree; ++i) differences.push_back(path(between(from, to, node(i, degree))));
  const glm::dvec2 first = differences.front();
  const glm::dvec2 last = differences.back();
  for (int order = 1; order <= degree; ++order) {
    for (int i = degree; i >= order; --i) {
      differences[i] = (differences[i] - differences[i - 1]) / (node(i, degree) - node(i - order, degree));
    }
  }
  std::vector<glm::dvec2> points{differences.back()};
  for (int n = 1; n <= degree; ++n) {
    const double root = node(degree - n, degree);
    points.emplace_back(0);
    for (int i = n; i >= 0; --i) {
      const glm::dvec2 before = i > 0 ? points[i - 1] : glm::dvec2(0);
      points[i] = differences[degree - n] + (i * (1 - root) * before - (n - i) * root * points[i]) / (1.0 * n);
    }
  }
  points.front() = first;
  points.back() = last;
  Bezier bezier;
  for (const glm::dvec2& point : points) bezier.emplace_back(point, 1);
  return bezier;
}

struct Fitter {
  const Path& path;
  const Closeness& isClose;
  int degree;
  int deepest;
  std::vector<double> breaks;
  Bezier points;

  /// Returns whether every span that it added is close.
  bool add(double from, double to, int depth) {
    constexpr int probes = 7;
    const Bezier bezier = interpolate(path, from, to, degree);
    bool close = true;
    for (int probe = 0; probe < probes && close; ++probe) {
      const double t = node(probe + 0.5, probes);
      close = isClose(path(between(from, to, t)), bezierPoint(bezier.data(), degree, t));
    }
    if (!close && depth < deepest) {
      const bool firstHalf = add(from, (from + to) / 2, depth + 1);
      return add((from + to) / 2, to, depth + 1) && firstHalf;
    }
    breaks.push_back(to);
    points.insert(points.end(), bezier.begin() + (points.empty() ? 0 : 1), bezier.end());
    return close;
  }
};

}  // namespace

Curve2 fitCurve(const Path& path, const std::vector<double>& breaks, const Closeness& isClose) {
  constexpr int highest = 5;
  constexpr int deepest = 10;
  for (int degree = 1;; degree += 2) {
    Fitter fitter{path, isClose, degree, degree == highest ? deepest : 0, {breaks.front()}, {}};
    bool close = true;
    for (int span = 1; span < sizeOf(breaks) && (close || degree == highest); ++span) {
      close = fitter.add(breaks[span - 1], breaks[span], 0) && close;
    }
    if (close || degree == highest) return {KnotVector::piecewiseBezier(degree, fitter.breaks), fitter.points};
  }
}

}  // namespace trimlab
