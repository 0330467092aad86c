#pragma once

#include "render/technique.hpp"

namespace trimlab {

/// The first two stages of a frame, plan and geometry, with the techniques that some settings name.
class Pipeline {
 public:
  /// No technique is `auto`, and they suit the rasteriser.
  Pipeline(const Device& device, const Settings& settings);

  /// Null if the surface technique needs no plan.
  const Planner* planner() const { return planner_.get(); }
  bool hasTrimTest() const { return trim_ != nullptr; }

  /// Makes the products that the rasteriser and the techniques ask for, unless they are there already.
  void plan(const Frame& frame);
  /// Brings the techniques up to date. Their kernels may still be running, until `finishGeometry`.
  Geometry startGeometry(const Frame& frame);
  void finishGeometry(Geometry& geometry, FrameStats& stats);

  Sketch sketch(const Scene& scene, const SketchRequest& request) const;

 private:
  std::unique_ptr<Planner> planner_;
  std::unique_ptr<SurfaceTechnique> surface_;
  std::unique_ptr<TrimTechnique> trim_;
  PlanNeeds surfaceNeeds_;
  /// The serial number of the plan that the geometry was made for, and whether it has facings.
  std::pair<std::uint64_t, bool> madeFor_;
  bool usesOpenGl_;
  bool isUnfinished_ = false;
};

}  // namespace trimlab
