#define HWY_BASELINE_TARGETS HWY_AVX2
#include "cuda/raster/vectors/on_cpu.hpp"

namespace trimlab::raster {

void drawBlockWithAvx2(const BlockJob& job, const ErasedTest& test, int block) {
  HWY_NAMESPACE::drawBlockOnCpu(job, test, block);
}

}  // namespace trimlab::raster
