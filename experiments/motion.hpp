#pragma once

#include "render/renderer.hpp"

namespace trimlab {

/// A small edit that stands for a drag: it moves a trim control point and a surface control point of the face with the
/// most trim curves.
class Wobble {
 public:
  explicit Wobble(const Scene& scene);

  /// As `progress` runs from 0 to 1, the points go out and back.
  void apply(Scene& scene, double progress) const;

 private:
  int id_ = 0;
  Face original_;
};

/// The path that `--motion` names.
class Motion {
 public:
  /// A zoom draws one frame to find an edge that is in view.
  Motion(Renderer& renderer, const Scene& scene, const Settings& settings);

  /// `progress` runs from 0 to 1.
  Camera cameraAt(double progress) const;

 private:
  std::string kind_;
  Camera start_;
  glm::dvec3 focus_{0};
};

/// A point of a trim curve that can be seen near the middle of the picture, or else the camera's target.
glm::dvec3 visibleEdgePoint(Renderer& renderer, const Scene& scene, const Camera& camera, const Settings& settings);

/// Moved towards `focus` until things there are `factor` times as large. The focus keeps its place in the picture.
Camera zoomedTowards(Camera camera, const glm::dvec3& focus, double factor);

}  // namespace trimlab
