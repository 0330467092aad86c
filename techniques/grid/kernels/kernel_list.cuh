// What nvcc compiles for this technique; see `cuda/gpu/kernel_list.cuh`.
#pragma once

#include "techniques/grid/kernels/grid_triangles.hpp"
#include "techniques/grid/kernels/grid_vertices.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(FillIndexed<techniques::grid::CurveSamples>);
TRIMLAB_GPU_KERNEL(WriteKnotRows<techniques::grid::CurveSamples>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<techniques::grid::CurveSamples, 1>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<techniques::grid::CurveSamples, 4>);
TRIMLAB_GPU_KERNEL(techniques::grid::EvaluateCurvePoints);
TRIMLAB_GPU_KERNEL(techniques::grid::EvaluateGridSpans);
TRIMLAB_GPU_KERNEL(Summing<techniques::grid::ClassGridCells, ClassTotals>);
TRIMLAB_GPU_KERNEL(techniques::grid::WriteGridTriangles);

}  // namespace trimlab
