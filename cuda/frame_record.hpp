#pragma once

#include "cuda/portable/glsl.hpp"
#include "cuda/rasteriser.hpp"

namespace trimlab {

inline glsl::FrameRecord frameRecordFor(const PictureRequest& request) {
  const View& view = request.view;
  return {.projection = view.projection(),
          .section = view.section(),
          .size = view.size,
          .focalPixels = static_cast<float>(view.focalPixels),
          .tolerancePixels = static_cast<float>(request.tolerancePixels),
          .perspective = view.orthographic ? 0.0F : 1.0F,
          .opacity = static_cast<float>(request.opacity),
          .nearDepth = static_cast<float>(view.nearDepth)};
}

}  // namespace trimlab
