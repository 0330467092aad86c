#include "render/pipeline.hpp"

#include "render/registry.hpp"

namespace trimlab {

Pipeline::Pipeline(const Device& device, const Settings& settings)
    : surface_(surfaceEntryOf(settings).make(device, settings)), usesOpenGl_(device.usesOpenGl()) {
  if (!trimsItself(settings)) trim_ = trimEntryOf(settings).make(device, settings);
  if (const std::optional<PlanNeeds> needs = surface_->planNeeds()) {
    surfaceNeeds_ = *needs;
    surfaceNeeds_.options.usesSlefes = settings.estimate == "slefe";
    const KernelTrimTest* test = trim_ && !usesOpenGl_ ? trim_->forKernels() : nullptr;
    // A technique that takes points for the smallest faces takes forms for the next, unless it has its own steps.
    const bool hasOwnSteps = needs->options.fixedSteps > 0 || surfaceNeeds_.options.usesSlefes;
    surfaceNeeds_.options.keepsSmallForms =
        test != nullptr && test->yieldsToSmallForms() && needs->products.facePoints && !hasOwnSteps;
    planner_ = std::make_unique<Planner>(device.backend, surfaceNeeds_.options);
  }
}

void Pipeline::plan(const Frame& frame) {
  if (!planner_) return;
  PlanProducts products = frame.needs.products | surfaceNeeds_.products;
  if (trim_) products = products | trim_->reads();
  if (surfaceNeeds_.measuresFacings) products.facings = false;
  const PlanRequest request{
      .products = products,
      .tolerancePixels = frame.settings.tolerancePixels,
      .trimShare = frame.needs.trimShare,
      .culls = frame.settings.cull,
      .opaque = frame.settings.opacity == 1 && !(frame.settings.hiddenEdges && frame.settings.edges),
      .samplesCentres = frame.needs.samplesCentres,
      .capsCuts = frame.camera.caps};
  planner_->update(frame.scene, frame.view, request, frame.clock);
}

Geometry Pipeline::startGeometry(const Frame& frame) {
  const bool hasFacings = frame.needs.products.facings;
  if (!planner_ || madeFor_ != std::pair(planner_->serial(), hasFacings)) {
    if (planner_) madeFor_ = {planner_->serial(), hasFacings};
    isUnfinished_ = true;
    surface_->update(frame);
    if (trim_) {
      frame.clock.lap("evaluate");
      trim_->update(frame, *surface_);
      frame.clock.lap("trim");
    }
  }
  Geometry geometry{.plan = planner_.get(), .glSurfaces = surface_->forOpenGl(), .glTrimTest = trim_.get()};
  if (planner_ && hasFacings)
    geometry.facings = surfaceNeeds_.measuresFacings ? surface_->facings() : planner_->facings();
  return geometry;
}

void Pipeline::finishGeometry(Geometry& geometry, FrameStats& stats) {
  if (std::exchange(isUnfinished_, false)) {
    surface_->finishUpdate();
    if (trim_) {
      stats.clock.lap("evaluate");
      trim_->finishUpdate();
      stats.clock.lap("trim");
    }
  }
  if (!usesOpenGl_) {
    geometry.kernelMesh = surface_->forKernels();
    geometry.kernelTrimTest = trim_ ? trim_->forKernels() : nullptr;
  }
  surface_->addFiguresTo(stats);
  if (planner_) stats.triangles += planner_->culler().formTriangleCount();
  if (planner_) stats.gpuBytes += planner_->workspace().capacityBytes() + planner_->deviceScene().bytes();
  if (!trim_) return;
  stats.trimBytes += trim_->bytes();
  stats.trimAllocatedBytes += trim_->allocatedBytes();
  stats.gpuBytes += trim_->allocatedBytes();
}

Sketch Pipeline::sketch(const Scene& scene, const SketchRequest& request) const {
  if (!trim_) return surface_->sketch(scene, request);
  if (!scene.compiled(scene.placements()[request.placement].face).grid.hasTrimmedPatch())
    return {.caption = "This face fills its patches, so it needs no trim test."};
  return trim_->sketch(scene, *planner_, request);
}

}  // namespace trimlab
