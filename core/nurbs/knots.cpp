#include "core/nurbs/knots.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "core/support/error.hpp"

namespace trimlab {

KnotVector KnotVector::bezier(int degree, double from, double to) { return piecewiseBezier(degree, {from, to}); }

KnotVector KnotVector::piecewiseBezier(int degree, const std::vector<double>& breaks) {
  KnotVector knots{degree, {breaks.front()}};
  for (const double t : breaks) knots.values.insert(knots.values.end(), degree, t);
  knots.values.push_back(breaks.back());
  return knots;
}

KnotVector KnotVector::uniform(int degree, int pointCount) {
  KnotVector knots{degree, {}};
  for (int i = 0; i <= pointCount + degree; ++i) {
    knots.values.push_back(std::clamp(static_cast<double>(i - degree) / (pointCount - degree), 0.0, 1.0));
  }
  return knots;
}

KnotVector KnotVector::periodic(int degree, const std::vector<double>& breaks) {
  const int spans = sizeOf(breaks) - 1;
  KnotVector knots{degree, {}};
  for (int i = -degree; i <= spans + degree; ++i) {
    const int within = (i % spans + spans) % spans;
    const int turns = (i - within) / spans;
    knots.values.push_back(i == spans ? breaks.back() : breaks[within] + turns * (breaks.back() - breaks.front()));
  }
  return knots;
}

int KnotVector::multiplicity(double t) const {
  const auto [first, last] = std::equal_range(values.begin(), values.end(), t);
  return static_cast<int>(last - first);
}

double KnotVector::greville(int point) const {
  const auto first = values.begin() + point + 1;
  return std::accumulate(first, first + degree, 0.0) / degree;
}

std::vector<double> KnotVector::breaks(double from, double to) const {
  std::vector<double> result{from};
  for (const double t : values) {
    if (t > result.back() && t < to) result.push_back(t);
  }
  result.push_back(to);
  return result;
}

void KnotVector::validate(std::string_view field) const {
  if (degree < 1 || degree > maxDegree) {
    throw Error(fmt::format("{}: degree {} is not between 1 and {}", field, degree, maxDegree));
  }
  if (pointCount() <= degree) {
    throw Error(fmt::format("{}: degree {} needs {} knots, not {}", field, degree, 2 * degree + 2, values.size()));
  }
  for (int i = 0; i < sizeOf(values); ++i) {
    if (!std::isfinite(values[i])) throw Error(fmt::format("{}: knot {} is not a finite number", field, i));
    if (i > 0 && values[i] < values[i - 1]) {
      throw Error(fmt::format("{}: knot {} is less than the one before", field, i));
    }
    if (i > degree && values[i] == values[i - degree - 1]) {
      throw Error(fmt::format("{}: knot {} is repeated more than degree + 1 times", field, i));
    }
  }
  if (start() == end()) throw Error(fmt::format("{}: the knots leave no domain", field));
}

Refinement cutRefinement(const KnotVector& knots, double from, double to) {
  const CutKnots cut{knots.view(), from, to};
  const int degree = knots.degree;
  const int firstPoint = cut.whole.spanFrom(from) - degree;
  const int lastPoint = cut.whole.spanUpTo(to);
  Refinement result{{degree, {}}, {}, {}};
  for (int i = firstPoint; i <= lastPoint + degree + 1; ++i) result.knots.values.push_back(cut[i]);
  BasisRow row;
  for (int i = firstPoint; i <= lastPoint; ++i) {
    result.first.push_back(cutPointWeights(cut, i, row.data()));
    result.weights.insert(result.weights.end(), row.begin(), row.begin() + degree + 1);
  }
  return result;
}

Refinement insertionRefinement(const KnotVector& knots, double t) {
  const int degree = knots.degree;
  if (!(t > knots.start() && t < knots.end())) {
    throw Error(fmt::format("knot {} is not inside the domain {} to {}", t, knots.start(), knots.end()));
  }
  if (knots.multiplicity(t) >= degree) throw Error(fmt::format("knot {} is already repeated {} times", t, degree));
  const int span = knots.view().spanFrom(t);
  Refinement result{knots, {}, {}};
  result.knots.values.insert(result.knots.values.begin() + span + 1, t);
  for (int i = 0; i <= knots.pointCount(); ++i) {
    const int first = std::clamp(i - 1, 0, knots.pointCount() - degree - 1);
    double share = i <= span - degree ? 1 : 0;
    if (i > span - degree && i <= span) share = (t - knots.values[i]) / (knots.values[i + degree] - knots.values[i]);
    result.first.push_back(first);
    for (int old = first; old <= first + degree; ++old) {
      result.weights.push_back((old == i ? share : 0) + (old == i - 1 ? 1 - share : 0));
    }
  }
  return result;
}

}  // namespace trimlab
