#include "core/nurbs/curve.hpp"

#include <cmath>
#include <numbers>

#include "core/nurbs/validate_points.hpp"

namespace trimlab {

int ArcParameter::spans() const {
  constexpr double widest = 2 * std::numbers::pi / 3;
  return std::max(1, static_cast<int>(std::ceil((to - from) / widest - 1e-3)));
}

std::vector<double> ArcParameter::joints() const {
  std::vector<double> result;
  for (int i = 0; i <= spans(); ++i) result.push_back(between(from, to, static_cast<double>(i) / spans()));
  return result;
}

double ArcParameter::operator()(double angle) const {
  const double width = (to - from) / spans();
  const double middle = from + (std::clamp(std::floor((angle - from) / width), 0.0, spans() - 1.0) + 0.5) * width;
  return middle + width / 2 * std::tan((angle - middle) / 2) / std::tan(width / 4);
}

template <int N>
Curve<N> Curve<N>::line(const Point& from, const Point& to) {
  return {KnotVector::bezier(1), {ControlPoint(from, 1), ControlPoint(to, 1)}};
}

template <int N>
Curve<N> Curve<N>::periodic(int degree, std::vector<ControlPoint> points) {
  const KnotVector knots = KnotVector::periodic(degree, KnotVector::uniform(1, sizeOf(points) + 1).breaks());
  for (int i = 0; i < degree; ++i) points.push_back(ControlPoint(points[i]));
  return {knots, std::move(points)};
}

template <int N>
Curve<N> Curve<N>::arc(const Point& centre, const Point& axisX, const Point& axisY, double from, double to) {
  const ArcParameter parameter{from, to};
  const int steps = 2 * parameter.spans();
  Curve curve{KnotVector::piecewiseBezier(2, parameter.joints()), {}};
  for (int i = 0; i <= steps; ++i) {
    const double angle = between(from, to, static_cast<double>(i) / steps);
    const double weight = i % 2 == 0 ? 1 : std::cos((to - from) / steps);
    curve.points.emplace_back(centre + (std::cos(angle) * axisX + std::sin(angle) * axisY) / weight, weight);
  }
  return curve;
}

namespace {

template <int N>
glm::vec<N + 1, double> weightedDerivative(const Curve<N>& curve, double t, int order) {
  const KnotsView knots = curve.knots.view();
  const int span = knots.spanFrom(t);
  BasisRow basis;
  basisDerivative(knots, knots.degree, span, t, order, basis.data());
  glm::vec<N + 1, double> sum(0);
  for (int i = 0; i <= knots.degree; ++i) sum += basis[i] * weighted(curve.points[span - knots.degree + i]);
  return sum;
}

}  // namespace

template <int N>
typename Curve<N>::Point Curve<N>::at(double t) const {
  return Point(unweighted(weightedDerivative(*this, t, 0)));
}

template <int N>
std::vector<typename Curve<N>::Point> Curve<N>::derivatives(double t, int order) const {
  std::vector<double> weights;
  std::vector<Point> result;
  for (int k = 0; k <= order; ++k) {
    const ControlPoint homogeneous = weightedDerivative(*this, t, k);
    weights.push_back(homogeneous[N]);
    Point value(homogeneous);
    double binomial = 1;
    for (int i = 1; i <= k; ++i) {
      binomial = binomial * (k - i + 1) / i;
      value -= binomial * weights[i] * result[k - i];
    }
    result.push_back(value / weights[0]);
  }
  return result;
}

template <int N>
Curve<N> Curve<N>::refined(const Refinement& refinement) const {
  Curve result{refinement.knots, {}};
  for (int i = 0; i < sizeOf(refinement.first); ++i) {
    result.points.push_back(unweighted(refinement.blend(i, [&](int old) { return weighted(points[old]); })));
  }
  return result;
}

template <int N>
std::vector<Curve<N>> Curve<N>::bezierSegments() const {
  const std::vector<double> breaks = knots.breaks();
  std::vector<Curve> segments;
  for (int i = 1; i < sizeOf(breaks); ++i) segments.push_back(cut(breaks[i - 1], breaks[i]));
  return segments;
}

template <int N>
Curve<N> Curve<N>::reversed() const {
  Curve result{{knots.degree, {knots.values.rbegin(), knots.values.rend()}}, {points.rbegin(), points.rend()}};
  for (double& t : result.knots.values) t = -t;
  return result;
}

template <int N>
void Curve<N>::validate(std::string_view field) const {
  knots.validate(field);
  validatePoints(points, knots.pointCount(), field);
}

template struct Curve<2>;
template struct Curve<3>;

}  // namespace trimlab
