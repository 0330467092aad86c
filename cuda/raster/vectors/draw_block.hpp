// All that a pass does in one block. Its samples stay in the cache, or in a thread's own memory, until they are shaded.
#pragma once

#include "cuda/raster/vectors/shading.hpp"
#include "cuda/raster/vectors/visibility.hpp"

TRIMLAB_BEGIN_LANES

/// Draws a point, or a line where it closes gaps.
TRIMLAB_FN void drawLine(const BlockJob& job, int index, BlockSamples& samples, NodeWriter& nodes) {
  const ScreenLine line = job.lines[index];
  const bool isPoint = line.kind == ScreenLine::Kind::point;
  const bool isSeenThrough = job.style.transparent && line.colour >> 24 != 255;
  // A line over a transparent face would be blended with it.
  if (!isPoint && (isSeenThrough || !job.style.drawsGapLines)) return;
  const glm::vec2 shift = glm::vec2(job.style.sampleShift) * (1.0F / subpixels);
  line.forEachPixel(samples.pixels, shift, line.gapNearness, [&](const glm::ivec2& pixel, float nearness) {
    if (!isSeenThrough) return samples.offer(samples.slotOf(pixel.x, pixel.y), nearness, firstLineId + index);
    const glsl::Node node{0, Projection{job.frame}.depthOf(nearness), line.colour, glsl::wholeKind | line.placement};
    nodes.add(pixel, {node, {glsl::allSamples, glsl::noSamples}, static_cast<std::uint32_t>(firstLineId + index)});
  });
}

/// It is pulled towards the eye, so it changes only colours.
TRIMLAB_FN void drawDarkLine(const BlockJob& job, int index, const BlockSamples& samples, NodeWriter& nodes) {
  const ScreenLine line = job.lines[index];
  if (line.kind != ScreenLine::Kind::edge) return;
  const std::uint32_t dark = glsl::packColour(glsl::edgeColour());
  const glm::vec2 shift = glm::vec2(job.style.sampleShift) * (1.0F / subpixels);
  line.forEachPixel(samples.pixels, shift, line.darkNearness, [&](const glm::ivec2& pixel, float nearness) {
    if (job.style.transparent) {
      const glsl::Node node{0, Projection{job.frame}.depthOf(nearness), dark, glsl::lineKind};
      nodes.add(pixel, {node, {glsl::allSamples, glsl::allSamples}, static_cast<std::uint32_t>(firstLineId + index)});
    } else if (nearness > samples.nearness[samples.slotOf(pixel.x, pixel.y)]) {
      job.gBuffer.colours.pixels[job.grid.indexOf(pixel)] = dark;
    }
  });
}

template <class Test>
TRIMLAB_FN void drawBlock(const BlockJob& job, const Test& test, int block) {
  const BlockGrid& grid = job.grid;
  const GBuffer& images = job.gBuffer;
  const int bin = grid.binAt(grid.pixelsOf(block).first);
  job.aBuffer.clear(grid, block);
  if (!job.completeLists.hasAny(grid, bin) && !job.trimmedLists.hasAny(grid, bin) && !job.lineLists.hasAny(grid, bin)) {
    images.colours.clear(grid, block, job.background);
    images.depths.clear(grid, block, noDepth);
    images.faces.clear(grid, block, GBuffer::noFace);
    return;
  }
  images.colours.markDrawn(block);
  images.depths.markDrawn(block);
  images.faces.markDrawn(block);

  BlockSamples samples(grid, block);
  NodeWriter nodes(job.aBuffer, grid);
  TriangleDrawer<Test> triangles(job, test, samples, nodes);
  for (const BinLists* lists : {&job.completeLists, &job.trimmedLists})
    lists->forEach(grid, bin, [&](int id) { triangles.draw(id); });
  job.lineLists.forEach(grid, bin, [&](int index) { drawLine(job, index, samples, nodes); });

  shadeBlock(job, samples);
  if (job.style.show != Show::shaded || job.style.fragmentWork > 0) shadeSingly(job, test, samples);
  if (job.style.drawsDarkLines)
    job.lineLists.forEach(grid, bin, [&](int index) { drawDarkLine(job, index, samples, nodes); });
}

TRIMLAB_END_LANES
