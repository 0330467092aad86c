// The kernels of this layer, compiled for the GPU from the headers that the CPU runs. A technique lists its own in its
// `kernels/kernel_list.cuh`. A kernel that is launched without such a line fails to link.
//
// The build compiles each list after `any_degree.cuh`, and again after `low_degree.cuh`. They define the macro.
#pragma once

#include "cuda/kernels/cull.hpp"
#include "cuda/kernels/edge_pixels.hpp"
#include "cuda/kernels/grid_points.hpp"
#include "cuda/kernels/line_points.hpp"
#include "cuda/raster/draw_blocks.hpp"
#include "cuda/raster/resolve.hpp"
#include "cuda/raster/triangle_setup.hpp"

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
TRIMLAB_GPU_KERNEL(PlaceForms);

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

TRIMLAB_GPU_KERNEL(Summing<WriteTiles, TileTotals>);
TRIMLAB_GPU_KERNEL(WriteTileRecords);
TRIMLAB_GPU_KERNEL(WriteNets);

TRIMLAB_GPU_KERNEL(MeasureFacing);

TRIMLAB_GPU_KERNEL(Summing<CountSegments, CounterSlot>);
TRIMLAB_GPU_KERNEL(ListSegments);
TRIMLAB_GPU_KERNEL(EvaluateSegments);

TRIMLAB_GPU_KERNEL(Summing<CountLines, MeshTotals>);
TRIMLAB_GPU_KERNEL(WriteLines);
TRIMLAB_GPU_KERNEL(EvaluateLinePoints);
TRIMLAB_GPU_KERNEL(Summing<CountSeenLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(KeepSeenLines);

TRIMLAB_GPU_KERNEL(Summing<CountCrossings, PictureLineTotals>);
TRIMLAB_GPU_KERNEL(ListCrossings);
TRIMLAB_GPU_KERNEL(WriteSilhouettes);
TRIMLAB_GPU_KERNEL(Summing<ProjectLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(Summing<CountEdgePixels, CounterSlot>);
TRIMLAB_GPU_KERNEL(WriteEdgePixels);

TRIMLAB_GPU_KERNEL(raster::ProjectVertices);
TRIMLAB_GPU_KERNEL(Summing<raster::CountTrianglePieces, MeshTotals>);
TRIMLAB_GPU_KERNEL(raster::WriteScreenTriangles);
TRIMLAB_GPU_KERNEL(Summing<raster::SetUpLines, CounterSlot>);
TRIMLAB_GPU_KERNEL(raster::BinLines<raster::ScreenLine>);
TRIMLAB_GPU_KERNEL(Summing<raster::CountFormBins, CounterSlot>);
TRIMLAB_GPU_KERNEL(raster::BinForms);
TRIMLAB_GPU_KERNEL(raster::DrawBlocks<raster::NoTest>);

TRIMLAB_GPU_KERNEL(Summing<raster::ProjectEdges, CounterSlot>);
TRIMLAB_GPU_KERNEL(raster::BinLines<PictureLine>);
TRIMLAB_GPU_KERNEL(raster::AddEdgeFragments);
TRIMLAB_GPU_KERNEL(raster::CheckNodeCount);
TRIMLAB_GPU_KERNEL(raster::CompositeLists);
TRIMLAB_GPU_KERNEL(raster::StoreComposites);
TRIMLAB_GPU_KERNEL(raster::CloseGapsInLayers);
TRIMLAB_GPU_KERNEL(raster::FilterByFxaa);
TRIMLAB_GPU_KERNEL(raster::AverageSamples);
TRIMLAB_GPU_KERNEL(raster::ShareImages);

}  // namespace trimlab
