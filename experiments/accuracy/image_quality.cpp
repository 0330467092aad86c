#include "experiments/accuracy/image_quality.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

double similarityAt(const Picture& picture, const Picture& reference, const glm::ivec2& corner,
                    const glm::ivec2& window) {
  const auto lumaOf = [](const glm::u8vec4& colour) { return glm::dot(glm::dvec3(colour), {0.299, 0.587, 0.114}); };
  glm::dvec2 mean(0), square(0);
  double product = 0;
  const double weight = 1.0 / (window.x * window.y);
  for (int i = 0; i < window.x * window.y; ++i) {
    const std::size_t index = picture.indexOf(corner.x + i % window.x, corner.y + i / window.x);
    const glm::dvec2 luma(lumaOf(picture.colours[index]), lumaOf(reference.colours[index]));
    mean += weight * luma;
    square += weight * luma * luma;
    product += weight * luma.x * luma.y;
  }
  constexpr double c1 = 2.55 * 2.55, c2 = 7.65 * 7.65;
  const glm::dvec2 variance = square - mean * mean;
  return (2 * mean.x * mean.y + c1) * (2 * (product - mean.x * mean.y) + c2) /
         ((glm::dot(mean, mean) + c1) * (variance.x + variance.y + c2));
}

}  // namespace

ImageQuality qualityOf(const Picture& picture, const Picture& reference) {
  double squares = 0;
  for (std::size_t i = 0; i < picture.pixelCount(); ++i) {
    const glm::dvec3 error = glm::dvec3(picture.colours[i]) - glm::dvec3(reference.colours[i]);
    squares += glm::dot(error, error);
  }
  const double meanSquare = squares / (3.0 * 255 * 255 * static_cast<double>(picture.pixelCount()));
  const glm::ivec2 window = glm::min(picture.size, 8);
  double similarity = 0;
  int windows = 0;
  for (int y = 0; y + window.y <= picture.size.y; y += 4) {
    for (int x = 0; x + window.x <= picture.size.x; x += 4, ++windows)
      similarity += similarityAt(picture, reference, {x, y}, window);
  }
  return {-10 * std::log10(std::max(meanSquare, 1e-10)), similarity / windows};
}

Picture shrunk(const Picture& fine, int factor) {
  factor = std::min({factor, fine.size.x, fine.size.y});
  Picture picture{fine.size / factor, {}, {}, {}};
  picture.colours.resize(picture.pixelCount());
  forEachInParallel(picture.size.y, [&](int y) {
    for (int x = 0; x < picture.size.x; ++x) {
      glm::ivec4 sum(factor * factor / 2);
      for (int j = 0; j < factor; ++j) {
        for (int i = 0; i < factor; ++i) sum += glm::ivec4(fine.colours[fine.indexOf(x * factor + i, y * factor + j)]);
      }
      picture.colours[picture.indexOf(x, y)] = sum / (factor * factor);
    }
  });
  return picture;
}

}  // namespace trimlab
