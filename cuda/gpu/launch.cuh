// The functions that a GPU starts: one for each kernel, with a thread for each item.
#pragma once

#include "cuda/gpu/prefix_sum.cuh"
#include "cuda/launch.hpp"

namespace trimlab {

template <class Kernel>
__device__ void runItem(const Kernel& kernel, int index, int count, const BlockSums& /*sums*/) {
  if (index < count) kernel(index);
}

/// The thread after the last item has the total.
template <class CountItem, class Totals>
__device__ void runItem(const Summing<CountItem, Totals>& kernel, int index, int count, const BlockSums& sums) {
  using Count = typename Summing<CountItem, Totals>::Count;
  if (index - static_cast<int>(threadIdx.x) > count) return;
  const Count offset = PrefixSum<Count>(sums).before(index < count ? kernel.countItem(index) : Count{});
  if (index <= count) kernel.offsets[index] = offset;
  if (index == count) kernel.totals.set(offset);
}

/// The host knows only the extent's capacity, so the threads past its count return at once. The bounds let the
/// compiler use as many registers as it likes, where it would otherwise spill them.
template <class Kernel, int DegreeRoom>
__global__ void __launch_bounds__(mostThreadsInBlock, 1)
    runOnGpu(const __grid_constant__ Kernel kernel, const Extent extent, const BlockSums sums) {
  runItem(kernel, static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x), extent.get(), sums);
}

template <class Kernel, int DegreeRoom>
const void* gpuFunction() {
  if constexpr (DegreeRoom == maxDegree || evaluatesSplines<Kernel>) {
    return reinterpret_cast<const void*>(runOnGpu<Kernel, DegreeRoom>);
  } else {
    return nullptr;
  }
}

}  // namespace trimlab
