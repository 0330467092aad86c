#include "experiments/accuracy.hpp"

namespace trimlab {
namespace {

PixelVerdict judgePixel(const Picture& picture, const Picture& reference, const View& view, const glm::ivec2& pixel) {
  const std::size_t index = picture.indexOf(pixel.x, pixel.y);
  const int face = picture.faces[index];
  const double depth = picture.depths[index];
  const double slack = 1 / view.magnification(depth);
  if (face == reference.faces[index]) return PixelVerdict::same;
  double nearest = 1e300, farthest = -1e300;
  for (int neighbour = 0; neighbour < 9; ++neighbour) {
    const glm::ivec2 at = pixel + glm::ivec2(neighbour % 3, neighbour / 3) - 1;
    // What would explain a pixel on the border may lie beyond it.
    if (at != glm::clamp(at, glm::ivec2(0), picture.size - 1)) return PixelVerdict::shifted;
    const std::size_t other = picture.indexOf(at.x, at.y);
    if (reference.faces[other] == face) return PixelVerdict::shifted;
    const double seen = reference.faces[other] == Picture::noFace ? 1e300 : reference.depths[other];
    nearest = std::min(nearest, seen);
    farthest = std::max(farthest, seen);
  }
  const bool liesBetween = face != Picture::noFace && depth >= nearest - slack && depth <= farthest + slack;
  return liesBetween ? PixelVerdict::shifted : PixelVerdict::wrong;
}

}  // namespace

std::vector<PixelVerdict> judgePixels(const Picture& picture, const Picture& reference, const View& view) {
  std::vector<PixelVerdict> verdicts;
  verdicts.reserve(picture.pixelCount());
  for (int y = 0; y < picture.size.y; ++y) {
    for (int x = 0; x < picture.size.x; ++x) verdicts.push_back(judgePixel(picture, reference, view, {x, y}));
  }
  return verdicts;
}

Picture errorMap(const Picture& reference, const std::vector<PixelVerdict>& verdicts) {
  Picture map{reference.size, reference.colours, {}, {}};
  for (std::size_t i = 0; i < verdicts.size(); ++i) {
    const int grey = 200 + map.colours[i].g * 55 / 255;
    map.colours[i] = {grey, grey, grey, 255};
    if (verdicts[i] == PixelVerdict::shifted) map.colours[i] = {30, 100, 220, 255};
    if (verdicts[i] == PixelVerdict::wrong) map.colours[i] = {225, 25, 25, 255};
  }
  return map;
}

glm::ivec2 heaviestWindow(const std::vector<int>& weights, const glm::ivec2& size, const glm::ivec2& window) {
  const int stride = size.x + 1;
  std::vector<std::int64_t> sums(static_cast<std::size_t>(stride) * (size.y + 1));
  const auto sum = [&](int x, int y) -> std::int64_t& { return sums[static_cast<std::size_t>(y) * stride + x]; };
  glm::ivec2 best = (size - window) / 2;
  std::int64_t most = 0;
  for (int y = 1; y <= size.y; ++y) {
    for (int x = 1; x <= size.x; ++x) {
      sum(x, y) =
          weights[static_cast<std::size_t>(y - 1) * size.x + x - 1] + sum(x - 1, y) + sum(x, y - 1) - sum(x - 1, y - 1);
      const glm::ivec2 corner = glm::ivec2(x, y) - window;
      if (corner.x < 0 || corner.y < 0) continue;
      const std::int64_t weight = sum(x, y) - sum(corner.x, y) - sum(x, corner.y) + sum(corner.x, corner.y);
      if (weight > most) best = corner;
      most = std::max(most, weight);
    }
  }
  return best;
}

Picture crop(const Picture& picture, const glm::ivec2& corner, const glm::ivec2& size) {
  Picture part{size, {}, {}, {}};
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x)
      part.colours.push_back(picture.colours[picture.indexOf(corner.x + x, corner.y + y)]);
  }
  return part;
}

}  // namespace trimlab
