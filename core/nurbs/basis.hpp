// B-spline basis functions of any degree, by raising the order one step at a time.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// section 4.
#pragma once

#include <algorithm>
#include <array>
#include <type_traits>

#include "core/support/portable.hpp"

namespace trimlab {

constexpr int maxDegree = 100;

/// A GPU reserves a kernel's stack for every thread that it can hold, whether the stack is used or not. So the kernels
/// that evaluate splines are compiled a second time, with room for no degree above this one.
constexpr int highestLowDegree = 15;

/// The highest degree that arrays on the stack have room for.
#if defined(__CUDA_ARCH__) && defined(TRIMLAB_LOW_DEGREES)
constexpr int degreeRoom = highestLowDegree;
#else
constexpr int degreeRoom = maxDegree;
#endif

/// One number for each of the degree + 1 basis functions that are not zero on a span.
using BasisRow = std::array<double, degreeRoom + 1>;

/// Calls `work(degree)`. On the CPU the common degrees are constants, so that loops over them are unrolled.
template <class Work>
TRIMLAB_HOST_DEVICE void withConstantDegree(int degree, const Work& work) {
#ifndef __CUDA_ARCH__
  if (degree == 1) return work(std::integral_constant<int, 1>());
  if (degree == 2) return work(std::integral_constant<int, 2>());
  if (degree == 3) return work(std::integral_constant<int, 3>());
#endif
  work(degree);
}

/// A knot vector that lives elsewhere. Span `s` is [knots[s], knots[s + 1]) and weighs control points s - degree .. s.
struct KnotsView {
  const double* knots;
  int degree;
  int pointCount;

  TRIMLAB_HOST_DEVICE double operator[](int index) const { return knots[index]; }
  TRIMLAB_HOST_DEVICE double start() const { return knots[degree]; }
  TRIMLAB_HOST_DEVICE double end() const { return knots[pointCount]; }

  /// The non-empty span that holds `t`; at a knot, the one that starts there. Outside the domain, the nearest one.
  TRIMLAB_HOST_DEVICE int spanFrom(double t) const {
    t = std::max(t, start());
    const double last = end();
    return partitionPoint(degree + 1, pointCount, [&](int i) { return knots[i] <= t && knots[i] < last; }) - 1;
  }

  /// As `spanFrom`, but at a knot the span that ends there.
  TRIMLAB_HOST_DEVICE int spanUpTo(double t) const {
    t = std::min(t, end());
    const double first = start();
    return partitionPoint(degree + 1, pointCount, [&](int i) { return knots[i] < t || knots[i] <= first; }) - 1;
  }
};

/// The knots of the same spline cut down to [from, to] and clamped there. Indices stay those of the whole vector.
struct CutKnots {
  KnotsView whole;
  double from;
  double to;

  TRIMLAB_HOST_DEVICE double operator[](int index) const { return std::min(std::max(whole[index], from), to); }
};

/// Turns the `degree` functions of degree - 1 in `row` into the degree + 1 functions of `degree` at `t`.
/// `Real` is a double, or a vector of them for several parameters at once.
template <class Knots, class Real>
TRIMLAB_HOST_DEVICE void raiseBasis(const Knots& knots, int span, int degree, Real t, Real* row) {
  Real carried(0);
  TRIMLAB_UNROLL
  for (int r = 0; r < degree; ++r) {
    const Real left = knots[span + 1 + r - degree];
    const Real share = (t - left) / (knots[span + 1 + r] - left);
    const Real lower = row[r];
    row[r] = carried + (1.0 - share) * lower;
    carried = share * lower;
  }
  row[degree] = carried;
}

/// As `raiseBasis`, but gives the derivatives of the raised functions. `lower` and `raised` may be the same row.
template <class Knots, class Real>
TRIMLAB_HOST_DEVICE void differentiateBasis(const Knots& knots, int span, int degree, const Real* lower, Real* raised) {
  Real carried(0);
  TRIMLAB_UNROLL
  for (int r = 0; r < degree; ++r) {
    const Real slope = static_cast<double>(degree) * lower[r] / (knots[span + 1 + r] - knots[span + 1 + r - degree]);
    raised[r] = carried - slope;
    carried = slope;
  }
  raised[degree] = carried;
}

/// The `order`-th derivatives of the basis functions; order 0 gives their values.
template <class Knots, class Real>
TRIMLAB_HOST_DEVICE void basisDerivative(const Knots& knots, int degree, int span, Real t, int order, Real* row) {
  row[0] = Real(order <= degree ? 1 : 0);
  TRIMLAB_UNROLL
  for (int k = 1; k <= degree; ++k) {
    if (k <= degree - order) {
      raiseBasis(knots, span, k, t, row);
    } else {
      differentiateBasis(knots, span, k, row, row);
    }
  }
}

/// Values and first derivatives in one pass. The degree is at least 1.
template <class Knots, class Real>
TRIMLAB_HOST_DEVICE void basisWithSlopes(const Knots& knots, int degree, int span, Real t, Real* values, Real* slopes) {
  basisDerivative(knots, degree - 1, span, t, 0, values);
  differentiateBasis(knots, span, degree, values, slopes);
  raiseBasis(knots, span, degree, t, values);
}

/// The Oslo algorithm: control point `index` of the cut spline as a blend of degree + 1 points of the whole one.
/// Returns the first of those.
TRIMLAB_HOST_DEVICE inline int cutPointWeights(const CutKnots& cut, int index, double* weights) {
  const int degree = cut.whole.degree;
  const int span = cut.whole.spanFrom(cut[index]);
  weights[0] = 1;
  for (int k = 1; k <= degree; ++k) raiseBasis(cut.whole, span, k, cut[index + k], weights);
  return span - degree;
}

}  // namespace trimlab
