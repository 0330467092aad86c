// Edits that give some faces other surfaces, with the neighbours following. Lengths and offsets are in the part's
// space. Each returns what to apply to the scene that the solid was taken from, or throws a Refusal.
#pragma once

#include "core/solid/holes.hpp"

namespace trimlab {

/// Along its outward normal, together with the faces that continue it. A curved face is offset.
ModelChange moveFace(const Solid& solid, int face, double distance);
/// As one rigid piece.
ModelChange moveFaces(const Solid& solid, const std::set<int>& faces, const glm::dvec3& offset);
/// Gives a control point of the face's surface a position and a weight.
ModelChange moveSurfacePoint(const Solid& solid, int face, int index, const glm::dvec4& point);

/// The chamfers and fillets at the ends of the bore keep their size.
ModelChange resizeHole(const Solid& solid, const RoundHole& hole, double diameter);
/// Only a blind hole has a floor to move.
ModelChange deepenHole(const Solid& solid, const RoundHole& hole, double depth);

}  // namespace trimlab
