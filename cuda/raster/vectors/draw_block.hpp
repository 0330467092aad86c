// All that a pass does in one block. Its samples stay in the cache, or in a thread's own memory, until they are shaded.
#pragma once

#include "cuda/raster/vectors/lines_and_forms.hpp"
#include "cuda/raster/vectors/shading.hpp"
#include "cuda/raster/vectors/visibility.hpp"

TRIMLAB_BEGIN_LANES

template <class Test>
TRIMLAB_FN void drawBlock(const BlockJob& job, const Test& test, int block) {
  const BlockGrid& grid = job.grid;
  const GBuffer& images = job.gBuffer;
  const int bin = grid.binAt(grid.pixelsOf(block).first);
  job.aBuffer.clear(grid, block);
  if (!job.completeLists.hasAny(grid, bin) && !job.trimmedLists.hasAny(grid, bin) && !job.lineLists.hasAny(grid, bin) &&
      !job.forms.lists.hasAny(grid, bin)) {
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
  job.forms.forEachIn(grid, samples.pixels,
                      [&](const PlacedForm& form, const PixelRange& pixels) { drawForm(job, form, pixels, samples); });

  if (job.frame.paint == glsl::noPaint || job.frame.paint == glsl::whitePaint || !images.colours.isWanted()) {
    shadeBlock<false>(job, samples);
  } else {
    shadeBlock<true>(job, samples);
  }
  if (job.style.show != Show::shaded || job.style.fragmentWork > 0) shadeSingly(job, test, samples);
  if (!job.style.drawsDarkLines) return;
  job.lineLists.forEach(grid, bin, [&](int index) { drawDarkLine(job, job.lines[index], index, samples, nodes); });
  job.forms.forEachIn(grid, samples.pixels, [&](const PlacedForm& form, const PixelRange& pixels) {
    drawDarkLinesOf(job, form, pixels, samples, nodes);
  });
}

TRIMLAB_END_LANES
