#pragma once

#include <glm/glm.hpp>
#include <glm/gtc/type_precision.hpp>
#include <string>
#include <vector>

namespace trimlab {

/// What a frame drew. Rows run from the bottom up. A layer that was not asked for is empty.
struct Picture {
  static constexpr int noFace = -1;

  glm::ivec2 size{0};
  /// sRGB and opacity.
  std::vector<glm::u8vec4> colours;
  /// Along the view axis in millimetres; 0 for the background.
  std::vector<float> depths;
  /// Indices into `Scene::placements`. The caps of a section come after them.
  std::vector<int> faces;
  /// What `depths` lack of the distance from the camera; see `View::depthOffset`.
  double depthOffset = 0;

  std::size_t pixelCount() const { return static_cast<std::size_t>(size.x) * size.y; }
  std::size_t indexOf(int x, int y) const { return static_cast<std::size_t>(y) * size.x + x; }
};

/// Rasterisers keep their colours multiplied by the opacity.
void divideByOpacity(Picture& picture);

std::string encodePng(const Picture& picture);
/// The depths as a one-channel PFM.
std::string encodePfm(const Picture& picture);

}  // namespace trimlab
