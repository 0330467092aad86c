#pragma once

#include <span>

#include "core/nurbs/control_point.hpp"

namespace trimlab {

/// Upper bounds on the lengths of a surface's partial derivatives.
struct DerivativeBounds {
  glm::dvec2 first{0};   ///< x_u, x_v
  glm::dvec2 second{0};  ///< x_uu, x_vv
  double mixed = 0;      ///< x_uv

  void include(const DerivativeBounds& other) {
    first = glm::max(first, other.first);
    second = glm::max(second, other.second);
    mixed = glm::max(mixed, other.mixed);
  }

  /// The bounds once the unit square is stretched to `width`.
  DerivativeBounds over(const glm::dvec2& width) const {
    return {first / width, second / (width * width), mixed / (width.x * width.y)};
  }
};

/// Proven bounds for a rational Bézier patch over the unit square. A curve is a patch with `degreeV` 0.
DerivativeBounds boundDerivatives(std::span<const glm::dvec4> points, int degreeU, int degreeV);

}  // namespace trimlab
