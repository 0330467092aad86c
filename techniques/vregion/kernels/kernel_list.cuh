// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/vregion/kernels/traversal.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(techniques::vregion::CullByCones);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::CountGridLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::vregion::WriteGridLines);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::CountStrips, CounterSlot>);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::SizeStrips, MeshTotals>);
TRIMLAB_GPU_KERNEL(techniques::vregion::WriteStripTriangles);

}  // namespace trimlab
