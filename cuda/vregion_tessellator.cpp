#include "cuda/vregion_tessellator.hpp"

#include "core/parallel.hpp"

namespace trimlab {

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
    facts_[changed[i]] = {sizeOf(made[i].regions), roughVolume(face, made[i], scene.bounds().centre()), 0};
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

std::vector<bool> VregionTessellator::findSolidsSeenFromOutside(const Scene& scene, const View& view) const {
  const Model& model = scene.model();
  std::vector<bool> outside(model.instances.size());
  if (scene.hidesFaces() || glm::dvec3(view.section()) != glm::dvec3(0)) return outside;
  std::vector<Box3> solids(model.parts.size());
  for (int part = 0; part < sizeOf(solids); ++part) {
    bool whole = model.parts[part].closed;
    double volume = 0;
    for (const int face : model.parts[part].faces) {
      whole = whole && scene.isAsLoaded(face) && facts_[face].regions > 0;
      volume += facts_[face].volume;
      solids[part].add(scene.compiled(face).bounds);
    }
    if (!whole || !(volume > 0)) solids[part] = {};
  }
  for (int index = 0; index < sizeOf(outside); ++index) {
    const Instance& instance = model.instances[index];
    const Box3 box = transformBox(instance.modelFromPart, solids[instance.part]);
    outside[index] =
        !box.empty() && (view.orthographic || !box.grown(glm::dvec3(4 * view.nearDepth)).contains(view.eye));
  }
  return outside;
}

void VregionTessellator::tessellate(const Scene& scene, const Planner& planner, StageClock& clock) {
  const PlanView plan = planner.view();
  const std::vector<bool> outside = findSolidsSeenFromOutside(scene, planner.plannedView());
  std::vector<VregionPlacement> placements{{0, 0}};
  for (const auto& [face, instance] : scene.placements()) {
    placements.back().cullsBackFaces = outside[instance] ? 1 : 0;
    placements.push_back({AddCounts()(placements.back().firstRegion, facts_[face].regions), 0});
  }
  regions_.fix(placements.back().firstRegion);
  store_.replace(placements_, std::move(placements));
  patches_.fix(planner.deviceScene().totals().firstPatch);
  bands_.fix(plan.bandCount);
  work_.run([&] {
    const PlacedRegions regions{plan.scene,         plan.bands,    faces_.span(),  placements_.span(),
                                firstLines_.span(), lines_.span(), culled_.span(), plan.tolerancePixels};
    work_.launch("cull by cones", patches_,
                 CullByCones{plan.scene, placements_.span(), planner.plannedView().orthographic, culled_.span()});
    work_.launch("count grid lines", bands_, CountGridLines{plan.bands, firstLines_.span()});
    work_.prefixSum(firstLines_.span(), bands_, lineCount_);
    work_.launch("write grid lines", bands_,
                 WriteGridLines{plan.scene, plan.bands.bands, firstLines_.span(), lines_.span()});
    work_.launch("count strips", regions_, CountStrips{regions, firstStrips_.span()});
    work_.prefixSum(firstStrips_.span(), regions_, strips_);
    clock.lap("phase I");
    work_.launch("size strips", strips_, SizeStrips{regions, regions_.value(), firstStrips_.span(), offsets_.span()});
    work_.processor().prefixSum(offsets_.span(), strips_.extent());
    work_.launchOne("record strip totals",
                    RecordLineTotals{offsets_.span(), strips_.extent(), vertexCount_.slot(), triangleCount_.slot()});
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

}  // namespace trimlab
