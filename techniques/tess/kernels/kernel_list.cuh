// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/tess/kernels/write_draws.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(techniques::tess::WriteDraws);

}  // namespace trimlab
