// The pixels along boundaries and silhouettes, each with its distance from the line, for `shaders/aa/edges.comp`.
#pragma once

#include "cuda/kernels/boundary.hpp"

namespace trimlab {
namespace glsl {
using glm::uint;
#include "cuda/kernels/edge_pixel.inc"
}  // namespace glsl
using glsl::EdgePixel;
static_assert(sizeof(EdgePixel) == 32);

/// One line as the picture shows it. Its axes are swapped if need be, so that it runs mostly along x.
class PictureLine {
 public:
  /// `halfWidth` is that of a dark edge in pixels, or 0.
  TRIMLAB_HOST_DEVICE PictureLine(const View& view, const LineVertex& from, const LineVertex& to, float halfWidth)
      : from_(from), to_(to), orthographic_(view.orthographic) {
    glm::vec3 a = from.position, b = to.position;
    if (!clip({0, 0, -1, -view.nearDepth}, a, b) || !clip(view.section(), a, b)) return;
    const glm::vec2 size(view.size);
    const glm::vec2 start = pixelOf(view, a), end = pixelOf(view, b);
    span_ = glm::distance(start, end);
    if (!(span_ > 1e-3F)) return;
    const glm::vec2 along = (end - start) / span_;
    const glm::vec3 normal = unpackNormal(from.normal) + unpackNormal(to.normal);
    showsBack_ = (orthographic_ ? normal.z : -glm::dot(normal, a + b)) < 0;
    inwards_ = glm::vec2(-along.y, along.x) * (showsBack_ ? -1.0F : 1.0F);
    depths_ = {-a.z, -b.z};
    x_ = glm::abs(along.y) > glm::abs(along.x) ? 1 : 0;
    start_ = {start[x_], start[1 - x_]};
    along_ = {along[x_], along[1 - x_]};
    slope_ = along_.y / along_.x;
    reach_ = 0.5F + 0.5F * glm::abs(slope_) + halfWidth / glm::abs(along_.x);
    rows_ = size[1 - x_];
    firstColumn_ = wholeWithin(glm::min(start[x_], end[x_]), size[x_]);
    pastColumn_ = wholeWithin(glm::max(start[x_], end[x_]) + 1, size[x_]);
  }

  TRIMLAB_HOST_DEVICE int pixelCount() const {
    int count = 0;
    for (int column = firstColumn_; column < pastColumn_; ++column)
      count += rowAt(column, reach_) - rowAt(column, -reach_);
    return count;
  }

  TRIMLAB_HOST_DEVICE void writePixels(DeviceSpan<EdgePixel> pixels) const {
    const std::uint32_t facts =
        from_.placement | (showsBack_ ? glsl::showsBackBit : 0) | (span_ <= 2.5F ? glsl::shortLineBit : 0);
    const glm::vec2 inwards(inwards_[x_], inwards_[1 - x_]);
    const std::uint32_t packedInwards = packPair(inwards_);
    const glm::vec2 forwards = along_ / span_;
    int next = 0;
    for (int column = firstColumn_; column < pastColumn_; ++column) {
      for (int row = rowAt(column, -reach_), past = rowAt(column, reach_); row < past; ++row) {
        const glm::vec2 offset = glm::vec2(column, row) + 0.5F - start_;
        float share = glm::clamp(glm::dot(offset, forwards), 0.0F, 1.0F);
        if (!orthographic_) share = share * depths_.x / glm::mix(depths_.y, depths_.x, share);
        pixels[next++] = {static_cast<std::uint32_t>(column << 16 * x_ | row << 16 * (1 - x_)),
                          glm::mix(depths_.x, depths_.y, share),
                          packPair({glm::dot(offset, inwards) / 2, share}),
                          packedInwards,
                          from_.normal,
                          to_.normal,
                          from_.colour,
                          facts};
      }
    }
  }

 private:
  /// Keeps the part on the positive side of a plane.
  TRIMLAB_HOST_DEVICE static bool clip(const glm::vec4& plane, glm::vec3& a, glm::vec3& b) {
    const float sideA = glm::dot(plane, glm::vec4(a, 1)), sideB = glm::dot(plane, glm::vec4(b, 1));
    if (sideA < 0 && sideB < 0) return false;
    if (sideA < 0 || sideB < 0) (sideA < 0 ? a : b) = glm::mix(a, b, sideA / (sideA - sideB));
    return true;
  }

  /// For `unpackSnorm2x16`.
  TRIMLAB_HOST_DEVICE static std::uint32_t packPair(const glm::vec2& pair) {
    const glm::ivec2 steps(pair * 32767.0F);
    return static_cast<std::uint32_t>(steps.y) << 16 | (steps.x & 0xFFFF);
  }

  TRIMLAB_HOST_DEVICE static glm::vec2 pixelOf(const View& view, const glm::vec3& point) {
    return glm::vec2(point) * static_cast<float>(view.magnification(-point.z)) + glm::vec2(view.size) / 2.0F;
  }

  TRIMLAB_HOST_DEVICE static int wholeWithin(float place, float limit) {
    return static_cast<int>(glm::clamp(place, 0.0F, limit));
  }

  /// The first row whose centre is more than `height` above the line.
  TRIMLAB_HOST_DEVICE int rowAt(int column, float height) const {
    return wholeWithin(start_.y + (static_cast<float>(column) + 0.5F - start_.x) * slope_ + height + 0.5F, rows_);
  }

  const LineVertex& from_;
  const LineVertex& to_;
  bool orthographic_;
  bool showsBack_ = false;
  /// In the picture's own axes.
  glm::vec2 inwards_{0};
  /// The picture's axis that serves as x.
  int x_ = 0;
  glm::vec2 start_{0}, along_{0}, depths_{0};
  float span_ = 0, slope_ = 0, rows_ = 0;
  /// It touches the pixels whose centres are this near along y.
  float reach_ = 0;
  int firstColumn_ = 0, pastColumn_ = 0;
};

/// A plan's boundary lines, and after them its silhouettes.
struct PictureLines {
  View view;
  float darkHalfWidth;
  DeviceSpan<const LineVertex> vertices;
  DeviceSpan<const glm::ivec2> boundary;
  int boundaryCount;
  /// Two for each line.
  DeviceSpan<const LineVertex> silhouettes;

  TRIMLAB_HOST_DEVICE PictureLine operator[](int index) const {
    if (index < boundaryCount) return {view, vertices[boundary[index].x], vertices[boundary[index].y], darkHalfWidth};
    const int first = 2 * (index - boundaryCount);
    return {view, silhouettes[first], silhouettes[first + 1], 0};
  }
};

struct CountEdgePixels {
  PictureLines lines;
  DeviceSpan<int> counts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const { counts[index] = lines[index].pixelCount(); }
};

struct WriteEdgePixels {
  PictureLines lines;
  DeviceSpan<const int> offsets;
  DeviceSpan<EdgePixel> pixels;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index] < offsets[index + 1]) lines[index].writePixels(pixels.from(offsets[index]));
  }
};

}  // namespace trimlab
