#include "experiments/accuracy/error_map.hpp"

namespace trimlab {

Picture errorMap(const Picture& picture, const std::vector<PixelVerdict>& verdicts) {
  Picture map{picture.size, picture.colours, {}, {}};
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
