#pragma once

#include <glm/glm.hpp>

#include "core/support/portable.hpp"

namespace trimlab {

/// A closed axis-aligned box, empty until something is added.
template <int N>
struct Box {
  using Point = glm::vec<N, double>;

  Point min = Point(1e300);
  Point max = Point(-1e300);

  TRIMLAB_HOST_DEVICE static Box around(const Point& a, const Point& b) { return {glm::min(a, b), glm::max(a, b)}; }

  TRIMLAB_HOST_DEVICE void add(const Point& point) { add(Box{point, point}); }
  TRIMLAB_HOST_DEVICE void add(const Box& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }
  TRIMLAB_HOST_DEVICE bool empty() const { return glm::any(glm::greaterThan(min, max)); }
  TRIMLAB_HOST_DEVICE Point size() const { return max - min; }
  TRIMLAB_HOST_DEVICE Point centre() const { return (min + max) * 0.5; }
  TRIMLAB_HOST_DEVICE double diagonal() const { return empty() ? 0 : glm::length(size()); }
  TRIMLAB_HOST_DEVICE Box intersection(const Box& other) const {
    return {glm::max(min, other.min), glm::min(max, other.max)};
  }
  TRIMLAB_HOST_DEVICE bool touches(const Box& other) const { return !intersection(other).empty(); }
  TRIMLAB_HOST_DEVICE bool contains(const Point& point) const { return touches({point, point}); }
  TRIMLAB_HOST_DEVICE Box grown(const Point& margin) const { return {min - margin, max + margin}; }

  /// Bit k of `index` chooses the upper bound on axis k.
  TRIMLAB_HOST_DEVICE Point corner(int index) const {
    Point point = min;
    for (int axis = 0; axis < N; ++axis) {
      if ((index >> axis & 1) != 0) point[axis] = max[axis];
    }
    return point;
  }
};

using Box2 = Box<2>;
using Box3 = Box<3>;

TRIMLAB_HOST_DEVICE inline glm::dvec3 transformPoint(const glm::dmat4& transform, const glm::dvec3& point) {
  return glm::dvec3(transform * glm::dvec4(point, 1));
}

inline Box3 transformBox(const glm::dmat4& transform, const Box3& box) {
  Box3 result;
  for (int i = 0; i < 8 && !box.empty(); ++i) result.add(transformPoint(transform, box.corner(i)));
  return result;
}

/// A bound on how much a transform stretches any length. It is exact for a rotation with a uniform scale.
inline double greatestStretch(const glm::dmat4& transform) {
  const glm::dmat3 squared = glm::transpose(glm::dmat3(transform)) * glm::dmat3(transform);
  const glm::dvec3 sums = glm::abs(squared[0]) + glm::abs(squared[1]) + glm::abs(squared[2]);
  return glm::sqrt(glm::max(sums.x, glm::max(sums.y, sums.z)));
}

/// Whether a transform stretches all lengths by one factor.
inline bool keepsAngles(const glm::dmat4& transform) {
  return greatestStretch(transform) <= std::cbrt(std::abs(glm::determinant(glm::dmat3(transform)))) * (1 + 1e-9);
}

TRIMLAB_HOST_DEVICE inline double cross2(const glm::dvec2& a, const glm::dvec2& b) { return a.x * b.y - a.y * b.x; }

}  // namespace trimlab
