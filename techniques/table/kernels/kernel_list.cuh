// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/table/kernels/intercepts.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(Summing<techniques::table::CountScanLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::table::WriteStrips);
TRIMLAB_GPU_KERNEL(Summing<techniques::table::MarkCrossedRows, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::table::WriteIntercepts);
TRIMLAB_GPU_KERNEL(techniques::table::SortRows);

}  // namespace trimlab
