#pragma once

#include "cuda/portable/glsl.hpp"
#include "cuda/rasteriser.hpp"

namespace trimlab {

inline glsl::FrameRecord frameRecordFor(const PictureRequest& request) {
  const View& view = request.view;
  const double pixel = 1 / view.focalPixels;
  const glm::dvec4 pixelWidth = view.orthographic ? glm::dvec4(4e-7 * (view.farDepth - view.nearDepth), 1e-6, pixel, 0)
                                                  : glm::dvec4(0, std::max(pixel, 1e-6), 0, 0);
  return {.projection = view.projection(),
          .eyeFromModel = glm::mat4(glm::mat3(view.rotation)),
          .section = view.section(),
          .pixelWidth = pixelWidth,
          .paintParameters = request.looks.paintParameters,
          .size = view.size,
          .focalPixels = static_cast<float>(view.focalPixels),
          .tolerancePixels = static_cast<float>(request.tolerancePixels),
          .perspective = view.orthographic ? 0.0F : 1.0F,
          .opacity = static_cast<float>(request.opacity),
          .nearDepth = static_cast<float>(view.nearDepth),
          .firstCap = request.scene.firstCap(),
          .hasCaps = request.hasCaps() ? 1 : 0,
          .paint = request.looks.paint,
          .dashesHidden = request.looks.dashesHidden ? 1 : 0,
          .lineWidth = static_cast<float>(request.looks.lineWidth),
          .pictureScale = static_cast<float>(request.looks.pictureScale)};
}

}  // namespace trimlab
