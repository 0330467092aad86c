#pragma once

#include <memory>

#include "core/layers/face_locator.hpp"
#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Those of a scene's faces. Each is made when it is first asked for, on any thread, and is kept until the scene
/// changes.
class FaceLocators {
 public:
  /// Call it before the others, which are about this scene, while it lasts unchanged.
  void follow(const Scene& scene);
  const FaceLocator& operator[](int face) const;
  /// Those of the instance whose faces' boxes touch this one, in the space of its part. They may be hidden.
  std::vector<int> placementsTouching(int instance, const Box3& box) const;

 private:
  template <class Value>
  struct Lazy {
    std::once_flag once;
    std::unique_ptr<const Value> value;
  };

  const Scene* scene_ = nullptr;
  /// The scene's identity and revision.
  std::pair<Revision, Revision> version_;
  mutable std::vector<Lazy<FaceLocator>> locators_;
  /// For each part.
  mutable std::vector<Lazy<BoxTree>> faceBoxes_;
};

/// The way between eye space and the space of one instance's part.
class PartSpace {
 public:
  PartSpace(const Scene& scene, const View& view, int instance)
      : view_(&view),
        instance_(instance),
        eyeFromPart_(Pose::of(scene.model().instances[instance].modelFromPart).seenIn(view)),
        partFromEye_(glm::inverse(eyeFromPart_.linear)) {}

  int instance() const { return instance_; }
  glm::dvec3 fromEye(const glm::dvec3& point) const { return partFromEye_ * (point - eyeFromPart_.offset); }
  glm::dvec3 toEye(const glm::dvec3& point) const { return eyeFromPart_(point); }
  /// It is not of unit length.
  glm::dvec3 normalToEye(const glm::dvec3& normal) const { return normal * partFromEye_; }
  /// For a point at that depth that is so many pixels from its face.
  FaceLocator::Leeway leewayAt(double depth, double pixels) const {
    constexpr double precisionPixels = 0.01;
    const double pixelSize = 1 / (eyeFromPart_.scale * view_->magnification(depth));
    return {pixels * pixelSize, precisionPixels * pixelSize};
  }

 private:
  const View* view_;
  int instance_;
  Pose eyeFromPart_;
  glm::dmat3 partFromEye_;
};

}  // namespace trimlab
