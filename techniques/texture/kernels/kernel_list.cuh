// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/texture/kernels/texture_test.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(techniques::texture::ToggleTriangles);
TRIMLAB_GPU_KERNEL(raster::DrawBlocks<techniques::texture::shader::TextureTest>);

}  // namespace trimlab
