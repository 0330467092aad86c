#include "cuda/raster/draw_blocks.hpp"

#include "cuda/raster/vectors/on_cpu.hpp"

namespace trimlab::raster {

#ifdef TRIMLAB_HAS_VECTORS
// Each is in a file of its own, in `vectors/`.
void drawBlockWithAvx2(const BlockJob& job, const ErasedTest& test, int block);
void drawBlockWithAvx512(const BlockJob& job, const ErasedTest& test, int block);
#endif

int widestLanes() {
#ifdef TRIMLAB_HAS_VECTORS
  // These are what Highway compiles its targets for, and the compiler then uses.
  const bool hasAvx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool hasAvx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd");
  if (hasAvx2) return hasAvx512 ? 16 : 8;
#endif
  return 1;
}

void drawBlockWithLanes(const BlockJob& job, const ErasedTest& test, int block) {
#ifdef TRIMLAB_HAS_VECTORS
  if (job.lanes >= 16) return drawBlockWithAvx512(job, test, block);
  if (job.lanes >= 8) return drawBlockWithAvx2(job, test, block);
#endif
  one_lane::drawBlockOnCpu(job, test, block);
}

}  // namespace trimlab::raster
