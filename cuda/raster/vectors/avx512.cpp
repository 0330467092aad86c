#define HWY_BASELINE_TARGETS HWY_AVX3
#include "cuda/raster/vectors/on_cpu.hpp"

namespace trimlab::raster {

void drawBlockWithAvx512(const BlockJob& job, const ErasedTest& test, int block) {
  HWY_NAMESPACE::drawBlockOnCpu(job, test, block);
}

}  // namespace trimlab::raster
