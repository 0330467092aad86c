#pragma once

#include "cuda/raster/vectors/draw_block.hpp"

TRIMLAB_BEGIN_LANES

/// All that it calls is copied into it, and so compiled for these lanes' instructions.
__attribute__((flatten)) inline void drawBlockOnCpu(const BlockJob& job, const ErasedTest& test, int block) {
  drawBlock(job, test, block);
}

TRIMLAB_END_LANES
