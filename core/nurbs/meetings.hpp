// Where two curves in the plane cross, touch or run together.
#pragma once

#include "core/math/box.hpp"
#include "core/nurbs/curve.hpp"

namespace trimlab {

/// A stretch along which two curves are within a tolerance of each other. At a plain crossing it is about that long.
struct Meeting {
  glm::dvec2 start;
  glm::dvec2 end;
};

/// Holds the control points, and so the curve.
Box2 controlBoundsOf(const Curve2& curve);

/// In their order along `first`. The curves are halved until they are straight to within the tolerance, so no meeting
/// is missed, however slight.
std::vector<Meeting> meetingsOf(const Curve2& first, const Curve2& second, double tolerance);

}  // namespace trimlab
