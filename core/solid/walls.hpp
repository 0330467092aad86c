// Edits of a face's trim curves: the wall on each curve that has changed is swept anew.
#pragma once

#include "core/solid/solid.hpp"

namespace trimlab {

/// `edited` is the face with some control points of its trim curves moved; it has the same curves. The wall on each
/// runs from the new curve along the direction that it had, and its other edges follow. Throws a Refusal if a wall has
/// no such direction, or as `attachEdges` does.
ModelChange sweepWalls(const Solid& solid, int face, Face edited);

/// The face on the other side of a trim curve.
int wallOn(const Solid& solid, int face, int loop, int curve);
/// The faces of the hole or the boss that begins at one of a face's loops. It is empty if the loop is no such rim.
std::set<int> featureAtLoop(const Solid& solid, int face, int loop);

/// The surface that `profile` sweeps along a unit vector: a plane or a cylinder where it is one. Its outside is to the
/// right of the profile for one who looks down on it from `direction`. It reaches through all of `bounds`.
SidedSurface sweptSurface(const SpaceCurve& profile, const glm::dvec3& direction, const Box3& bounds, double tolerance);

}  // namespace trimlab
