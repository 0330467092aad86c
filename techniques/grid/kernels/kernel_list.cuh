// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/grid/kernels/grid_triangles.hpp"
#include "techniques/grid/kernels/grid_vertices.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(FillIndexed<CurveSamples>);
TRIMLAB_GPU_KERNEL(WriteKnotRows<CurveSamples>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<CurveSamples, 1>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<CurveSamples, 4>);
TRIMLAB_GPU_KERNEL(EvaluateCurvePoints);
TRIMLAB_GPU_KERNEL(EvaluateGridSpans);
TRIMLAB_GPU_KERNEL(Summing<ClassGridCells, ClassTotals>);
TRIMLAB_GPU_KERNEL(WriteGridTriangles);

}  // namespace trimlab
