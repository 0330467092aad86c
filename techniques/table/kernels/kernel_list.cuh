// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/table/kernels/intercepts.hpp"
#include "techniques/table/kernels/table_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(Summing<techniques::table::CountScanLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::table::WriteStrips);
TRIMLAB_GPU_KERNEL(Summing<techniques::table::MarkCrossedRows, CounterSlot>);
TRIMLAB_GPU_KERNEL(techniques::table::WriteIntercepts);
TRIMLAB_GPU_KERNEL(techniques::table::SortRows);
TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::table::shader::TableTest>);

}  // namespace trimlab
