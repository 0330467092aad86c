#pragma once

#include "core/measure/feature.hpp"
#include "render/renderer.hpp"

namespace trimlab {

/// Finds what lies under the pointer. The picture tells which faces are there and what hides what, and the true
/// geometry gives the rest. Pixels count from the picture's lower left corner.
class FeaturePicker {
 public:
  /// A vertex within `reach` pixels, or else an edge, or else the face.
  std::optional<Feature> pick(const Scene& scene, const Renderer& renderer, const glm::dvec2& pixel, double reach);

 private:
  const std::vector<SpaceCurve>& edgesOfPlacement(const Scene& scene, int placement);

  Revision revision_ = 0;
  std::map<int, std::vector<SpaceCurve>> edges_;
};

/// The face that a pixel shows, unless that is a cap.
std::optional<Feature> faceAtPixel(const Scene& scene, const Renderer& renderer, const glm::dvec2& pixel);

}  // namespace trimlab
