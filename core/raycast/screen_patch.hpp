// Finds where the rays of many pixels meet one Bézier patch. The patch is halved, and each half keeps the pixels that
// its control points can cover, until it maps one-to-one onto the screen. Newton's method then cannot miss a root.
#pragma once

#include <functional>
#include <span>

#include "core/nurbs/surface.hpp"
#include "core/scene/camera.hpp"

namespace trimlab {

/// A rational Bézier patch in homogeneous screen coordinates: a point's pixel is (x, y) / z. Pixels count from the
/// middle of the picture.
class ScreenPatch {
 public:
  using Hit = std::function<void(const glm::dvec2& pixel, const glm::dvec2& uv)>;

  ScreenPatch(const Surface& bezier, const glm::dmat3& linear, const glm::dvec3& offset, const View& view);

  /// Everything if the patch reaches behind the eye, and nothing if it lies wholly there.
  Box2 pixelBounds() const;
  /// Calls `hit` for every meeting of the patch with the ray of one of `pixels`, which it reorders.
  void intersect(std::span<glm::dvec2> pixels, const Hit& hit, int depth = 0) const;

 private:
  struct Projection;

  std::array<ScreenPatch, 2> halves(int axis) const;
  void intersectNearEye(std::span<glm::dvec2> pixels, const Hit& hit, int depth) const;
  void solve(const glm::dvec2& pixel, glm::dvec2 guess, const Hit& hit) const;

  glm::ivec2 degrees_{0};
  Box2 domain_;
  std::vector<glm::dvec3> points_;
};

}  // namespace trimlab
