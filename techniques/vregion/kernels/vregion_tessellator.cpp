#include "techniques/vregion/kernels/vregion_tessellator.hpp"

#include "core/support/parallel.hpp"
#include "cuda/kernel_check.hpp"

namespace trimlab::techniques::vregion {
namespace {

/// The bounds on u'' and v'' are added up, each times its rate. On a plane, a curve's second derivative in space is a
/// tighter bound than that sum, so both are scaled down to it.
void tightenBendsOnPlane(const Surface& surface, const PatchGrid& grid, VregionFace& regions) {
  const DerivativeBounds& bounds = grid.patches[0].derivatives;
  const glm::dvec2 size = grid.domain().size();
  const double warp = glm::dot(bounds.second, size * size) + 2 * bounds.mixed * size.x * size.y;
  if (grid.patches.size() > 1 || warp > 1e-9 * glm::dot(bounds.first, size)) return;
  const SurfacePoint plane = surface.view().evaluate(grid.domain().centre());
  for (SidePiece& piece : regions.pieces) {
    const double sum = glm::dot(bounds.first, piece.bend);
    if (!(sum > 0)) continue;
    std::vector<glm::dvec4> inSpace;
    for (const glm::dvec3& point : std::span(regions.points).subspan(piece.firstPoint, piece.degree + 1))
      inSpace.emplace_back(point.x * plane.alongU + point.y * plane.alongV, point.z);
    piece.bend *= std::min(1.0, boundDerivatives(inSpace, piece.degree, 0).second.x / sum);
  }
}

/// Only trimmed tiles are made from regions.
VregionFace regionsToDraw(const Face& face, const CompiledFace& compiled) {
  if (compiled.grid.patches.empty()) return {};
  if (!compiled.grid.hasTrimmedPatch()) return {.hint = findNormalHint(face, compiled.grid.domain())};
  VregionFace regions = compileVregions(face, compiled);
  tightenBendsOnPlane(face.surface, compiled.grid, regions);
  return regions;
}

}  // namespace

void VregionTessellator::compile(const Scene& scene, bool everything) {
  if (everything) tracker_ = {};
  const std::vector<int> changed = tracker_.takeChanged(scene);
  if (changed.empty()) return;
  layout_ = 0;
  facts_.resize(scene.model().faces.size());
  std::vector<VregionFace> made(changed.size());
  forEachInParallel(sizeOf(changed), [&](int i) {
    const Face& face = scene.model().faces[changed[i]];
    const CompiledFace& compiled = scene.compiled(changed[i]);
    made[i] = everything && !compiled.grid.patches.empty() ? regionsToDraw(face, compileFace(face))
                                                           : regionsToDraw(face, compiled);
    facts_[changed[i]].regions = sizeOf(made[i].regions);
  });
  std::vector<VregionFaceView> views = faces_.host;
  views.resize(facts_.size());
  for (int i = 0; i < sizeOf(changed); ++i) {
    views[changed[i]] = store_.store(changed[i], [&](Packer& packer) {
      const VregionFace& face = made[i];
      const VregionFaceView view{{packer.add(face.points), packer.add(face.pieces)},
                                 packer.add(face.regions),
                                 packer.add(face.gaps),
                                 face.hint,
                                 face.slack,
                                 packer.add(face.ledgeEnds),
                                 sizeOf(face.ledgeEnds)};
      facts_[changed[i]].bytes = packer.size();
      return view;
    });
  }
  store_.replace(faces_, std::move(views));
}

void VregionTessellator::tessellate(const Scene& scene, const Planner& planner, StageClock& clock) {
  if (layout_ != scene.layoutRevision()) placeRegions(scene);
  const bool hadPoints = std::exchange(hasKeptPoints_, false);
  newest_ = 1 - newest_;
  expectSizes(planner);
  work_.limitDegree(planner.deviceScene().highestDegree());
  work_.run([&] {
    chooseSteps(planner);
    clock.lap("phase I");
    findTrimPoints(planner, hadPoints ? kept_[1 - newest_].spans() : SidePoints{});
    extractTriangles(planner);
  });
  hasKeptPoints_ = true;
  clock.lap("phase II");
}

void VregionTessellator::placeRegions(const Scene& scene) {
  std::vector<int> firstRegions{0};
  for (const FacePlacement& placement : scene.placements())
    firstRegions.push_back(AddCounts()(firstRegions.back(), facts_[placement.face].regions));
  placements_.fix(sizeOf(scene.placements()));
  sides_.fix(2 * firstRegions.back());
  store_.replace(firstRegions_, std::move(firstRegions));
  hasKeptPoints_ = false;
  layout_ = scene.layoutRevision();
}

void VregionTessellator::expectSizes(const Planner& planner) {
  const int regions = firstRegions_.host.back();
  const double points = 6.0 * regions + 7 * std::sqrt(regions * planner.view().pictureDiagonal);
  const double vertices = 2.0 * planner.vertexCount() + points;
  tileCount_.fix(planner.tileCount());
  tilesAndRegions_.fix(planner.tileCount() + regions);
  entryCount_.expect(8.0 * planner.tileCount());
  kept_[newest_].count.expect(points);
  stripCount_.expect(vertices / 3);
  vertexCount_.expect(vertices);
  triangleCount_.expect(vertices);
  seenCount_.expect(vertices);
}

PlacedRegions VregionTessellator::regionsOf(const Planner& planner) const {
  return {planner.view().scene, faces_.span(), firstRegions_.span()};
}

TileTable VregionTessellator::tableOf(const Planner& planner) const {
  return {planner.view().bands, firstEntries_.span(), entries_.span(), tiles_.span()};
}

void VregionTessellator::chooseSteps(const Planner& planner) {
  const PlanView plan = planner.view();
  work_.sum("size tile tables", placements_, SizeTileTables{plan.bands.ranges}, firstEntries_.span(),
            entryCount_.slot());
  work_.launch("clear tile tables", entryCount_, ClearCounts{entries_.span()});
  work_.launch("enter tiles", tileCount_, EnterTiles{planner.tileExtents(), tableOf(planner)});
  work_.launch("choose steps", tileCount_,
               ChooseSteps{plan.scene, faces_.span(), planner.tileExtents(), planner.completeTileCount(),
                           tableOf(planner), plan.tolerancePixels});
}

void VregionTessellator::findTrimPoints(const Planner& planner, const SidePoints& before) {
  const KeptPoints& now = kept_[newest_];
  work_.sum("count trim points", sides_,
            CountTrimPoints{regionsOf(planner), tableOf(planner), planner.tileExtents(), planner.view().tolerancePixels,
                            before, now.steps.span()},
            now.firsts.span(), MeshTotals{now.count.slot(), evaluatedPoints_.slot()});
  work_.launch("write trim points", sides_, WriteTrimPoints{regionsOf(planner), before, now.spans()});
}

void VregionTessellator::extractTriangles(const Planner& planner) {
  const StripFinder finder{regionsOf(planner), tableOf(planner), planner.tileCount()};
  work_.sum("count strips", tilesAndRegions_, CountStrips{finder}, firstStrips_.span(), stripCount_.slot());
  work_.launch("list strips", tilesAndRegions_, ListStrips{finder, firstStrips_.span(), strips_.span()});
  const Strips strips{regionsOf(planner), tiles_.span(), kept_[newest_].spans(), strips_.span()};
  work_.sum("size strips", stripCount_, SizeStrips{strips}, offsets_.span(),
            MeshTotals{vertexCount_.slot(), triangleCount_.slot()});
  const MeshSpans mesh{vertices_.span(), notes_.span(), triangles_.span(), planner.plannedView().orthographic};
  work_.launch("write strips", stripCount_, WriteStripTriangles{strips, offsets_.span(), mesh});
  const MadeTriangles made{offsets_.span(), mesh};
  work_.sum("count seen triangles", stripCount_, CountSeenTriangles{made}, firstSeen_.span(), seenCount_.slot());
  work_.launch("keep seen triangles", stripCount_, KeepSeenTriangles{made, firstSeen_.span(), seen_.span()});
}

std::size_t VregionTessellator::compiledBytes() const {
  std::size_t bytes = faces_.bytes();
  for (const FaceFacts& facts : facts_) bytes += facts.bytes;
  return bytes;
}

namespace {

struct VregionCheck final : KernelCheck {
  explicit VregionCheck(Backend& backend) : tessellator(backend) {}

  KernelResults run(const Scene& scene, const Planner& plan) override {
    StageClock clock;
    tessellator.compile(scene);
    tessellator.tessellate(scene, plan, clock);
    return tessellator.workspace().downloadOutputs();
  }

  VregionTessellator tessellator;
};

const KernelCheckRegistration<VregionCheck> vregionCheck("Vregions");

}  // namespace
}  // namespace trimlab::techniques::vregion
