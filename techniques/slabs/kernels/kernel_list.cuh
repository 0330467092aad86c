// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/slabs/kernels/slabs_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::slabs::shader::SlabsTest>);

}  // namespace trimlab
