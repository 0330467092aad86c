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

/// The pixels within `reach` of the box of a form's line, whose ends are in eye space.
TRIMLAB_HOST_DEVICE inline PixelRange pixelsNear(const glsl::FrameRecord& frame, const glm::vec3& from,
                                                 const glm::vec3& to, float reach) {
  const Projection projection{frame};
  const glm::vec2 a = projection.fromMiddle(from, projection.nearnessOf(from));
  const glm::vec2 b = projection.fromMiddle(to, projection.nearnessOf(to));
  // More than any rounding.
  reach += 0.01F;
  return {glm::floor(glm::min(a, b) + frame.size / 2.0F - reach),
          glm::floor(glm::max(a, b) + frame.size / 2.0F + reach)};
}

/// Whether a form's line of one pixel's width can touch any of some pixels.
struct NearPixels {
  const glsl::FrameRecord& frame;
  const PixelRange& pixels;

  TRIMLAB_HOST_DEVICE bool operator()(const glm::vec3& from, const glm::vec3& to) const {
    return !isEmpty(overlapOf(pixelsNear(frame, from, to, 0), pixels));
  }
};

/// A point of one of a form's triangles. Most are hidden, so nothing is worked out before it is asked for.
struct FormSample {
  const PlacedForm& form;
  const glm::ivec3& vertices;
  /// They are in proportion to its barycentric coordinates in space.
  glm::vec3 weights;
  bool showsOutside;

  TRIMLAB_HOST_DEVICE bool isOnFace() const {
    if (form.cover.rows == nullptr) return true;
    const glm::vec2 sum =
        form.uvOf(vertices.x) * weights.x + form.uvOf(vertices.y) * weights.y + form.uvOf(vertices.z) * weights.z;
    return form.holds(sum * (1 / (weights.x + weights.y + weights.z)));
  }
  /// In eye space, on the side that shows. Its length is about 1.
  TRIMLAB_HOST_DEVICE glm::vec3 normal() const {
    glm::vec3 sum(0);
    for (int corner = 0; corner < 3; ++corner)
      sum += glm::vec3(form.form.vertices[vertices[corner]].normal) * weights[corner];
    return form.linear * (sum / (weights.x + weights.y + weights.z)) *
           (showsOutside ? form.normalScale : -form.normalScale);
  }
};

/// Walks the samples that the triangles of one form cover.
class FormScanner {
 public:
  TRIMLAB_HOST_DEVICE FormScanner(const glsl::FrameRecord& frame, const PlacedForm& form, const PixelRange& pixels)
      : projection_{frame}, form_(form), pixels_(pixels) {}

  /// Calls `visit(pixel, nearness, sample)` for each, before it is trimmed.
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
    if (isEmpty(range)) return;
    const std::int64_t turn = area > 0 ? 1 : -1;
    const auto across = [&](const glm::ivec2& from, const glm::ivec2& to) {
      return EdgeFunction::exactAt(area > 0 ? from : to, area > 0 ? to : from, centreOf(range.first));
    };
    const glm::i64vec3 alongX = glm::i64vec3(b.y - c.y, c.y - a.y, a.y - b.y) * (turn * subpixels);
    const glm::i64vec3 alongY = glm::i64vec3(c.x - b.x, a.x - c.x, b.x - a.x) * (turn * subpixels);
    const glm::vec3 nearness(corners[0].nearness, corners[1].nearness, corners[2].nearness);
    const float perArea = 1 / glm::abs(static_cast<float>(area));
    glm::i64vec3 start(across(b, c), across(c, a), across(a, b));
    for (glm::ivec2 pixel = range.first; pixel.y <= range.last.y; ++pixel.y, start += alongY) {
      glm::i64vec3 sides = start;
      for (pixel.x = range.first.x; pixel.x <= range.last.x; ++pixel.x, sides += alongX) {
        if ((sides.x | sides.y | sides.z) < 0) continue;
        const float second = static_cast<float>(sides.y) * perArea, third = static_cast<float>(sides.z) * perArea;
        const glm::vec3 weights(1 - second - third, second, third);
        visit(pixel, nearness.x + (nearness.y - nearness.x) * second + (nearness.z - nearness.x) * third,
              FormSample{form_, vertices, projection_.isPerspective() ? weights * nearness : weights, showsOutside});
      }
    }
  }

  Projection projection_;
  const PlacedForm& form_;
  PixelRange pixels_;
};

}  // namespace trimlab::raster
