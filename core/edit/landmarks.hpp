// The places on a face that people measure from and snap to, and the way from millimetres to its domain.
#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// Beyond its domain, the surface goes on along its tangent planes.
SurfacePoint continuedPoint(const Surface& surface, const glm::dvec2& uv);
/// Of the point of the continued surface that is nearest to `point`, as found by going downhill from `guess`.
glm::dvec2 parametersNear(const Surface& surface, const glm::dvec3& point, glm::dvec2 guess);
/// The same for where the line through `point` along a unit vector meets it.
glm::dvec2 parametersOnLine(const Surface& surface, const glm::dvec3& point, const glm::dvec3& direction,
                            glm::dvec2 guess);
/// Of the point near `uv` whose two coordinates that run most along the surface are multiples of `pitch`.
glm::dvec2 onGrid(const Surface& surface, glm::dvec2 uv, double pitch);

/// A circle on a surface's tangent plane at its centre.
struct RoundLoop {
  glm::dvec2 centre{0};
  /// In millimetres.
  double diameter = 0;

  static RoundLoop through(const Surface& surface, const glm::dvec2& centre, const glm::dvec2& rim);
  /// Nothing unless the loop is such a circle.
  static std::optional<RoundLoop> of(const Surface& surface, const TrimLoop& loop);

  /// Throws an Error unless the diameter is above 0.
  TrimLoop on(const Surface& surface) const;
};

/// The centre of a round loop, and of the box round any other.
glm::dvec2 middleOf(const Surface& surface, const TrimLoop& loop);

/// A vertex, or the centre of a round loop or of an arc.
struct Landmark {
  /// In the part's space. The centre of an arc need not lie on the surface.
  glm::dvec3 position;
  /// Nothing if it does not.
  std::optional<glm::dvec2> uv;
  int loop;
  bool isCentre;
};

std::vector<Landmark> landmarksOf(const Face& face);

}  // namespace trimlab
