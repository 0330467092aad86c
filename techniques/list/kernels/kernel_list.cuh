// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/list/kernels/list_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::list::shader::ListTest>);

}  // namespace trimlab
