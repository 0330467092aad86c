// Lines of one pixel's width, and points: the boundaries that close gaps, dark edges with no smoothing, and the faces
// that are smaller than the tolerance.
#pragma once

#include "cuda/kernels/boundary.hpp"
#include "cuda/raster/bins.hpp"
#include "cuda/raster/projection.hpp"

namespace trimlab::raster {

/// Its axes are swapped if need be, so that it runs mostly towards +x. It then takes one pixel of each column.
struct ScreenLine {
  enum class Kind : std::uint8_t { seam, edge, point };

  glm::vec2 from;
  float length;
  float slope;
  /// Those of its start and of its end, where it closes gaps and where it is dark; see `pullOfLine`.
  glm::vec2 gapNearness;
  glm::vec2 darkNearness;
  /// No dark pixel is nearer than this; see `pullOfEdge`.
  float darkLimit;
  /// Its face's, with the opacity. Few lines show, so it is lit only then; but if `normal` is 0, it is final.
  std::uint32_t colour;
  std::uint32_t normal;
  int placement;
  Kind kind;
  /// The picture's axis that serves as x.
  std::uint8_t major;
  /// That of an edge; see `inkOf`.
  std::uint8_t ink;

  TRIMLAB_HOST_DEVICE std::uint32_t litColour() const {
    if (normal == 0) return colour;
    return glsl::packColour({glm::vec3(glsl::shade(colour, glm::normalize(unpackNormal(normal)))), 0}) |
           (colour & 0xFF000000);
  }

  TRIMLAB_HOST_DEVICE bool isDarkPoint() const {
    return kind == Kind::point && colour == glsl::packColour(glsl::edgeColour());
  }

  /// A box that holds its pixels among `pixels`, for samples up to half a pixel off the centres.
  TRIMLAB_HOST_DEVICE PixelRange boundsWithin(const PixelRange& pixels) const {
    const PixelRange own = swapped(pixels);
    const int first = glm::max(floorOf(from.x - 0.5F), own.first.x);
    const int last = glm::min(floorOf(from.x + length + 0.5F), own.last.x);
    const float a = heightAt(static_cast<float>(first) - from.x), b = heightAt(static_cast<float>(last + 1) - from.x);
    return swapped({{first, glm::max(floorOf(glm::min(a, b) - 0.5F), own.first.y)},
                    {last, glm::min(floorOf(glm::max(a, b) + 0.5F), own.last.y)}});
  }

  /// Calls `visit(pixel, nearness)` for its pixels among `pixels`, whose samples lie `shift` pixels off the centres.
  /// As in OpenGL, those are the pixels whose diamonds it meets.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachPixel(const PixelRange& pixels, const glm::vec2& shift, const glm::vec2& nearness,
                                        const Visit& visit) const {
    const PixelRange own = swapped(pixels);
    const glm::vec2 aside = major == 0 ? shift : glm::vec2(shift.y, shift.x);
    const glm::vec2 start = from - aside, end = start + glm::vec2(length, length * slope);
    const int first = glm::max(floorOf(takesItsPixel(start) ? start.x : start.x + 0.5F), own.first.x);
    const int last = glm::min(floorOf(takesItsPixel(end) ? end.x : end.x - 0.5F), own.last.x);
    const float rate = (nearness.y - nearness.x) / glm::max(length, 1e-3F);
    for (int column = first; column <= last; ++column) {
      const float along = glm::clamp(static_cast<float>(column) + 0.5F - start.x, 0.0F, length);
      const int row = floorOf(start.y + along * slope);
      if (row < own.first.y || row > own.last.y) continue;
      visit(major == 0 ? glm::ivec2(column, row) : glm::ivec2(row, column), nearness.x + rate * along);
    }
  }

 private:
  TRIMLAB_HOST_DEVICE PixelRange swapped(const PixelRange& range) const {
    return major == 0 ? range : PixelRange{{range.first.y, range.first.x}, {range.last.y, range.last.x}};
  }
  TRIMLAB_HOST_DEVICE float heightAt(float along) const { return from.y + glm::clamp(along, 0.0F, length) * slope; }
  TRIMLAB_HOST_DEVICE bool takesItsPixel(const glm::vec2& end) const {
    const glm::vec2 offset = glm::abs(end - glm::floor(end) - 0.5F);
    return kind == Kind::point || offset.x + offset.y < 0.5F;
  }
};

}  // namespace trimlab::raster
