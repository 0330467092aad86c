// Faces that are drawn from small forms. Each is binned whole, and its triangles are too small for vectors to pay.
#pragma once

#include "cuda/kernels/placed_form.hpp"
#include "cuda/raster/screen_triangle.hpp"

namespace trimlab::raster {

struct BinnedForms {
  DeviceSpan<const PlacedForm> forms;
  BinLists lists;

  /// Calls `visit(form, pixels)` for each form that reaches a block, with the block's pixels that it can touch. Near
  /// ones mostly come first.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachIn(const BlockGrid& grid, const PixelRange& block, const Visit& visit) const {
    lists.forEach(grid, grid.binAt(block.first), [&](int index) {
      const PixelRange pixels = overlapOf(forms[index].pixels, block);
      if (!isEmpty(pixels)) visit(forms[index], pixels);
    });
  }
};

struct CountFormBins {
  BlockGrid grid;
  DeviceSpan<const PlacedForm> forms;

  TRIMLAB_HOST_DEVICE int operator()(int index) const { return grid.binsUnder(forms[index].pixels); }
};

/// A bin has a list for each slice of the scene's depth. Drawn from front to back, forms of any shape hide each other.
struct BinForms {
  static constexpr int slices = 32;

  BlockGrid grid;
  BinnedForms binned;
  /// The least and the greatest depth of the scene.
  glm::vec2 depths;
  DeviceSpan<const int> firstEntries;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const PlacedForm& form = binned.forms[index];
    if (isEmpty(form.pixels)) return;
    const float share = glm::clamp((form.leastDepth - depths.x) / (depths.y - depths.x + 1e-30F), 0.0F, 0.999F);
    binned.lists.add(grid, static_cast<int>(share * slices), index, firstEntries[index], form.pixels,
                     [](const PixelRange& /*pixels*/) { return true; });
  }
};

/// Whether `holds(pixel)` for all of some pixels.
template <class Holds>
TRIMLAB_HOST_DEVICE bool holdsForAll(const PixelRange& pixels, const Holds& holds) {
  for (glm::ivec2 pixel = pixels.first; pixel.y <= pixels.last.y; ++pixel.y) {
    for (pixel.x = pixels.first.x; pixel.x <= pixels.last.x; ++pixel.x) {
      if (!holds(pixel)) return false;
    }
  }
  return true;
}

/// Walks the samples that the triangles of one form cover.
class FormScanner {
 public:
  TRIMLAB_HOST_DEVICE FormScanner(const glsl::FrameRecord& frame, const PlacedForm& form, const PixelRange& pixels)
      : projection_{frame}, form_(form), pixels_(pixels) {}

  /// Calls `visit(pixel, nearness, colourOf)` for each. `colourOf()` lights the sample.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachSample(const Visit& visit) const {
    const glm::ivec2 side = form_.form.side;
    // The row below, which is overwritten by the next as the cells between them are drawn.
    std::array<ScreenVertex, SmallForm::mostSide> row;
    for (int column = 0; column < side.x; ++column) row[column] = projected(column);
    for (int above = side.x; above < side.x * side.y; above += side.x) {
      ScreenVertex lowerLeft = row[0];
      row[0] = projected(above);
      for (int column = 1; column < side.x; ++column) {
        const int last = above + column, first = last - side.x - 1;
        const ScreenVertex lowerRight = row[column];
        row[column] = projected(last);
        scan({lowerLeft, lowerRight, row[column]}, {first, first + 1, last}, visit);
        scan({lowerLeft, row[column], row[column - 1]}, {first, last, last - 1}, visit);
        lowerLeft = lowerRight;
      }
    }
  }

 private:
  TRIMLAB_HOST_DEVICE ScreenVertex projected(int vertex) const {
    return ScreenVertex::of(projection_, form_.positionOf(vertex));
  }

  template <class Visit>
  TRIMLAB_HOST_DEVICE void scan(const std::array<ScreenVertex, 3>& corners, const glm::ivec3& vertices,
                                const Visit& visit) const {
    const glm::ivec2 a = corners[0].place, b = corners[1].place, c = corners[2].place;
    const std::int64_t area = areaOf({a, b, c});
    const bool showsOutside = (area > 0) == (form_.outside > 0);
    if (area == 0 || (form_.hidesBack && !showsOutside)) return;
    const PixelRange range = overlapOf(pixelsUnder({a, b, c}, 0), pixels_);
    for (glm::ivec2 pixel = range.first; pixel.y <= range.last.y; ++pixel.y) {
      for (pixel.x = range.first.x; pixel.x <= range.last.x; ++pixel.x) {
        const auto across = [&](const glm::ivec2& from, const glm::ivec2& to) {
          return EdgeFunction::exactAt(area > 0 ? from : to, area > 0 ? to : from, centreOf(pixel));
        };
        const std::int64_t first = across(b, c), second = across(c, a), third = across(a, b);
        if ((first | second | third) < 0) continue;
        // The face is too small for perspective to show within it.
        const glm::vec2 weights = glm::vec2(second, third) / glm::abs(static_cast<float>(area));
        const auto blend = [&](const auto& x, const auto& y, const auto& z) {
          return x + (y - x) * weights.x + (z - x) * weights.y;
        };
        const FormVertex* source = form_.form.vertices;
        if (form_.cover.isVoidAt(blend(source[vertices.x].uv, source[vertices.y].uv, source[vertices.z].uv))) continue;
        visit(pixel, blend(corners[0].nearness, corners[1].nearness, corners[2].nearness), [&] {
          const glm::vec3 normal =
              form_.linear * blend(source[vertices.x].normal, source[vertices.y].normal, source[vertices.z].normal);
          const float scale = showsOutside ? form_.normalScale : -form_.normalScale;
          return glsl::packColour(glsl::shade(form_.colour, glm::normalize(normal * scale + 1e-6F)));
        });
      }
    }
  }

  Projection projection_;
  const PlacedForm& form_;
  PixelRange pixels_;
};

}  // namespace trimlab::raster
