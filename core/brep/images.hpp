// What a face's NURBS and trim curves are in space, in the exact forms that CAD programs know.
#pragma once

#include "core/model/model.hpp"
#include "core/nurbs/fit.hpp"

namespace trimlab {

/// Whether the surface is a parallelogram with an even parameter, on which a curve's control points map to its image's.
bool isAffineSurface(const Surface& surface);

/// The arc of a circle that a path is, if it is one. The seams of spheres and tori are.
std::optional<EllipticArc> circleAlong(const SpacePath& path, const std::vector<double>& samples, double tolerance);

/// It is exact on a plane and where it is a circle, and otherwise within 10⁻⁸ of the surface's size.
SpaceCurve imageOfCurve(const Surface& surface, const Curve2& curve);

/// The face's own form if its surface still lies on that, or else a plane if it is one. With `keepsSplines`, a flat
/// spline stays a spline.
std::optional<std::pair<SurfaceKind, ExactForm>> exactFormOf(const Face& face, bool keepsSplines);

}  // namespace trimlab
