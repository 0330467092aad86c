// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/winding/kernels/winding_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::winding::shader::WindingTest>);

}  // namespace trimlab
