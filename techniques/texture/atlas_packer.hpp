#pragma once

#include <array>
#include <glm/glm.hpp>
#include <map>
#include <optional>
#include <vector>

namespace trimlab::techniques::texture {

/// A rectangle of one bit plane of an atlas.
struct AtlasSlot {
  glm::ivec2 corner;
  glm::ivec2 size;
  int plane;
};

/// Packs rectangles onto shelves of equal height, in a square atlas of 32 planes. It suits sizes that often recur.
class AtlasPacker {
 public:
  static constexpr int planes = 32;

  explicit AtlasPacker(int side = 0) : side_(side) {}

  int side() const { return side_; }

  std::optional<AtlasSlot> take(const glm::ivec2& size) {
    if (size.x > side_ || size.y > side_) return std::nullopt;
    if (const auto old = released_.extract({size.x, size.y})) return old.mapped();
    std::vector<AtlasSlot>& shelves = shelves_[size.y];
    for (AtlasSlot& rest : shelves) {
      if (rest.size.x < size.x) continue;
      rest.corner.x += size.x;
      rest.size.x -= size.x;
      return AtlasSlot{rest.corner - glm::ivec2(size.x, 0), size, rest.plane};
    }
    for (int plane = 0; plane < planes; ++plane) {
      if (heights_[plane] + size.y > side_) continue;
      shelves.push_back({{0, heights_[plane]}, {side_, size.y}, plane});
      heights_[plane] += size.y;
      return take(size);
    }
    return std::nullopt;
  }

  /// Keeps the slot for another of the same size.
  void release(const AtlasSlot& slot) { released_.emplace(std::pair(slot.size.x, slot.size.y), slot); }

 private:
  int side_;
  std::array<int, planes> heights_{};
  /// By height, the free rest of each shelf.
  std::map<int, std::vector<AtlasSlot>> shelves_;
  std::multimap<std::pair<int, int>, AtlasSlot> released_;
};

}  // namespace trimlab::techniques::texture
