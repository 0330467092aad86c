// Every kernel, compiled for the GPU from the headers that the CPU runs. One that is launched without a line here fails
// to link. The file that includes this one defines the macro.
#pragma once

#include "cuda/gpu/launch.cuh"
#include "cuda/kernels/cull.hpp"
#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/kernels/grid_triangles.hpp"
#include "cuda/kernels/intercepts.hpp"
#include "cuda/kernels/vregions.hpp"

namespace trimlab {

TRIMLAB_GPU_KERNEL(ClearCounts);
TRIMLAB_GPU_KERNEL(Summing<ReadCounts, CounterSlot>);
TRIMLAB_GPU_KERNEL(Summing<ReadCounts, NoTotal>);

TRIMLAB_GPU_KERNEL(PoseInstances);
TRIMLAB_GPU_KERNEL(Summing<PlaceOccluders, CounterSlot>);
TRIMLAB_GPU_KERNEL(DrawOccluders);
TRIMLAB_GPU_KERNEL(GroupOccluderPixels);
TRIMLAB_GPU_KERNEL(CullInstances);
TRIMLAB_GPU_KERNEL(Summing<CullFaces, ItemTotals>);
TRIMLAB_GPU_KERNEL(WriteFacePoints);

TRIMLAB_GPU_KERNEL(Summing<SplitPatches, LeafTotals>);
TRIMLAB_GPU_KERNEL(WriteLeaves);

TRIMLAB_GPU_KERNEL(Summing<SortCuts, CounterSlot>);
TRIMLAB_GPU_KERNEL(MakeBands);
TRIMLAB_GPU_KERNEL(FindBandRanges);
TRIMLAB_GPU_KERNEL(Summing<VoteOnBands, ClassTotals>);

TRIMLAB_GPU_KERNEL(Summing<SizeBands, BandTotals>);
TRIMLAB_GPU_KERNEL(FillIndexed<BandSamples>);
TRIMLAB_GPU_KERNEL(WriteKnotRows<BandSamples>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<BandSamples, 1>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<BandSamples, 4>);
TRIMLAB_GPU_KERNEL(FindBlends);

TRIMLAB_GPU_KERNEL(FillIndexed<CurveSamples>);
TRIMLAB_GPU_KERNEL(WriteKnotRows<CurveSamples>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<CurveSamples, 1>);
TRIMLAB_GPU_KERNEL(FillFromKnotRows<CurveSamples, 4>);
TRIMLAB_GPU_KERNEL(EvaluateCurvePoints);

TRIMLAB_GPU_KERNEL(Summing<WriteTiles, TileTotals>);
TRIMLAB_GPU_KERNEL(WriteTileRecords);
TRIMLAB_GPU_KERNEL(WriteNets);
TRIMLAB_GPU_KERNEL(WriteDraws);

TRIMLAB_GPU_KERNEL(EvaluateGridSpans);
TRIMLAB_GPU_KERNEL(MeasureFacing);
TRIMLAB_GPU_KERNEL(Summing<ClassGridCells, ClassTotals>);
TRIMLAB_GPU_KERNEL(WriteGridTriangles);

TRIMLAB_GPU_KERNEL(Summing<CountSegments, CounterSlot>);
TRIMLAB_GPU_KERNEL(ListSegments);
TRIMLAB_GPU_KERNEL(EvaluateSegments);

TRIMLAB_GPU_KERNEL(Summing<CountLines, MeshTotals>);
TRIMLAB_GPU_KERNEL(WriteLines);
TRIMLAB_GPU_KERNEL(EvaluateLinePoints);
TRIMLAB_GPU_KERNEL(Summing<CountSeenLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(KeepSeenLines);

TRIMLAB_GPU_KERNEL(Summing<CountScanLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteStrips);
TRIMLAB_GPU_KERNEL(Summing<MarkCrossedRows, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteIntercepts);
TRIMLAB_GPU_KERNEL(SortRows);

TRIMLAB_GPU_KERNEL(CullByCones);
TRIMLAB_GPU_KERNEL(Summing<CountGridLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteGridLines);
TRIMLAB_GPU_KERNEL(Summing<CountStrips, CounterSlot>);
TRIMLAB_GPU_KERNEL(Summing<SizeStrips, MeshTotals>);
TRIMLAB_GPU_KERNEL(WriteStripTriangles);

TRIMLAB_GPU_KERNEL(Summing<CountCrossings, PictureLineTotals>);
TRIMLAB_GPU_KERNEL(ListCrossings);
TRIMLAB_GPU_KERNEL(WriteSilhouettes);
TRIMLAB_GPU_KERNEL(Summing<ProjectLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(Summing<CountEdgePixels, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteEdgePixels);

}  // namespace trimlab
