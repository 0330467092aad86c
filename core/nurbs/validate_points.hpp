#pragma once

#include <fmt/core.h>

#include <cmath>
#include <string_view>
#include <vector>

#include "core/nurbs/control_point.hpp"
#include "core/support/error.hpp"

namespace trimlab {

/// Throws an Error that starts with `field` unless there are `expected` finite control points of positive weight.
template <int N>
void validatePoints(const std::vector<glm::vec<N, double>>& points, std::size_t expected, std::string_view field) {
  constexpr double largest = 1e30;
  if (points.size() != expected) {
    throw Error(fmt::format("{}: the knots need {} control points, not {}", field, expected, points.size()));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (int axis = 0; axis < N; ++axis) {
      if (!(std::abs(points[i][axis]) < largest)) {
        throw Error(fmt::format("{}: control point {} is not a finite number below {}", field, i, largest));
      }
    }
    if (!(points[i][N - 1] > 1 / largest)) {
      throw Error(fmt::format("{}: weight {} is {}, not positive", field, i, points[i][N - 1]));
    }
  }
}

}  // namespace trimlab
