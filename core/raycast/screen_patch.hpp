// Finds where many rays meet one Bézier patch. The patch is halved, and each half keeps the rays that its control
// points can cover, until it maps one-to-one onto the screen. Newton's method then cannot miss a root.
#pragma once

#include <functional>
#include <span>

#include "core/nurbs/surface.hpp"
#include "core/scene/camera.hpp"

namespace trimlab {

/// A rational Bézier patch in homogeneous screen coordinates. Places are in pixels from the middle of the picture.
class ScreenPatch {
 public:
  /// A place on the screen, and the caller's number for the ray through it.
  struct Spot {
    glm::dvec2 place;
    int ray;
  };
  using Hit = std::function<void(const Spot& spot, const glm::dvec2& uv, double depth)>;

  /// `pose` takes the patch into the eye space of `view`, which must outlive this.
  ScreenPatch(const Surface& bezier, const Pose& pose, const View& view);

  /// Parts that hold all of the patch that is in view. Each lies in front of the eye, and is as a rule not much larger
  /// than the picture, so a ray costs the same at any zoom. The other functions are for these parts.
  std::vector<ScreenPatch> partsInView() const;

  const Box2& domain() const { return domain_; }
  Box2 pixelBounds() const;
  double leastDepth() const;
  /// Calls `hit` for every meeting of the patch with the ray of one of `spots`, which it reorders.
  void intersect(std::span<Spot> spots, const Hit& hit, int halvings = 0) const;

 private:
  struct Projection;

  glm::dvec4 inEye(const glm::dvec4& point) const;
  double depthOf(const glm::dvec4& point) const { return view_->orthographic ? point.w / point.z : point.z / point.w; }
  bool isOutOfView() const;
  bool isInFront() const;
  int longerAxisInSpace() const;
  std::array<ScreenPatch, 2> halves(int axis) const;
  template <class DegreeU, class DegreeV>
  void solve(DegreeU degreeU, DegreeV degreeV, const Projection& projection, const Spot& spot, const Hit& hit) const;

  const View* view_;
  glm::ivec2 degrees_{0};
  Box2 domain_;
  /// A point's place is (x, y) / z. Of its weight and its weighted depth, z is the one that the projection divides by,
  /// and w the other.
  std::vector<glm::dvec4> points_;
};

}  // namespace trimlab
