// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/cells/kernels/cells_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::cells::shader::CellsTest>);

}  // namespace trimlab
