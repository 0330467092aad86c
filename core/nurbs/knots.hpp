#pragma once

#include <string_view>
#include <vector>

#include "core/nurbs/basis.hpp"

namespace trimlab {

/// A degree and its knots, each repeat written out. The ends need not be clamped.
struct KnotVector {
  int degree = 1;
  std::vector<double> values;

  /// One Bézier span.
  static KnotVector bezier(int degree, double from = 0, double to = 1);
  /// Bézier spans that meet at `breaks`, sharing their end points.
  static KnotVector piecewiseBezier(int degree, const std::vector<double>& breaks);
  /// Clamped on [0, 1], with equal spans.
  static KnotVector uniform(int degree, int pointCount);
  /// One period given by `breaks`, continued on both sides. The last `degree` control points must repeat the first.
  static KnotVector periodic(int degree, const std::vector<double>& breaks);

  int pointCount() const { return sizeOf(values) - degree - 1; }
  KnotsView view() const { return {values.data(), degree, pointCount()}; }
  double start() const { return view().start(); }
  double end() const { return view().end(); }
  int multiplicity(double t) const;
  /// The Greville abscissa of a control point: about the parameter at which it pulls the most.
  double greville(int point) const;
  /// `from`, the distinct knots strictly between, and `to`.
  std::vector<double> breaks(double from, double to) const;
  std::vector<double> breaks() const { return breaks(start(), end()); }

  /// Throws an Error that starts with `field` unless the degree and knots describe a spline.
  void validate(std::string_view field) const;

  bool operator==(const KnotVector&) const = default;
};

/// The same spline on other knots: new control point i is the sum of weight(i, k) times old point first[i] + k.
struct Refinement {
  KnotVector knots;
  std::vector<int> first;
  std::vector<double> weights;

  double weight(int point, int k) const { return weights[point * (knots.degree + 1) + k]; }

  /// Blends weighted control points, which `oldPoint` gives by index.
  template <class Source>
  auto blend(int point, const Source& oldPoint) const {
    auto sum = weight(point, 0) * oldPoint(first[point]);
    for (int k = 1; k <= knots.degree; ++k) sum += weight(point, k) * oldPoint(first[point] + k);
    return sum;
  }
};

/// The part over [from, to], clamped at both ends. Within one span this is Bézier extraction.
Refinement cutRefinement(const KnotVector& knots, double from, double to);

/// Boehm's insertion of one knot. Throws unless `t` is strictly inside the domain and repeated fewer than degree times.
Refinement insertionRefinement(const KnotVector& knots, double t);

}  // namespace trimlab
