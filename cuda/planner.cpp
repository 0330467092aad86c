#include "cuda/planner.hpp"

namespace trimlab {

Planner::Planner(Backend& backend, const PlanOptions& options)
    : options_(options), work_(backend), scene_(backend.processor()) {
  if (options.reader == PlanReader::tessellator) return;
  grid_.keepOnDevice();
  nets_.keepOnDevice();
}

bool Planner::update(const Scene& scene, const View& view, PlanRequest request, StageClock& clock) {
  request.tolerancePixels *= options_.toleranceShare;
  if (revision_ == scene.revision() && view_ == view && request_ == request) return false;
  revision_ = 0;
  view_ = view;
  request_ = request;
  scene_.update(scene);
  const bool hides = request.culls && request.opaque && !view.isCut();
  const CullRules rules{hides, hides && request.samplesCentres, request.tolerancePixels,
                        request.culls && options_.makesSpecks ? request.tolerancePixels : 0};
  culler_.prepare(scene_, view, rules);
  clock.lap("upload");
  work_.run([&] {
    culler_.launch(scene_, view_, rules);
    clock.lap("cull");
    splitPatches();
    makeBands();
    makeTiles();
    clock.lap("plan");
    if (options_.reader != PlanReader::host) evaluate();
    clock.lap("evaluate");
    traceBoundary();
  });
  clock.lap("boundary");
  revision_ = scene.revision();
  ++serial_;
  return true;
}

PlanView Planner::view() const {
  return {sceneView(), bandsView(), bandCount_.value(), segments_.span(), segmentCount_.value(), trimTolerance()};
}

void Planner::readTiles(int first, std::vector<TileExtent>& tiles) const {
  tiles.resize(tileCount() - first);
  if (tiles.empty()) return;
  work_.processor().download(tiles.data(), extents_.span().data + first, tiles.size() * sizeof(TileExtent));
}

void Planner::splitPatches() {
  const Fineness fineness{request_.tolerancePixels, options_.mostLevel, options_.fixedSteps, request_.culls};
  work_.launch("count leaves", patches_,
               CountLeaves{sceneView(), view_, fineness, culler_.occluders(), firstLeaves_.span(), leniencies_.span()});
  work_.prefixSum(firstLeaves_.span(), patches_, leafCount_);
  work_.launchOne("count cuts",
                  RecordTotal{firstLeaves_.span(), patches_.extent(), WriteLeaves::cutsPerLeaf, cutCount_.slot()});
  work_.launch(
      "write leaves", patches_,
      WriteLeaves{sceneView(), view_, fineness, firstLeaves_.span(), leniencies_.span(), leaves_.span(), cuts_.span()});
}

void Planner::makeBands() {
  work_.processor().sort(cuts_.span(), cutCount_.extent());
  work_.launch("mark distinct cuts", cutCount_, MarkDistinctCuts{cuts_.span(), cutOffsets_.span()});
  work_.prefixSum(cutOffsets_.span(), cutCount_, bandCount_);
  work_.launch("keep distinct cuts", cutCount_,
               KeepMarked<Cut>{cuts_.span(), cutOffsets_.span(), distinctCuts_.span()});
  const CutList list{distinctCuts_.span(), bandCount_.extent()};
  work_.launch("make bands", bandCount_, MakeBands{sceneView(), list, bands_.span()});
  work_.launch("find band ranges", culler_.placements(), FindBandRanges{sceneView(), list, bandRanges_.span()});
  work_.launch(
      "vote on bands", leafCount_,
      VoteOnBands{leaves_.span(), options_.mostLevel, list, bands_.span(), leafBands_.span(), leafOffsets_.span()});
  work_.launch("size bands", bandCount_, SizeBands{sceneView(), bands_.span(), bandOffsets_.span()});
  work_.processor().prefixSum(bandOffsets_.span(), bandCount_.extent());
  work_.launchOne("record band totals",
                  RecordBandTotals{bandOffsets_.span(),
                                   bandCount_.extent(),
                                   {samples_.slot(), texels_.slot(), blendCount_.slot(), weightCount_.slot()},
                                   options_.layout != BasisLayout::indexed,
                                   knotEntryCount_.slot()});
}

void Planner::makeTiles() {
  work_.processor().prefixSum(leafOffsets_.span(), leafCount_.extent());
  work_.launchOne("record tile counts",
                  RecordTileCounts{leafOffsets_.span(), leafCount_.extent(), completeTiles_.slot(), tileCount_.slot()});
  work_.launch("write tiles", leafCount_,
               WriteTiles{options_.reader == PlanReader::tessellator, sceneView(), leaves_.span(), leafBands_.span(),
                          leafOffsets_.span(), completeTiles_.extent(), bands_.span(), bandOffsets_.span(),
                          tiles_.span(), tileOffsets_.span(), extents_.span()});
  work_.processor().prefixSum(tileOffsets_.span(), tileCount_.extent());
  work_.launchOne("record tile totals",
                  RecordTileTotals{tileOffsets_.span(), completeTiles_.extent(), tileCount_.extent(), netPoints_.slot(),
                                   vertices_.slot(), triangles_.slot(), gridRows_.slot(), completeDraws_.slot(),
                                   drawCount_.slot()});
  work_.launch("write tile records", tileCount_,
               WriteTileRecords{
                   sceneView(), bandsView(), bandOffsets_.span(), tiles_.span(), tileOffsets_.span(), records_.span(),
                   options_.reader == PlanReader::kernels ? recordCopies_.span() : DeviceSpan<TileRecord>()});
  work_.launch("write draws", drawCount_,
               WriteDraws{tileOffsets_.span(), completeTiles_.extent(), tileCount_.extent(), completeDraws_.extent(),
                          draws_.span()});
}

void Planner::evaluate() {
  fillBasisGrid(work_, options_.layout, samples_,
                BandSamples{sceneView(), bands_.span(), bandCount_.extent(), bandOffsets_.span()}, knotEntries_.span(),
                grid_.span());
  work_.launch("find blends", blendCount_,
               FindBlends{sceneView(), bands_.span(), bandCount_.extent(), bandOffsets_.span(), blends_.span(),
                          weights_.span()});
  work_.launch("write nets", netPoints_,
               WriteNets{sceneView(), bands_.span(), bandOffsets_.span(), blends_.span(), weights_.span(),
                         tiles_.span(), tileCount_.extent(), tileOffsets_.span(), nets_.span()});
}

void Planner::traceBoundary() {
  const double tolerance = trimTolerance() * (request_.onlyLines ? 1 : segmentShare);
  work_.launch("count segments", chains_, CountSegments{sceneView(), bandsView(), tolerance, firstSegments_.span()});
  work_.prefixSum(firstSegments_.span(), chains_, segmentCount_);
  work_.launch("write segments", chains_,
               WriteSegments{sceneView(), bandsView(), tolerance, firstSegments_.span(), segments_.span()});
  work_.launch("count lines", segmentCount_,
               CountLines{sceneView(), bandsView(), segments_.span(), lineOffsets_.span()});
  work_.processor().prefixSum(lineOffsets_.span(), segmentCount_.extent());
  work_.launchOne(
      "record line totals",
      RecordTotals<2>{lineOffsets_.span(), segmentCount_.extent(), {lineVertexCount_.slot(), draftCount_.slot()}});
  work_.launch("write lines", segmentCount_,
               WriteLines{sceneView(), bandsView(), segments_.span(), lineOffsets_.span(), lineVertices_.span(),
                          vertexCopies_.span(), draftLines_.span()});
  work_.launch("mark seen lines", draftCount_,
               MarkSeenLines{sceneView(), view_, culler_.occluders(), vertexCopies_.span(), draftLines_.span(),
                             lineMarks_.span()});
  work_.prefixSum(lineMarks_.span(), draftCount_, lineCount_);
  for (const DeviceSpan<glm::ivec2>& kept : {lines_.span(), lineCopies_.span()})
    work_.launch("keep lines", draftCount_, KeepMarked<glm::ivec2>{draftLines_.span(), lineMarks_.span(), kept});
}

}  // namespace trimlab
