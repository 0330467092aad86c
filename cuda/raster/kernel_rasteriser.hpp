// The rasteriser that needs no OpenGL: kernels bin the triangles, find what is visible, trim, shade and smooth.
#pragma once

#include "cuda/rasteriser.hpp"

namespace trimlab {

/// With OpenGL's `graphics` it can share its images; otherwise nothing is asked of them. Its back end does not
/// `shareGeometry`. `mostLanes` keeps the CPU from its wider vectors, for tests and benchmarks.
std::unique_ptr<Rasteriser> makeKernelRasteriser(std::unique_ptr<Graphics> graphics = makeHostGraphics(),
                                                 int mostLanes = 16);

}  // namespace trimlab
