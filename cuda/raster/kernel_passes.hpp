// What a frame of the kernel rasteriser does. It mirrors `gl/passes.hpp`, so that the two draw the same picture.
#pragma once

#include "cuda/raster/block_job.hpp"
#include "cuda/raster/edges.hpp"
#include "cuda/rasteriser.hpp"

namespace trimlab::raster {

/// They run in the order of the fields.
struct KernelPasses {
  enum class Filter : std::uint8_t { none, fxaa, average, averageWithoutCracks };

  /// One pass over the blocks for each sample of a pixel.
  std::vector<BlockStyle> samples;
  std::optional<EdgeStyle> edges;
  bool usesABuffer = false;
  Filter filter = Filter::none;
  /// The first pass leaves depths and face ids, for the caller or for the A-buffer.
  Layers layersOfFirst;
  /// If those are not of the pixels' centres, or have lines that are not wanted, this pass draws the caller's.
  std::optional<BlockStyle> layers;
  /// Otherwise they may only lack the lines that close gaps.
  bool closesGapsInLayers = false;

  GeometryNeeds needs;

  bool drawsDarkLines() const { return samples[0].drawsDarkLines; }
  bool drawsLines() const {
    return drawsDarkLines() || samples[0].drawsGapLines || closesGapsInLayers || (layers && layers->drawsGapLines);
  }
};

KernelPasses kernelPassesFor(const PictureRequest& request, bool isCrowded);

}  // namespace trimlab::raster
