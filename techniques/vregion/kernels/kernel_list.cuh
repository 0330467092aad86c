// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/vregion/kernels/traversal.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(CullByCones);
TRIMLAB_GPU_KERNEL(Summing<CountGridLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteGridLines);
TRIMLAB_GPU_KERNEL(Summing<CountStrips, CounterSlot>);
TRIMLAB_GPU_KERNEL(Summing<SizeStrips, MeshTotals>);
TRIMLAB_GPU_KERNEL(WriteStripTriangles);

}  // namespace trimlab
