// What the tools and the panels do to the selection, for `Workbench::perform`. On a solid the edges stay attached,
// unless editing is free. Each makes one step of the history and returns a line that says what it did, or throws an
// Error. Lengths and points are in the part's space.
#pragma once

#include "core/edit/landmarks.hpp"
#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Each takes a position and a weight for the selected point.
std::string putSurfacePoint(Workbench& bench, const glm::dvec4& point);
std::string putTrimPoint(Workbench& bench, const glm::dvec3& point);
/// At a share of the domain: of the surface, or of the curve that has the selected trim point.
std::string addSurfaceKnot(Workbench& bench, int axis, double share);
std::string addTrimKnot(Workbench& bench, double share);

/// In the domain.
std::string shiftLoop(Workbench& bench, const glm::dvec2& offset);
/// Gives a round loop of a face that is edited alone another place or size.
std::string replaceRoundLoop(Workbench& bench, const RoundLoop& round);
/// Along its outward normal.
std::string pushFace(Workbench& bench, double distance);

/// The round hole of a solid that begins at the selected loop, or that the selected face is part of. Not during a drag.
std::optional<RoundHole> selectedHole(Workbench& bench);
std::string shiftHole(Workbench& bench, const RoundHole& hole, const glm::dvec3& offset);
std::string setHoleDiameter(Workbench& bench, const RoundHole& hole, double diameter);
/// Without a depth it goes through.
std::string setHoleDepth(Workbench& bench, const RoundHole& hole, const std::optional<double>& depth);

/// The loop or the hole that is shown as selected.
std::string deleteSelection(Workbench& bench);

/// What a cutting tool has drawn on the selected face.
struct DrawnCut {
  /// For a circle, the centre and a point of the rim. For a rectangle, two corners. Otherwise a spline's points.
  Tool tool = Tool::circle;
  std::vector<glm::dvec2> points;
};

/// The prism that the outline cuts out of a solid.
SolidCut cutFor(const Workbench& bench, const DrawnCut& outline);
/// Without `finishes`, a cut that meets edges of a solid is only shown in the face; see `Workbench::showsPreview`.
std::string cutOutline(Workbench& bench, const DrawnCut& outline, bool finishes);

}  // namespace trimlab
