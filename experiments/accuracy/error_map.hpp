// Pictures of where a technique is wrong.
#pragma once

#include "experiments/accuracy/accuracy.hpp"

namespace trimlab {

/// The picture made pale, with shifted pixels in blue and wrong ones in red.
Picture errorMap(const Picture& picture, const std::vector<PixelVerdict>& verdicts);

/// The lower left corner of the window of that size in which the weights add up to the most.
glm::ivec2 heaviestWindow(const std::vector<int>& weights, const glm::ivec2& size, const glm::ivec2& window);

/// The colours of a part of the picture.
Picture crop(const Picture& picture, const glm::ivec2& corner, const glm::ivec2& size);

}  // namespace trimlab
