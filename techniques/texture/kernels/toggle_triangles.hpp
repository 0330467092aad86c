// Draws triangle fans into an atlas whose words each hold 32 texels of one row.
#pragma once

#include "cuda/raster/draw_blocks.hpp"

namespace trimlab::techniques::texture {

struct AtlasBits {
  DeviceSpan<std::uint32_t> words;
  /// A multiple of 32.
  int side;

  TRIMLAB_HOST_DEVICE std::uint32_t& wordAt(const glm::ivec2& texel, int plane) const {
    return words[(plane * side + texel.y) * (side / 32) + texel.x / 32];
  }
};

/// Some rows of one triangle.
struct TriangleRows {
  /// Anticlockwise, in the rasteriser's subpixels.
  std::array<glm::ivec2, 3> corners;
  int plane;
  PixelRange texels;
};

/// The rasteriser's fill rule gives a texel on a side that two triangles share to one of them.
struct ToggleTriangles {
  DeviceSpan<const TriangleRows> parts;
  AtlasBits atlas;
  /// It clears the texels, in place of toggling them.
  bool clears;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const TriangleRows part = parts[index];
    for (int y = part.texels.first.y; y <= part.texels.last.y; ++y) {
      const auto [first, last] = spanOf(part, y);
      for (int word = first / 32; first <= last && word <= last / 32; ++word) {
        const std::uint32_t bits = ~0U << glm::max(first - 32 * word, 0) & ~0U >> glm::max(32 * word + 31 - last, 0);
        std::uint32_t& target = atlas.wordAt({32 * word, y}, part.plane);
        if (clears) {
          clearAtomically(target, bits);
        } else {
          toggleAtomically(target, bits);
        }
      }
    }
  }

  /// The first and the last texel of a row whose centres are in the triangle.
  TRIMLAB_HOST_DEVICE static std::array<int, 2> spanOf(const TriangleRows& part, int y) {
    std::int64_t first = part.texels.first.x, last = part.texels.last.x;
    for (int side = 0; side < 3; ++side) {
      const glm::ivec2 from = part.corners[side], to = part.corners[side == 2 ? 0 : side + 1];
      const std::int64_t start = raster::EdgeFunction::valueAt(from, to, raster::centreOf({0, y})),
                         rate = from.y - to.y;
      if (rate > 0 && start < 0) first = glm::max(first, (rate - 1 - start) / rate);
      if (rate < 0 && start >= 0) last = glm::min(last, start / -rate);
      if (rate <= 0 && start < 0) last = -1;
    }
    return {static_cast<int>(glm::min(first, last + 1)), static_cast<int>(last)};
  }
};

}  // namespace trimlab::techniques::texture
