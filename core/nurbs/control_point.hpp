// A control point is its position followed by its weight: (x, y, z, w) on a surface and (u, v, w) on a trim curve.
#pragma once

#include <glm/glm.hpp>

#include "core/support/portable.hpp"

namespace trimlab {

/// The homogeneous form, with the position multiplied by the weight.
template <int N>
TRIMLAB_HOST_DEVICE glm::vec<N, double> weighted(const glm::vec<N, double>& point) {
  const double weight = point[N - 1];
  return {glm::vec<N - 1, double>(point) * weight, weight};
}

/// The inverse of `weighted`.
template <int N>
TRIMLAB_HOST_DEVICE glm::vec<N, double> unweighted(const glm::vec<N, double>& point) {
  const double weight = point[N - 1];
  return {glm::vec<N - 1, double>(point) / weight, weight};
}

}  // namespace trimlab
