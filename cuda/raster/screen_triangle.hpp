// A triangle as the blocks draw it.
#pragma once

#include "cuda/raster/bins.hpp"
#include "cuda/raster/projection.hpp"

namespace trimlab::raster {

struct ScreenVertex {
  /// In subpixels.
  glm::ivec2 place;
  float nearness;
  /// See `Projection::outcodeOf`. The rest has a meaning only if this is 0.
  int outcode;

  TRIMLAB_HOST_DEVICE static ScreenVertex of(const Projection& projection, const glm::vec3& position) {
    const float nearness = projection.nearnessOf(position);
    const glm::vec2 place = projection.fromMiddle(position, nearness) * static_cast<float>(subpixels) + 0.5F;
    return {glm::ivec2(floorOf(place.x), floorOf(place.y)) + glm::ivec2(projection.frame.size) * (subpixels / 2),
            nearness, 0};
  }
};

/// Twice a triangle's area, which is positive if it runs anticlockwise.
TRIMLAB_HOST_DEVICE inline std::int64_t areaOf(const std::array<glm::ivec2, 3>& corners) {
  const glm::ivec2 a = corners[1] - corners[0], b = corners[2] - corners[0];
  return std::int64_t{a.x} * b.y - std::int64_t{a.y} * b.x;
}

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
  TRIMLAB_HOST_DEVICE static std::int64_t exactAt(const glm::ivec2& from, const glm::ivec2& to,
                                                  const glm::ivec2& sample) {
    const bool ownsSide = from.y > to.y || (from.y == to.y && to.x > from.x);
    return areaOf({from, to, sample}) - (ownsSide ? 0 : 1);
  }
  /// The same, in units that grow by `alongX` from one pixel to the next.
  TRIMLAB_HOST_DEVICE static std::int64_t valueAt(const glm::ivec2& from, const glm::ivec2& to,
                                                  const glm::ivec2& sample) {
    return exactAt(from, to, sample) >> subpixelBits;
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
  int tile;
  bool needsTest;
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
  /// About how its normal changes from one pixel to the next.
  TRIMLAB_HOST_DEVICE glsl::Turn turn() const {
    if (evenColour != 0) return {};
    return {{normal[0].alongX, normal[1].alongX, normal[2].alongX},
            {normal[0].alongY, normal[1].alongY, normal[2].alongY}};
  }
  /// Where the ramps start, from the sample of pixel (0, 0), which lies `shift` subpixels off that pixel's centre.
  TRIMLAB_HOST_DEVICE glm::vec2 originFor(const glm::ivec2& shift) const {
    return glm::vec2(corners[0] - shift - subpixels / 2) * (1.0F / subpixels);
  }
};

}  // namespace trimlab::raster
