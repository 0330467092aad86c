// A triangle as the blocks draw it.
#pragma once

#include "cuda/raster/bins.hpp"
#include "cuda/raster/projection.hpp"

namespace trimlab::raster {

/// A value that is affine in the picture.
struct Ramp {
  /// At the triangle's first corner.
  float start;
  float alongX;
  float alongY;

  /// At that many pixels from the first corner. Vectors work it out in the same order, and so round alike.
  TRIMLAB_HOST_DEVICE float at(const glm::vec2& offset) const {
    return start + (alongX * offset.x + alongY * offset.y);
  }
};

/// The function of one side, in whole pixels from some sample. It is not negative for the samples that are inside.
struct EdgeFunction {
  int start;
  int alongX;
  int alongY;

  /// A sample on the side itself is inside only if the side is a left or a bottom one. So of two triangles that share
  /// the side, exactly one has it. All points are in subpixels.
  TRIMLAB_HOST_DEVICE static std::int64_t valueAt(const glm::ivec2& from, const glm::ivec2& to,
                                                  const glm::ivec2& sample) {
    const glm::ivec2 inwards(from.y - to.y, to.x - from.x), offset = sample - from;
    const bool ownsSide = inwards.x > 0 || (inwards.x == 0 && inwards.y > 0);
    return (std::int64_t{inwards.x} * offset.x + std::int64_t{inwards.y} * offset.y - (ownsSide ? 0 : 1)) >>
           subpixelBits;
  }

  TRIMLAB_HOST_DEVICE static EdgeFunction of(const glm::ivec2& from, const glm::ivec2& to, const glm::ivec2& sample) {
    // No block is large enough to change the sign of a value beyond this.
    constexpr std::int64_t most = 1 << 30;
    return {static_cast<int>(glm::clamp(valueAt(from, to, sample), -most, most)), from.y - to.y, to.x - from.x};
  }

  /// Over the samples up to `reach` pixels further on.
  TRIMLAB_HOST_DEVICE int greatest(const glm::ivec2& reach) const {
    return start + glm::max(alongX, 0) * reach.x + glm::max(alongY, 0) * reach.y;
  }
};

/// The pixels with a sample in the box of three corners. Samples lie up to `spread` subpixels off the centres.
TRIMLAB_HOST_DEVICE inline PixelRange pixelsUnder(const std::array<glm::ivec2, 3>& corners, int spread) {
  const glm::ivec2 least = glm::min(glm::min(corners[0], corners[1]), corners[2]) - spread;
  const glm::ivec2 most = glm::max(glm::max(corners[0], corners[1]), corners[2]) + spread;
  return {(least + (subpixels / 2 - 1)) >> subpixelBits, (most - subpixels / 2) >> subpixelBits};
}

/// The centre of a pixel, in subpixels.
TRIMLAB_HOST_DEVICE inline glm::ivec2 centreOf(const glm::ivec2& pixel) { return pixel * subpixels + subpixels / 2; }

struct ScreenTriangle {
  static constexpr int noTile = -1;

  /// Anticlockwise, in subpixels.
  std::array<glm::ivec2, 3> corners;
  Ramp nearness;
  /// That of the nearest corner. In a sliver, rounding can take the ramp far beyond it.
  float nearest;
  /// Its tile if it needs the trim test.
  int tile;
  int placement;
  /// The face's own, and the lit one. The second is 0 unless it is the same all over.
  std::uint32_t colour;
  std::uint32_t evenColour;
  /// Both are divided by w. The normal is on the viewer's side.
  std::array<Ramp, 2> local;
  std::array<Ramp, 3> normal;

  TRIMLAB_HOST_DEVICE EdgeFunction side(int index, const glm::ivec2& sample) const {
    return EdgeFunction::of(corners[index], corners[index == 2 ? 0 : index + 1], sample);
  }
  /// Where the ramps start, from the sample of pixel (0, 0), which lies `shift` subpixels off that pixel's centre.
  TRIMLAB_HOST_DEVICE glm::vec2 originFor(const glm::ivec2& shift) const {
    return glm::vec2(corners[0] - shift - subpixels / 2) * (1.0F / subpixels);
  }
};

}  // namespace trimlab::raster
