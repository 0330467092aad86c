#include "core/nurbs/derivative_bounds.hpp"

#include <cmath>

#include "core/nurbs/bernstein.hpp"

namespace trimlab {
namespace {

/// Bounds the derivatives of the weighted net by its differences, and those of the quotient by the triangle
/// inequality. For equal weights this is the convex hull of the derivative's own net.
DerivativeBounds boundByDifferences(std::span<const glm::dvec4> points, int degreeU, int degreeV) {
  const glm::dvec3 origin(points[points.size() / 2]);
  const auto at = [&](int i, int j) { return weighted(points[j * (degreeU + 1) + i] - glm::dvec4(origin, 0)); };
  const auto include = [](glm::dvec2& bound, const glm::dvec4& difference, double factor) {
    bound = glm::max(bound, factor * glm::dvec2(glm::length(glm::dvec3(difference)), std::abs(difference.w)));
  };
  glm::dvec2 u(0), v(0), uu(0), uv(0), vv(0);  // x bounds the weighted position, y the weight
  double reach = 0;
  double lightest = points[0].w;
  for (int j = 0; j <= degreeV; ++j) {
    for (int i = 0; i <= degreeU; ++i) {
      const glm::dvec4 here = at(i, j);
      reach = std::max(reach, glm::length(glm::dvec3(here)) / here.w);
      lightest = std::min(lightest, here.w);
      if (i > 0) include(u, here - at(i - 1, j), degreeU);
      if (j > 0) include(v, here - at(i, j - 1), degreeV);
      if (i > 1) include(uu, here - 2.0 * at(i - 1, j) + at(i - 2, j), degreeU * (degreeU - 1));
      if (j > 1) include(vv, here - 2.0 * at(i, j - 1) + at(i, j - 2), degreeV * (degreeV - 1));
      if (i > 0 && j > 0) include(uv, here - at(i - 1, j) - at(i, j - 1) + at(i - 1, j - 1), degreeU * degreeV);
    }
  }
  const glm::dvec2 first = glm::dvec2(u.x + u.y * reach, v.x + v.y * reach) / lightest;
  return {first,
          glm::dvec2(uu.x + 2 * u.y * first.x + uu.y * reach, vv.x + 2 * v.y * first.y + vv.y * reach) / lightest,
          (uv.x + u.y * first.y + v.y * first.x + uv.y * reach) / lightest};
}

/// The squared length of a vector polynomial's coefficients, summed one coordinate at a time.
struct Numerator {
  std::vector<double> squares;

  void add(const ScaledBernstein& coordinate) {
    const std::vector<double> coefficients = coordinate.coefficients();
    squares.resize(coefficients.size());
    for (int i = 0; i < sizeOf(squares); ++i) squares[i] += coefficients[i] * coefficients[i];
  }

  /// A quotient with a positive denominator is a convex blend of the quotients of the coefficients.
  double boundOver(const std::vector<double>& denominator) const {
    double bound = 0;
    for (int i = 0; i < sizeOf(squares); ++i) bound = std::max(bound, std::sqrt(squares[i]) / denominator[i]);
    return bound;
  }
};

/// Writes each derivative as one quotient of polynomials. Terms that cancel, as along a cylinder, then do so exactly.
DerivativeBounds boundByQuotients(std::span<const glm::dvec4> points, int degreeU, int degreeV) {
  const auto polynomial = [&](int axis) {
    std::vector<double> coefficients;
    for (const glm::dvec4& point : points) {
      coefficients.push_back((axis == 3 ? 1 : point[axis] - points[0][axis]) * point.w / points[0].w);
    }
    return ScaledBernstein(degreeU, degreeV, std::move(coefficients));
  };
  const ScaledBernstein weight = polynomial(3);
  const std::array<ScaledBernstein, 2> weightSlope{weight.derivative(0), weight.derivative(1)};
  std::array<Numerator, 2> first, second;
  Numerator mixed;
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    const ScaledBernstein position = polynomial(coordinate);
    for (int axis = 0; axis < (degreeV > 0 ? 2 : 1); ++axis) {
      const ScaledBernstein slope = (position.derivative(axis) * weight).minus(1, position * weightSlope[axis]);
      first[axis].add(slope);
      second[axis].add((slope.derivative(axis) * weight).minus(2, slope * weightSlope[axis]));
      if (axis == 1) mixed.add((slope.derivative(0) * weight).minus(2, slope * weightSlope[0]));
    }
  }
  const std::vector<double> squared = (weight * weight).coefficients();
  const std::vector<double> cubed = (weight * weight * weight).coefficients();
  return {{first[0].boundOver(squared), first[1].boundOver(squared)},
          {second[0].boundOver(cubed), second[1].boundOver(cubed)},
          mixed.boundOver(cubed)};
}

}  // namespace

DerivativeBounds boundDerivatives(std::span<const glm::dvec4> points, int degreeU, int degreeV) {
  // The quotients cost the square of the net's size, which is too much for the largest nets.
  constexpr std::size_t largestNetForQuotients = 400;
  const bool rational = std::any_of(points.begin(), points.end(), [&](const glm::dvec4& point) {
    return std::abs(point.w - points[0].w) > 1e-12 * point.w;
  });
  return rational && points.size() <= largestNetForQuotients ? boundByQuotients(points, degreeU, degreeV)
                                                             : boundByDifferences(points, degreeU, degreeV);
}

}  // namespace trimlab
