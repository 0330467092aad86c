#pragma once

#include <cmath>

#include "core/raycast/sight.hpp"

namespace trimlab {

/// What a picture says of one pixel: this face at this depth, or nothing. A distance in space is given in pixels, at
/// the size that a pixel has at that depth, and leaves out what a depth buffer of floats cannot resolve.
class Answer {
 public:
  Answer(const Sight& sight, const glm::dvec2& at, int face, double atDepth)
      : place(at), placement(face), depth(atDepth), point_(sight.pointAt(at, atDepth)) {
    const View& view = sight.view();
    constexpr double floatShare = 4e-7;
    pixelsPerUnit_ = view.magnification(depth);
    depthResolution_ = floatShare * (view.orthographic ? view.farDepth - view.nearDepth : depth);
    towardsEye_ = view.orthographic ? glm::dvec3(0, 0, 1) : -point_ / depth;
  }

  bool isBackground() const { return placement == RayHit::miss; }

  /// How far the point that was drawn lies from a tangent plane of its face, in eye space.
  double offPlane(const glm::dvec3& point, const glm::dvec3& normal) const {
    const double unresolved = depthResolution_ * std::abs(glm::dot(normal, towardsEye_));
    return std::max(std::abs(glm::dot(normal, point_ - point)) - unresolved, 0.0) * pixelsPerUnit_;
  }

  /// How far it lies behind something at `otherDepth`, which for a ray that hits nothing is that of `RayHit{}`.
  double behind(double otherDepth) const {
    if (isBackground()) return otherDepth < RayHit().depth ? unknown : 0;
    return std::max(depth - otherDepth - depthResolution_, 0.0) * pixelsPerUnit_;
  }

  /// Greater than any distance.
  static constexpr double unknown = 1e30;

  glm::dvec2 place;
  int placement;
  double depth;

 private:
  glm::dvec3 point_;
  glm::dvec3 towardsEye_;
  double pixelsPerUnit_;
  double depthResolution_;
};

}  // namespace trimlab
