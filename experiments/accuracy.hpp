#pragma once

#include "core/io/picture.hpp"
#include "core/scene/camera.hpp"

namespace trimlab {

enum class PixelVerdict : std::uint8_t {
  /// It shows the reference's face.
  same,
  /// It does not, but a pixel beside it in the reference explains it.
  shifted,
  /// No pixel beside it in the reference has its face, and its depth is not among theirs.
  wrong
};

/// Both pictures have depths and faces.
std::vector<PixelVerdict> judgePixels(const Picture& picture, const Picture& reference, const View& view);

/// The reference made pale, with shifted pixels in blue and wrong ones in red.
Picture errorMap(const Picture& reference, const std::vector<PixelVerdict>& verdicts);

/// The lower left corner of the window of that size in which the weights add up to the most.
glm::ivec2 heaviestWindow(const std::vector<int>& weights, const glm::ivec2& size, const glm::ivec2& window);

/// The colours of a part of the picture.
Picture crop(const Picture& picture, const glm::ivec2& corner, const glm::ivec2& size);

}  // namespace trimlab
