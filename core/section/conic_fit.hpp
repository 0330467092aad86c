// Follows a curve in the plane with lines and conics. The error of a conic falls with the fifth power of its length.
#pragma once

#include <functional>

#include "core/nurbs/curve.hpp"

namespace trimlab {

struct PathPoint {
  double t;
  glm::dvec2 place;
  /// Of any length, and either way round. It may be zero.
  glm::dvec2 tangent;
};

/// Its speed may vary without bound.
using PlanePath = std::function<PathPoint(double t)>;

/// A point between two others, about that share of the way along their chord.
PathPoint pointBetween(const PlanePath& path, const PathPoint& from, const PathPoint& to, double share);

/// Appends Bézier curves that run from one point of the path to another, and keep within `tolerance` of it.
void fitConics(const PlanePath& path, const PathPoint& from, const PathPoint& to, double tolerance,
               std::vector<Curve2>& curves);

}  // namespace trimlab
