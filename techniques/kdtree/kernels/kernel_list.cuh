// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/kdtree/kernels/kdtree_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::kdtree::shader::KdtreeTest>);

}  // namespace trimlab
