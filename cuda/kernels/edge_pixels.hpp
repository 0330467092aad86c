// The pixels along boundaries and silhouettes, each with its distance from the line, for `shaders/aa/edges.comp`.
#pragma once

#include "cuda/kernels/silhouettes.hpp"
#include "cuda/portable/glsl.hpp"

namespace trimlab {
namespace glsl {
#include "cuda/kernels/edge_pixel.inc"
}  // namespace glsl
using glsl::EdgePixel;
static_assert(sizeof(EdgePixel) == 32);

/// What a line needs of the view. Its vertices are floats already, so floats do at any zoom.
struct PictureView {
  glm::vec2 size;
  glm::vec4 section;
  float focalPixels;
  float nearDepth;
  bool orthographic;

  static PictureView of(const View& view) {
    return {view.size, view.section(), static_cast<float>(view.focalPixels), static_cast<float>(view.nearDepth),
            view.orthographic};
  }
  TRIMLAB_HOST_DEVICE glm::vec2 pixelOf(const glm::vec3& point) const {
    return glm::vec2(point) * (orthographic ? focalPixels : focalPixels / glm::max(-point.z, nearDepth)) + size / 2.0F;
  }
};

/// One line as the picture shows it. Its axes are swapped if need be, so that it runs mostly along x.
class PictureLine {
 public:
  /// `halfWidth` is that of a dark edge in pixels, or 0.
  TRIMLAB_HOST_DEVICE PictureLine(const PictureView& view, const LineVertex& from, const LineVertex& to,
                                  float halfWidth)
      : normals_(from.normal, to.normal),
        colour_(from.colour),
        placement_(from.placement),
        orthographic_(view.orthographic) {
    glm::vec3 a = from.position, b = to.position;
    if (!clip({0, 0, -1, -view.nearDepth}, a, b) || !clip(view.section, a, b)) return;
    const glm::vec2 start = view.pixelOf(a), end = view.pixelOf(b);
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
    if (markOf(from.normal) == glsl::uninkedMark) halfWidth = 0;
    reach_ = 0.5F + 0.5F * glm::abs(slope_) + halfWidth / glm::abs(along_.x);
    rows_ = view.size[1 - x_];
    // A wide line goes on a little past its ends, which fills the corners.
    const float beyond = 0.6F * glm::max(halfWidth - glsl::usualHalfWidth, 0.0F) * glm::abs(along_.x);
    firstColumn_ = wholeWithin(glm::min(start[x_], end[x_]) - beyond, view.size[x_]);
    pastColumn_ = wholeWithin(glm::max(start[x_], end[x_]) + beyond + 1, view.size[x_]);
  }

  TRIMLAB_HOST_DEVICE int columnCount() const { return pastColumn_ - firstColumn_; }

  /// The part of it that has at most `count` columns, after leaving out the first `skipped`.
  TRIMLAB_HOST_DEVICE PictureLine part(int skipped, int count) const {
    PictureLine line = *this;
    line.firstColumn_ += skipped;
    line.pastColumn_ = glm::min(line.firstColumn_ + count, pastColumn_);
    return line;
  }

  TRIMLAB_HOST_DEVICE int pixelCount() const {
    int count = 0;
    for (int column = firstColumn_; column < pastColumn_; ++column)
      count += rowAt(column, reach_) - rowAt(column, -reach_);
    return count;
  }

  /// A box that holds its pixels among `pixels`.
  TRIMLAB_HOST_DEVICE PixelRange boundsWithin(const PixelRange& pixels) const {
    const PixelRange own = swapped(pixels);
    const int first = glm::max(firstColumn_, own.first.x), last = glm::min(pastColumn_ - 1, own.last.x);
    return swapped({{first, glm::max(rowAt(slope_ > 0 ? first : last, -reach_), own.first.y)},
                    {last, glm::min(rowAt(slope_ > 0 ? last : first, reach_) - 1, own.last.y)}});
  }

  /// Calls `visit(pixel, depth, inside, share)` for its pixels among `pixels`. The pixel's centre is `inside` pixels in
  /// from the line, and that share of the way along it.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachPixel(const PixelRange& pixels, const Visit& visit) const {
    const PixelRange own = swapped(pixels);
    const glm::vec2 inwards = x_ == 0 ? inwards_ : glm::vec2(inwards_.y, inwards_.x);
    const glm::vec2 forwards = along_ / span_;
    for (int column = glm::max(firstColumn_, own.first.x); column < glm::min(pastColumn_, own.last.x + 1); ++column) {
      const int past = glm::min(rowAt(column, reach_), own.last.y + 1);
      for (int row = glm::max(rowAt(column, -reach_), own.first.y); row < past; ++row) {
        const glm::vec2 offset = glm::vec2(column, row) + 0.5F - start_;
        const float share = inSpace(glm::dot(offset, forwards));
        visit(x_ == 0 ? glm::ivec2(column, row) : glm::ivec2(row, column), glm::mix(depths_.x, depths_.y, share),
              glm::dot(offset, inwards), share);
      }
    }
  }

  /// A few columns of it. The picture's pixels are grouped alike for all lines.
  struct Stretch {
    PixelRange pixels;
    /// A point of the line in their middle, and how far along the line that is.
    glm::vec2 place;
    float share;
  };

  /// Calls `visit` for each stretch of `length` columns, a power of two, with its pixels among `pixels`.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachStretch(const PixelRange& pixels, int length, const Visit& visit) const {
    const PixelRange own = swapped(pixels);
    for (int first = glm::max(firstColumn_, own.first.x) & -length; first < glm::min(pastColumn_, own.last.x + 1);
         first += length) {
      const float middle =
          static_cast<float>(glm::max(first, firstColumn_) + glm::min(first + length, pastColumn_)) / 2;
      const float along = glm::clamp((middle - start_.x) / along_.x, 0.0F, span_);
      const glm::vec2 place = start_ + along * along_;
      visit(Stretch{swapped({{glm::max(first, own.first.x), own.first.y},
                             {glm::min(first + length - 1, own.last.x), own.last.y}}),
                    x_ == 0 ? place : glm::vec2(place.y, place.x), inSpace(along / span_)});
    }
  }

  /// What all of its pixels have in common; the first three fields are left 0.
  TRIMLAB_HOST_DEVICE EdgePixel common() const {
    const std::uint32_t flags =
        placement_ | (showsBack_ ? glsl::showsBackFlag : 0) | (span_ <= 2.5F ? glsl::shortLineFlag : 0);
    return {0, 0, 0, packPair(inwards_), normals_.x, normals_.y, colour_, flags};
  }
  TRIMLAB_HOST_DEVICE const glm::vec2& inwards() const { return inwards_; }

  TRIMLAB_HOST_DEVICE void writePixels(DeviceSpan<EdgePixel> pixels) const {
    EdgePixel record = common();
    int next = 0;
    forEachPixel({glm::ivec2(0), glm::ivec2(countCeiling)},
                 [&](const glm::ivec2& pixel, float depth, float inside, float share) {
                   record.pixel = pixel.y << 16 | pixel.x;
                   record.depth = depth;
                   record.insideAndShare = packPair({inside / glsl::farthestInside, share});
                   pixels[next++] = record;
                 });
  }

 private:
  /// How far along the line in space a point is, from how far it is in the picture.
  TRIMLAB_HOST_DEVICE float inSpace(float share) const {
    share = glm::clamp(share, 0.0F, 1.0F);
    return orthographic_ ? share : share * depths_.x / glm::mix(depths_.y, depths_.x, share);
  }

  /// Keeps the part on the positive side of a plane.
  TRIMLAB_HOST_DEVICE static bool clip(const glm::vec4& plane, glm::vec3& a, glm::vec3& b) {
    const float sideA = glm::dot(plane, glm::vec4(a, 1)), sideB = glm::dot(plane, glm::vec4(b, 1));
    if (sideA < 0 && sideB < 0) return false;
    if (sideA < 0 || sideB < 0) (sideA < 0 ? a : b) = glm::mix(a, b, sideA / (sideA - sideB));
    return true;
  }

  TRIMLAB_HOST_DEVICE PixelRange swapped(const PixelRange& range) const {
    return x_ == 0 ? range : PixelRange{{range.first.y, range.first.x}, {range.last.y, range.last.x}};
  }

  /// Two numbers as the word that GLSL's `unpackSnorm2x16` reads.
  TRIMLAB_HOST_DEVICE static std::uint32_t packPair(const glm::vec2& pair) {
    const glm::ivec2 steps(pair * 32767.0F);
    return static_cast<std::uint32_t>(steps.y) << 16 | (steps.x & 0xFFFF);
  }

  TRIMLAB_HOST_DEVICE static int wholeWithin(float place, float limit) {
    return static_cast<int>(glm::clamp(place, 0.0F, limit));
  }

  /// The first row whose centre is more than `height` above the line.
  TRIMLAB_HOST_DEVICE int rowAt(int column, float height) const {
    return wholeWithin(start_.y + (static_cast<float>(column) + 0.5F - start_.x) * slope_ + height + 0.5F, rows_);
  }

  /// The packed normals of the line's two ends.
  glm::uvec2 normals_;
  std::uint32_t colour_;
  int placement_;
  bool orthographic_;
  bool showsBack_ = false;
  /// The way into the face, in the picture's own axes.
  glm::vec2 inwards_{0};
  /// The picture's axis that serves as x.
  int x_ = 0;
  glm::vec2 start_{0}, along_{0}, depths_{0};
  float span_ = 0, slope_ = 0, rows_ = 0;
  /// It touches the pixels whose centres are this near along y.
  float reach_ = 0;
  int firstColumn_ = 0, pastColumn_ = 0;
};

/// The picture's lines are a plan's boundary lines, and after them its silhouettes.
struct PictureLineTotals {
  int boundaryCount;
  CounterSlot silhouettes;
  CounterSlot lines;

  TRIMLAB_HOST_DEVICE void set(int crossings) const {
    silhouettes.set(crossings);
    lines.set(AddCounts()(boundaryCount, crossings));
  }
};

struct PictureLines {
  PictureView view;
  float halfWidth;
  DeviceSpan<const LineVertex> vertices;
  DeviceSpan<const glm::ivec2> boundary;
  int boundaryCount;
  /// The silhouettes have two vertices for each line.
  DeviceSpan<const LineVertex> silhouettes;

  TRIMLAB_HOST_DEVICE PictureLine operator[](int index) const {
    const int first = 2 * (index - boundaryCount);
    return index < boundaryCount
               ? PictureLine(view, vertices[boundary[index].x], vertices[boundary[index].y], halfWidth)
               : PictureLine(view, silhouettes[first], silhouettes[first + 1], halfWidth);
  }
};

/// Takes each line into the picture, and counts its parts of `partLength` columns.
struct ProjectLines {
  PictureLines source;
  int partLength;
  DeviceSpan<PictureLine> lines;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    lines[index] = source[index];
    return groupsFor(lines[index].columnCount(), partLength);
  }
};

/// The parts of all lines.
struct LineParts {
  DeviceSpan<const PictureLine> lines;
  Extent lineCount;
  DeviceSpan<const int> firstParts;
  int length;

  TRIMLAB_HOST_DEVICE PictureLine operator[](int index) const {
    const int line = ownerOf(index, lineCount.get(), [&](int i) { return firstParts[i]; });
    return lines[line].part((index - firstParts[line]) * length, length);
  }
};

struct CountEdgePixels {
  LineParts parts;

  TRIMLAB_HOST_DEVICE int operator()(int index) const { return parts[index].pixelCount(); }
};

struct WriteEdgePixels {
  LineParts parts;
  DeviceSpan<const int> offsets;
  DeviceSpan<EdgePixel> pixels;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index] < offsets[index + 1]) parts[index].writePixels(pixels.from(offsets[index]));
  }
};

}  // namespace trimlab
