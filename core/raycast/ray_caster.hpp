// The exact reference: rays against the true surfaces, in double precision.
#pragma once

#include "core/raycast/sight.hpp"

namespace trimlab {

struct RayLayer {
  glm::ivec2 pixel;
  RayHit hit;
};

/// Keeps what it has prepared for a face until that face changes.
class RayCaster {
 public:
  Sight look(const Scene& scene, const View& view);
  /// `castPixels` in a new `Sight`.
  std::vector<RayHit> cast(const Scene& scene, const View& view);
  /// Every hit of the ray through each pixel's centre, in no order. Those that are tied are moved a hair apart.
  std::vector<RayLayer> castThrough(const Scene& scene, const View& view);

 private:
  FaceTracker tracker_;
  std::vector<std::shared_ptr<const CastableFace>> faces_;
};

/// The nearest hit at each pixel's centre, with rows from the bottom up. Uses all cores.
std::vector<RayHit> castPixels(const Sight& sight);

}  // namespace trimlab
