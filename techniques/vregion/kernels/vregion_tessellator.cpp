#include "techniques/vregion/kernels/vregion_tessellator.hpp"

#include "core/support/parallel.hpp"
#include "cuda/kernel_check.hpp"

namespace trimlab::techniques::vregion {

void VregionTessellator::compile(const Scene& scene, bool everything) {
  if (everything) tracker_ = {};
  const std::vector<int> changed = tracker_.takeChanged(scene);
  if (changed.empty()) return;
  facts_.resize(scene.model().faces.size());
  std::vector<VregionFace> made(changed.size());
  forEachInParallel(sizeOf(changed), [&](int i) {
    const Face& face = scene.model().faces[changed[i]];
    const CompiledFace& compiled = scene.compiled(changed[i]);
    made[i] = everything && !compiled.grid.patches.empty() ? compileVregions(face, compileFace(face))
                                                           : compileVregions(face, compiled);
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
                                 face.slack};
      facts_[changed[i]].bytes = packer.size();
      return view;
    });
  }
  store_.replace(faces_, std::move(views));
}

void VregionTessellator::tessellate(const Scene& scene, const Planner& planner, StageClock& clock) {
  const PlanView plan = planner.view();
  std::vector<int> firstRegions{0};
  for (const FacePlacement& placement : scene.placements())
    firstRegions.push_back(AddCounts()(firstRegions.back(), facts_[placement.face].regions));
  regions_.fix(firstRegions.back());
  store_.replace(firstRegions_, std::move(firstRegions));
  patches_.fix(planner.culler().patchCount());
  bands_.fix(plan.bandCount);
  // A strip is a row of a region, and its vertices are those of the grid and of the boundary.
  const double vertices = 2.0 * planner.vertexCount() + 3.0 * plan.segmentCount + 8.0 * regions_.value();
  lineCount_.expect(planner.vertexCount() / 2.0 + plan.bandCount);
  strips_.expect(vertices / 3);
  vertexCount_.expect(vertices);
  triangleCount_.expect(vertices);
  work_.limitDegree(planner.deviceScene().highestDegree());
  work_.run([&] {
    const PlacedRegions regions{plan.scene,         plan.bands,    faces_.span(),  firstRegions_.span(),
                                firstLines_.span(), lines_.span(), culled_.span(), plan.tolerancePixels};
    work_.launch("cull by cones", patches_,
                 CullByCones{plan.scene, planner.plannedView().orthographic, culled_.span()});
    work_.sum("count grid lines", bands_, CountGridLines{plan.bands}, firstLines_.span(), lineCount_.slot());
    work_.launch("write grid lines", bands_,
                 WriteGridLines{plan.scene, plan.bands.bands, firstLines_.span(), lines_.span()});
    work_.sum("count strips", regions_, CountStrips{regions}, firstStrips_.span(), strips_.slot());
    clock.lap("phase I");
    work_.sum("size strips", strips_, SizeStrips{regions, regions_.value(), firstStrips_.span()}, offsets_.span(),
              MeshTotals{vertexCount_.slot(), triangleCount_.slot()});
    work_.launch("write strips", strips_,
                 WriteStripTriangles{regions, regions_.value(), firstStrips_.span(), offsets_.span(), vertices_.span(),
                                     triangles_.span()});
  });
  clock.lap("phase II");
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
