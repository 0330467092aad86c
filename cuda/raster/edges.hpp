// Adds the pixels along boundaries and silhouettes to the A-buffer; see `cuda/portable/edge_fragment.inc`. Each block
// walks its own lines, so no list of pixels is ever stored.
#pragma once

#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/raster/images.hpp"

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
};

struct AddEdgeFragments {
  /// Above the ids of triangles and lines; see `StoredNode::rank`.
  static constexpr std::uint32_t firstRank = 1 << 30;

  glsl::FrameRecord frame;
  BlockGrid grid;
  EdgeStyle style;
  DeviceSpan<const PictureLine> lines;
  BinLists lists;
  glsl::HalfPlanes halfPlanes;
  GBuffer gBuffer;
  ABuffer aBuffer;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    const PixelRange pixels = grid.pixelsOf(block);
    glsl::EdgeJudge judge{glsl::GBufferReader::of(frame, grid, gBuffer), halfPlanes, style.covers, style.dark,
                          style.fillsCracks};
    NodeWriter nodes(aBuffer, grid);
    lists.forEach(grid, grid.binAt(pixels.first), [&](int index) { addLine(index, pixels, judge, nodes); });
  }

  TRIMLAB_HOST_DEVICE void addLine(int index, const PixelRange& pixels, glsl::EdgeJudge& judge,
                                   NodeWriter& nodes) const {
    const PictureLine walked = lines[index];
    const EdgePixel common = walked.common();
    const auto line =
        judge.edgeLineOf(walked.inwards(), common.colour, static_cast<int>(common.flags & glsl::placementBits),
                         static_cast<std::int8_t>(common.startNormal >> 24));
    const float side = glsl::hasFlag(common.flags, glsl::showsBackFlag) ? -1 : 1;
    const glm::vec3 startNormal = side * unpackNormal(common.startNormal),
                    endNormal = side * unpackNormal(common.endNormal);
    walked.forEachPixel(pixels, [&](const glm::ivec2& pixel, float depth, float inside, float share) {
      if (judge.isPlainlyHidden(line, pixel, depth)) return;
      const glm::vec3 normal = glm::normalize(glm::mix(startNormal, endNormal, share) + 1e-4F);
      const auto fragment = judge.fragmentOf(line, judge.edgeOf(line, pixel, depth, inside, normal));
      if (fragment.isListed) nodes.add(pixel, {fragment.node, fragment.masks, firstRank + index});
    });
  }
};

}  // namespace raster
}  // namespace trimlab
