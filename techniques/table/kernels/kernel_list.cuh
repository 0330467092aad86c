// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/table/kernels/intercepts.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(Summing<CountScanLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteStrips);
TRIMLAB_GPU_KERNEL(Summing<MarkCrossedRows, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteIntercepts);
TRIMLAB_GPU_KERNEL(SortRows);

}  // namespace trimlab
