#include "cuda/planner.hpp"

#include "cuda/kernels/line_points.hpp"

namespace trimlab {

Planner::Planner(Backend& backend, const PlanOptions& options)
    : options_(options), work_(backend), scene_(backend.processor(), options.usesSlefes, options.keepsSmallForms) {}

bool Planner::update(const Scene& scene, const View& view, PlanRequest request, StageClock& clock) {
  request.tolerancePixels *= options_.toleranceShare;
  // Facings are measured on the tiles' splines.
  if (request.products.facings)
    request.products = request.products | PlanProducts{.tileRecords = Use::kernels, .splines = Use::kernels};
  if (revision_ == scene.revision() && scene_.isOf(scene) && view_ == view && request_ == request) return false;
  revision_ = 0;
  view_ = view;
  request_ = request;
  scene_.update(scene, options_.keepsSmallForms ? overviewErrorOf(scene, view.size, trimTolerance()) : 0);
  const bool hidesBacks = request.culls && request.opaque && (!view.isCut() || request.capsCuts);
  const bool hides = hidesBacks && !view.isCut();
  const CullRules rules{hidesBacks, hides && request.samplesCentres, request.tolerancePixels,
                        request.culls && request.products.facePoints ? request.tolerancePixels : 0,
                        hides && request.products.smallForms && scene_.hasSmallForms() ? trimTolerance() : 0};
  culler_.prepare(scene_, view, rules);
  placeProducts();
  expectSizes();
  work_.limitDegree(scene_.highestDegree());
  clock.lap("upload");
  work_.run([&] {
    culler_.launch(scene_, view_, rules);
    clock.lap("cull");
    splitPatches();
    makeBands();
    makeTiles();
    clock.lap("plan");
    if (request.products.splines != Use::none) cutSplines();
    if (request.products.facings) measureFacings();
    clock.lap("evaluate");
    if (hasSegments()) makeSegments();
    if (request.products.boundaryLines != Use::none) makeBoundaryLines();
  });
  clock.lap("boundary");
  revision_ = scene.revision();
  ++serial_;
  return true;
}

PlanView Planner::view() const {
  return {sceneView(),
          bandsView(),
          bandCount_.value(),
          segments_.span(),
          segmentCount_.value(),
          trimTolerance(),
          glm::length(glm::dvec2(view_.size))};
}

void Planner::readTiles(int first, std::vector<TileExtent>& tiles) const {
  tiles.resize(tileCount() - first);
  if (tiles.empty()) return;
  work_.processor().download(tiles.data(), extents_.span().data + first, tiles.size() * sizeof(TileExtent));
  work_.processor().wait();
}

std::vector<Band> Planner::readBands() const {
  std::vector<Band> bands(bandCount_.value());
  if (bands.empty()) return bands;
  work_.processor().download(bands.data(), bands_.span().data, bands.size() * sizeof(Band));
  work_.processor().wait();
  return bands;
}

void Planner::placeProducts() {
  const PlanProducts& products = request_.products;
  records_.setUse(products.tileRecords);
  extents_.setUse(products.tileExtents ? Use::kernels : Use::none);
  grid_.setUse(products.splines);
  nets_.setUse(products.splines);
  blends_.setUse(std::min(products.splines, Use::kernels));
  weights_.setUse(std::min(products.splines, Use::kernels));
  facings_.setUse(products.facings ? Use::kernels : Use::none);
  lineVertices_.setUse(products.boundaryLines);
  lines_.setUse(products.boundaryLines);
}

// The factors are a little above those of real CAD files in the default view. An estimate that falls short costs a
// repeated run, and nothing else.
void Planner::expectSizes() {
  const SceneTotals& totals = scene_.totals();
  const glm::dvec2 size = view_.size;
  // Of a crowd of faces, most are hidden or too small to need a plan.
  const double seen = std::min(1.0, size.x * size.y / 16 / std::max(totals.patches, 1.0));
  const double order = scene_.highestDegree() + 1;
  const double fixedSide = options_.fixedSteps * std::sqrt(seen * totals.faces);
  const double vertices =
      16 * seen * totals.patches + 16 * glm::length(size) / request_.tolerancePixels + 1.2 * fixedSide * fixedSide;
  const double tiles = 1.25 * seen * totals.patches + vertices / 500;
  const double bands = 2 * seen * totals.intervals + vertices / 100;
  const double samples = 4 * bands + 8 * std::sqrt(vertices);
  const double bandPoints = 2 * bands + seen * totals.controlPoints / 4 + 16 * order;
  const double chains = seen * totals.chains;
  const double segments = 3 * chains + 7 * std::sqrt(chains * glm::length(size) / trimTolerance());

  for (Counter* counter : {&leafCount_, &tileCount_}) counter->expect(tiles);
  bandCount_.expect(bands);
  samples_.expect(samples);
  texels_.expect(samples * (order + 1));
  blendCount_.expect(bandPoints);
  weightCount_.expect(bandPoints * order);
  if (options_.layout != BasisLayout::indexed) knotEntryCount_.expect((2 * samples + 3 * bandPoints) * (order + 1));
  netPoints_.expect(1.5 * seen * totals.controlPoints + (seen * totals.patches + 128) * order * order);
  spans_.expect(vertices / std::min(work_.processor().spanLength(), 8) + 4 * tiles);
  if (request_.products.facings) facingCount_.expect(vertices);
  if (hasSegments()) segmentCount_.expect(segments);
  if (request_.products.boundaryLines == Use::none) return;
  for (Counter* counter : {&lineVertexCount_, &draftCount_, &lineCount_}) counter->expect(segments + samples);
}

void Planner::splitPatches() {
  const Fineness fineness{request_.tolerancePixels, options_.mostLevel, options_.fixedSteps, request_.culls};
  work_.sum("split patches", patches_,
            SplitPatches{sceneView(), view_, fineness, culler_.occluders(), lastLeaves_.span(), earlierLeaves_.span(),
                         earlierLeafCount_.slot()},
            firstLeaves_.span(), LeafTotals{leafCount_.slot(), earlierLeafCount_.slot()});
  work_.launch("write leaves", patches_,
               WriteLeaves{lastLeaves_.span(), earlierLeaves_.span(), firstLeaves_.span(), leaves_.span()});
}

void Planner::makeBands() {
  work_.sum("sort cuts", intervalCount_,
            SortCuts{sceneView(), firstLeaves_.span(), leaves_.span(), intervals_.span(), cuts_.span()},
            firstBands_.span(), bandCount_.slot());
  const IntervalCuts list{intervals_.span(), cuts_.span(), firstBands_.span()};
  work_.launch("make bands", bandCount_, MakeBands{sceneView(), list, intervalCount_.extent(), bands_.span()});
  work_.launch("find band ranges", culler_.placements(),
               FindBandRanges{sceneView(), firstBands_.span(), bandRanges_.span()});
  work_.sum("vote on bands", leafCount_,
            VoteOnBands{leaves_.span(), options_.mostLevel, list, bands_.span(), bandRanges_.span(), leafBands_.span()},
            leafOffsets_.span(), ClassTotals{completeTiles_.slot(), tileCount_.slot()});
  work_.sum("size bands", bandCount_, SizeBands{sceneView(), bands_.span()}, bandOffsets_.span(),
            BandTotals{samples_.slot(), texels_.slot(), blendCount_.slot(), weightCount_.slot(), knotEntryCount_.slot(),
                       options_.layout != BasisLayout::indexed});
}

void Planner::makeTiles() {
  work_.sum("write tiles", tileCount_,
            WriteTiles{options_.pattern, work_.processor().spanLength(), sceneView(), leaves_.span(),
                       leafCount_.extent(), leafBands_.span(), leafOffsets_.span(), bands_.span(), bandOffsets_.span(),
                       tiles_.span(), tileSides_.span(), extents_.span()},
            tileOffsets_.span(),
            TileTotals{netPoints_.slot(), vertices_.slot(), completeVertices_.slot(), triangles_.slot(), spans_.slot(),
                       facingCount_.slot(), request_.products.facings});
  if (request_.products.tileRecords == Use::none) return;
  work_.launch("write tile records", tileCount_,
               WriteTileRecords{sceneView(), bandsView(), NetAnchors::of(view_), bandOffsets_.span(), tiles_.span(),
                                tileOffsets_.span(), records_.span()});
}

void Planner::cutSplines() {
  fillBasisGrid(work_, options_.layout, samples_,
                BandSamples{sceneView(), bands_.span(), bandCount_.extent(), bandOffsets_.span()}, knotEntries_.span(),
                grid_.span());
  work_.launch("find blends", blendCount_,
               FindBlends{sceneView(), bands_.span(), bandCount_.extent(), bandOffsets_.span(), blends_.span(),
                          weights_.span()});
  work_.launch("write nets", netPoints_,
               WriteNets{sceneView(), bandsView(), NetAnchors::of(view_), bandOffsets_.span(), blends_.span(),
                         weights_.span(), tiles_.span(), tileCount_.extent(), tileOffsets_.span(), nets_.span()});
}

void Planner::measureFacings() {
  const TileGrids grids{gridSpans(), records_.span(), grid_.span(), nets_.span()};
  work_.launch("measure facing", spans_, MeasureFacing{grids, scene_.faces(), view_.orthographic, facings_.span()});
}

void Planner::makeSegments() {
  const double tolerance = trimTolerance() * (request_.products.trimSegments ? segmentShare : 1);
  work_.sum("count segments", chains_, CountSegments{sceneView(), bandsView(), tolerance}, firstSegments_.span(),
            segmentCount_.slot());
  work_.launch(
      "list segments", chains_,
      ListSegments{sceneView(), bandsView(), tolerance, firstSegments_.span(), segmentEnds_.span(), segments_.span()});
  work_.launch("evaluate segments", segmentCount_, EvaluateSegments{segmentEnds_.span(), segments_.span()});
}

void Planner::makeBoundaryLines() {
  work_.sum("count lines", segmentCount_, CountLines{sceneView(), bandsView(), segments_.span()}, lineOffsets_.span(),
            MeshTotals{lineVertexCount_.slot(), draftCount_.slot()});
  work_.launch("write lines", segmentCount_,
               WriteLines{sceneView(), bandsView(), segments_.span(), lineOffsets_.span(), linePoints_.span(),
                          draftLines_.span()});
  work_.launch("evaluate line points", lineVertexCount_,
               EvaluateLinePoints{sceneView(), linePoints_.span(), lineVertexCount_.extent(), lineVertices_.span()});
  work_.sum("count seen lines", draftCount_,
            CountSeenLines{sceneView(), view_, culler_.occluders(), lineVertices_.span(), draftLines_.span()},
            firstSeenLines_.span(), lineCount_.slot());
  work_.launch("keep seen lines", draftCount_,
               KeepSeenLines{draftLines_.span(), firstSeenLines_.span(), lines_.span()});
}

}  // namespace trimlab
