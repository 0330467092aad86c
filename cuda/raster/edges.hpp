// Adds the pixels along boundaries and silhouettes to the A-buffer; see `cuda/portable/edge_fragment.inc`. Each block
// walks its own lines, so no list of pixels is ever stored.
#pragma once

#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/raster/images.hpp"
#include "cuda/raster/small_faces.hpp"

namespace trimlab {
namespace glsl {

/// What `shaders/aa/g_buffer.glsl` gives a shader.
struct GBufferReader : FrameFunctions {
  const uint* colours;
  const float* depths;
  const int* faces;
  int stride;

  TRIMLAB_FN static GBufferReader of(const FrameRecord& record, const raster::BlockGrid& grid,
                                     const raster::GBuffer& images) {
    return {{record}, images.colours.pixels.data, images.depths.pixels.data, images.faces.pixels.data, grid.stride()};
  }
  TRIMLAB_FN uint packedColourAt(ivec2 pixel) const { return colours[pixel.y * stride + pixel.x]; }
  TRIMLAB_FN vec4 colourAt(ivec2 pixel) const { return unpackColour(packedColourAt(pixel)); }
  TRIMLAB_FN float depthAt(ivec2 pixel) const { return depths[pixel.y * stride + pixel.x]; }
  TRIMLAB_FN int faceAt(ivec2 pixel) const { return faces[pixel.y * stride + pixel.x]; }
};

struct EdgeJudge : GBufferReader {
  HalfPlanes halfPlane;
  bool listsCoverage;
  bool drawsDark;
  bool fillsCracks;
#include "cuda/portable/edge_fragment.inc"
};

}  // namespace glsl

namespace raster {

/// Takes one line into the picture, and counts its bins.
struct ProjectEdges {
  PictureLines source;
  BlockGrid grid;
  /// If not empty, the short lines of crowded faces are left to their trim tests; see `Crowding::loops`.
  DeviceSpan<const int> crowdedLoops;
  DeviceSpan<PictureLine> lines;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const PictureLine line = source[index];
    lines[index] = line;
    const std::uint32_t flags = line.common().flags;
    const bool isSpared = crowdedLoops.size > 0 && glsl::hasFlag(flags, glsl::shortLineFlag) &&
                          crowdedLoops[static_cast<int>(flags & glsl::placementBits)] != 0;
    return isSpared ? 0 : grid.binsUnder(line.boundsWithin(grid.picture()));
  }
};

/// See `pass::EdgeFragments`.
struct EdgeStyle {
  bool covers;
  bool dark;
  bool fillsCracks;
  float halfWidth;
};

struct AddEdgeFragments {
  /// Above the ids of triangles and lines; see `StoredNode::rank`.
  static constexpr std::uint32_t firstRank = 1 << 30, firstFormRank = 1U << 31;

  glsl::FrameRecord frame;
  BlockGrid grid;
  EdgeStyle style;
  DeviceSpan<const PictureLine> lines;
  BinLists lists;
  BinnedForms forms;
  PictureView view;
  glsl::HalfPlanes halfPlanes;
  /// Empty if no face needs any.
  glsl::LookBuffer looks;
  GBuffer gBuffer;
  ABuffer aBuffer;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    const PixelRange pixels = grid.pixelsOf(block);
    glsl::EdgeJudge judge{glsl::GBufferReader::of(frame, grid, gBuffer), halfPlanes, style.covers, style.dark,
                          style.fillsCracks};
    NodeWriter nodes(aBuffer, grid);
    lists.forEach(grid, grid.binAt(pixels.first),
                  [&](int index) { addLine(lines[index], style.halfWidth, firstRank + index, pixels, judge, nodes); });
    forms.forEachIn(grid, pixels,
                    [&](const PlacedForm& form, const PixelRange& part) { addForm(form, part, judge, nodes); });
  }

  TRIMLAB_HOST_DEVICE void addForm(const PlacedForm& form, const PixelRange& pixels, glsl::EdgeJudge& judge,
                                   NodeWriter& nodes) const {
    // Whether `isPlainlyHidden` holds for whatever lies behind a depth, at each of those pixels.
    const auto isHidden = [&](const PixelRange& range, float depth) {
      const float hiddenDepth = depth - (glsl::EdgeJudge::hiddenBehind + 1) * judge.pixelAt(depth);
      return isEmpty(range) ||
             holdsForAll(overlapOf({range.first - 1, range.last + 1}, grid.picture()), [&](const glm::ivec2& pixel) {
               return judge.depthAt(pixel) < hiddenDepth && judge.faceAt(pixel) != form.placement;
             });
    };
    if (isHidden(pixels, form.leastDepth)) return;
    const auto mayShow = [&](const glm::vec3& from, const glm::vec3& to) {
      return !isHidden(overlapOf(pixelsNear(frame, from, to, formLineReach), pixels), -glm::max(from.z, to.z));
    };
    constexpr int bitsForLines = 10;
    static_assert(SmallForm::mostLines + 2 * (SmallForm::mostSide - 1) * (SmallForm::mostSide - 1) < 1 << bitsForLines);
    // A wide line would hide so small a face.
    const float halfWidth = glm::min(style.halfWidth, float{glsl::usualHalfWidth});
    const auto add = [&](int index, const LineVertex& from, const LineVertex& to) {
      const std::uint32_t rank = firstFormRank + (form.placement << bitsForLines) + index;
      addLine(PictureLine(view, from, to, halfWidth), halfWidth, rank, pixels, judge, nodes);
    };
    form.forEachBoundaryLine(view.orthographic, mayShow, add);
    if (!style.covers) return;
    int index = form.form.lineCount;
    form.forEachSilhouette(view.orthographic,
                           [&](const LineVertex& from, const LineVertex& to) { add(index++, from, to); });
  }

  TRIMLAB_OUTLINED_ON_GPU void addLine(const PictureLine walked, float halfWidth, std::uint32_t rank,
                                       const PixelRange& pixels, glsl::EdgeJudge& judge, NodeWriter& nodes) const {
    const EdgePixel common = walked.common();
    const int placement = static_cast<int>(common.flags & glsl::placementBits);
    const float setback = looks.size > 0 ? glsl::lookOf(looks, placement).setback : 0;
    const auto line =
        judge.edgeLineOf(walked.inwards(), common.colour, placement, setback, markOf(common.startNormal), halfWidth);
    const float side = glsl::hasFlag(common.flags, glsl::showsBackFlag) ? -1 : 1;
    const glm::vec3 startNormal = side * unpackNormal(common.startNormal),
                    endNormal = side * unpackNormal(common.endNormal);
    // Most of the arithmetic is in how the face lies, which changes little from one pixel to the next.
    constexpr int columnsInStretch = 4;
    walked.forEachStretch(pixels, columnsInStretch, [&](const PictureLine::Stretch& stretch) {
      glsl::EdgeJudge::Edge edge{};
      walked.forEachPixel(stretch.pixels, [&](const glm::ivec2& pixel, float depth, float inside, float /*share*/) {
        if (judge.isPlainlyHidden(line, pixel, depth)) return;
        if (edge.depthRange == 0) {
          const auto lie =
              judge.lieAt(line, stretch.place, glm::normalize(glm::mix(startNormal, endNormal, stretch.share) + 1e-4F));
          edge = {.slope = lie.slope, .depthRange = lie.depthRange, .colour = judge.litColourOf(line, lie)};
        }
        edge = {pixel, depth, inside, edge.slope, edge.depthRange, edge.colour};
        const auto fragment = judge.fragmentOf(line, edge);
        if (fragment.isListed) nodes.add(pixel, {fragment.node, fragment.masks, rank});
      });
    });
  }
};

}  // namespace raster
}  // namespace trimlab
