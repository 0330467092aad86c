// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/vregion/kernels/front_triangles.hpp"
#include "techniques/vregion/kernels/traversal.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::SizeTileTables, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::vregion::EnterTiles);
TRIMLAB_GPU_KERNEL(techniques::vregion::ChooseSteps);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::CountTrimPoints, MeshTotals>);
TRIMLAB_GPU_KERNEL(techniques::vregion::WriteTrimPoints);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::CountStrips, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::vregion::ListStrips);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::SizeStrips, MeshTotals>);
TRIMLAB_GPU_KERNEL(techniques::vregion::WriteStripTriangles);
TRIMLAB_GPU_KERNEL(Summing<techniques::vregion::CountSeenTriangles, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::vregion::KeepSeenTriangles);

}  // namespace trimlab
