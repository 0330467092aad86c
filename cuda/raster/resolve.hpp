// The kernels that finish a picture. Each has an item for each block.
#pragma once

#include "cuda/raster/edges.hpp"
#include "cuda/raster/line_setup.hpp"

namespace trimlab {
namespace glsl {

/// It blends one pixel.
struct Compositor : GBufferReader {
  const raster::BlockGrid& grid;
  const raster::ABuffer& buffer;

  TRIMLAB_FN Node nodeAt(uint index) const { return buffer.nodes[static_cast<int>(index) - 1].node; }
  TRIMLAB_FN NodeDetail detailAt(uint index) const { return buffer.nodes[static_cast<int>(index) - 1].detail; }
  TRIMLAB_FN uint rankOf(uint index) const { return index == 0 ? 0 : buffer.nodes[static_cast<int>(index) - 1].rank; }
  TRIMLAB_FN uint fillingAt(ivec2 pixel) const {
    const bool isListed = (buffer.rowAt(grid, pixel) & raster::ABuffer::bitOf(grid, pixel)) != 0;
    return isListed ? buffer.lists[grid.indexOf(pixel)].filling : 0;
  }
#include "cuda/portable/blend.inc"
#include "cuda/portable/composite.inc"
};

struct FxaaFilter : GBufferReader {
  ivec2 centre;

  TRIMLAB_FN vec4 colourAt(ivec2 offset) { return GBufferReader::colourAt(inPicture(centre + offset)); }
#include "cuda/portable/fxaa.inc"
};

struct SampleAverager : FrameFunctions {
  const raster::BlockGrid& grid;
  const std::array<raster::GBuffer, 4>& images;

  TRIMLAB_FN vec4 depthsAt(ivec2 pixel) {
    const int index = grid.indexOf(inPicture(pixel));
    return {images[0].depths.pixels[index], images[1].depths.pixels[index], images[2].depths.pixels[index],
            images[3].depths.pixels[index]};
  }
#include "cuda/portable/multisample.inc"
};

}  // namespace glsl

namespace raster {

/// Pixels read their neighbours, so none is written here; `StoreComposites` follows.
struct CompositeLists {
  glsl::FrameRecord frame;
  BlockGrid grid;
  GBuffer gBuffer;
  ABuffer aBuffer;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    aBuffer.forEachListed(grid, block, [&](const glm::ivec2& pixel) {
      std::uint32_t& head = aBuffer.lists[grid.indexOf(pixel)].head;
      glsl::Compositor compositor{glsl::GBufferReader::of(frame, grid, gBuffer), grid, aBuffer};
      head = glsl::packColour(compositor.compositeOf(pixel, head));
    });
  }
};

struct StoreComposites {
  BlockGrid grid;
  ABuffer aBuffer;
  Image<std::uint32_t> colours;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    aBuffer.forEachListed(grid, block, [&](const glm::ivec2& pixel) {
      colours.markDrawn(block);
      colours.pixels[grid.indexOf(pixel)] = aBuffer.lists[grid.indexOf(pixel)].head;
    });
  }
};

/// Smoothing fills the cracks of the colours, and this closes those of the depths and the face ids.
struct CloseGapsInLayers {
  glsl::FrameRecord frame;
  BlockGrid grid;
  DeviceSpan<const ScreenLine> lines;
  BinLists lists;
  BinnedForms forms;
  GBuffer gBuffer;

  /// A block with a line has been drawn, so it is not taken for blank.
  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    const PixelRange pixels = grid.pixelsOf(block);
    lists.forEach(grid, grid.binAt(pixels.first), [&](int index) { draw(lines[index], pixels, -noDepth); });
    forms.forEachIn(grid, pixels, [&](const PlacedForm& form, const PixelRange& part) {
      const auto hides = [&](const glm::ivec2& pixel) {
        return gBuffer.depths.pixels[grid.indexOf(pixel)] < form.leastDepth;
      };
      if (holdsForAll(part, hides)) return;
      forEachScreenLine({frame, false}, form, NearPixels{frame, part},
                        [&](const ScreenLine& line) { draw(line, part, form.leastDepth); });
    });
  }

  TRIMLAB_HOST_DEVICE void draw(const ScreenLine& line, const PixelRange& pixels, float leastDepth) const {
    line.forEachPixel(pixels, glm::vec2(0), line.gapNearness, [&](const glm::ivec2& pixel, float nearness) {
      float& depth = gBuffer.depths.pixels[grid.indexOf(pixel)];
      int& face = gBuffer.faces.pixels[grid.indexOf(pixel)];
      const float own = glm::max(Projection{frame}.depthOf(nearness), leastDepth);
      if (own > depth || (own == depth && line.placement >= face)) return;
      depth = own;
      face = line.placement;
    });
  }
};

/// Sets each pixel of a block to `colourAt(pixel)`.
template <class ColourAt>
TRIMLAB_HOST_DEVICE void fillBlock(const BlockGrid& grid, int block, const Image<std::uint32_t>& colours,
                                   const ColourAt& colourAt) {
  const PixelRange pixels = grid.pixelsOf(block);
  colours.markDrawn(block);
  for (glm::ivec2 pixel = pixels.first; pixel.y <= pixels.last.y; ++pixel.y) {
    for (pixel.x = pixels.first.x; pixel.x <= pixels.last.x; ++pixel.x)
      colours.pixels[grid.indexOf(pixel)] = colourAt(pixel);
  }
}

struct FilterByFxaa {
  glsl::FrameRecord frame;
  BlockGrid grid;
  GBuffer unfiltered;
  Image<std::uint32_t> colours;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    glsl::GBufferReader reader = glsl::GBufferReader::of(frame, grid, unfiltered);
    fillBlock(grid, block, colours, [&](const glm::ivec2& pixel) {
      const std::uint32_t own = reader.packedColourAt(pixel);
      const auto isSame = [&](int x, int y) {
        return reader.packedColourAt(reader.inPicture(pixel + glm::ivec2(x, y))) == own;
      };
      if (isSame(-1, 0) && isSame(1, 0) && isSame(0, -1) && isSame(0, 1)) return own;
      return glsl::packColour(glsl::FxaaFilter{reader, pixel}.filteredColour());
    });
  }
};

struct AverageSamples {
  glsl::FrameRecord frame;
  BlockGrid grid;
  std::array<GBuffer, 4> samples;
  bool fillsCracks;
  Image<std::uint32_t> colours;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    glsl::SampleAverager averager{{frame}, grid, samples};
    fillBlock(grid, block, colours, [&](const glm::ivec2& pixel) {
      const auto packedOf = [&](int sample) { return samples[sample].colours.pixels[grid.indexOf(pixel)]; };
      if (packedOf(0) == packedOf(1) && packedOf(0) == packedOf(2) && packedOf(0) == packedOf(3)) return packedOf(0);
      const auto colourOf = [&](int sample) { return glsl::unpackColour(packedOf(sample)); };
      return glsl::packColour(
          averager.averageOf(pixel, {colourOf(0), colourOf(1), colourOf(2), colourOf(3)}, fillsCracks));
    });
  }
};

/// Copies the colours and the face ids into buffers that OpenGL reads, with no room between their rows.
struct ShareImages {
  BlockGrid grid;
  GBuffer gBuffer;
  DeviceSpan<std::uint32_t> colours;
  DeviceSpan<int> faces;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
    const PixelRange pixels = grid.pixelsOf(block);
    for (int y = pixels.first.y; y <= pixels.last.y; ++y) {
      for (int x = pixels.first.x; x <= pixels.last.x; ++x) {
        colours[y * grid.pictureSize.x + x] = gBuffer.colours.pixels[grid.indexOf({x, y})];
        faces[y * grid.pictureSize.x + x] = gBuffer.faces.pixels[grid.indexOf({x, y})];
      }
    }
  }
};

}  // namespace raster
}  // namespace trimlab
