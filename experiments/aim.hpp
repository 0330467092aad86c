#pragma once

#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Where a zoom goes.
struct Aim {
  glm::dvec3 point;
  /// The face on whose boundary it lies, if any can be seen.
  std::optional<int> face;
};

/// A visible point on a trim curve at which a wrong trim test shows most: the surface goes on beyond the curve, and
/// would be seen there. Of such points it takes one where the curve bends, near the middle of the picture. Failing
/// that it takes any visible boundary, or the camera's target. Rays decide, so the point depends on no technique, and
/// of the picture only on its width over its height.
Aim aimAtTrim(const Scene& scene, const Camera& camera, double aspect);

}  // namespace trimlab
