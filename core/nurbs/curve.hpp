#pragma once

#include <vector>

#include "core/nurbs/control_point.hpp"
#include "core/nurbs/knots.hpp"

namespace trimlab {

/// A rational B-spline curve in N dimensions.
template <int N>
struct Curve {
  using Point = glm::vec<N, double>;
  using ControlPoint = glm::vec<N + 1, double>;

  KnotVector knots;
  std::vector<ControlPoint> points;

  static Curve line(const Point& from, const Point& to);
  /// The closed curve with uniform periodic knots on [0, 1] that `points` control.
  static Curve periodic(int degree, std::vector<ControlPoint> points);
  /// centre + cos(a) axisX + sin(a) axisY for angles a in [from, to], which is also the domain. See `ArcParameter`.
  static Curve arc(const Point& centre, const Point& axisX, const Point& axisY, double from, double to);

  Point at(double t) const;
  Point startPoint() const { return at(knots.start()); }
  Point endPoint() const { return at(knots.end()); }
  /// The point and its derivatives up to `order`.
  std::vector<Point> derivatives(double t, int order) const;

  Curve refined(const Refinement& refinement) const;
  Curve withKnot(double t) const { return refined(insertionRefinement(knots, t)); }
  Curve cut(double from, double to) const { return refined(cutRefinement(knots, from, to)); }
  std::vector<Curve> bezierSegments() const;
  Curve reversed() const;

  void validate(std::string_view field) const;

  bool operator==(const Curve&) const = default;
};

using Curve2 = Curve<2>;
using Curve3 = Curve<3>;
extern template struct Curve<2>;
extern template struct Curve<3>;

/// Maps the angle on a `Curve::arc` to its rational parameter. The two agree only at the joints of its equal spans.
struct ArcParameter {
  double from;
  double to;

  int spans() const;
  std::vector<double> joints() const;
  double operator()(double angle) const;
};

}  // namespace trimlab
