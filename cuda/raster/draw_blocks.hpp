// The kernel that finds what is visible and shades it, with one technique's trim test.
#pragma once

#include "cuda/raster/block_job.hpp"
#include "cuda/workspace.hpp"
#ifdef __CUDACC__
#include "cuda/raster/vectors/draw_block.hpp"
#endif

namespace trimlab {
namespace raster {

/// The most pixels that this CPU takes at once: 16 with AVX-512, 8 with AVX2, and otherwise 1.
int widestLanes();

/// Takes the widest vectors that `job.lanes` allows.
void drawBlockWithLanes(const BlockJob& job, const ErasedTest& test, int block);

template <class Test>
struct DrawBlocks {
  BlockJob job;
  InlineTest<Test> test;

  TRIMLAB_HOST_DEVICE void operator()(int block) const {
#ifdef __CUDA_ARCH__
    one_lane::drawBlock(job, test, block);
#else
    drawBlockWithLanes(job, ErasedTest(test), block);
#endif
  }
};

}  // namespace raster

/// A pass that waits for its trim test.
struct BlockLaunch {
  Workspace& work;
  const Counter& blocks;
  raster::BlockJob job;

  /// `Test` derives from `glsl::TrimTest`, and `raster::DrawBlocks<Test>` is in a list of kernels.
  template <class Test>
  void with(const Test& test) const {
    raster::DrawBlocks<Test> kernel{job, {test}};
    if (!Test::trustsCoverMaps) kernel.job.faces = {};
    work.launch("draw blocks", blocks, kernel);
  }
};

}  // namespace trimlab
