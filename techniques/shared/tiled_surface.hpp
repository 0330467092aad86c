#pragma once

#include "gl/technique.hpp"

namespace trimlab {

/// The frame of every pipeline that draws the planner's tiles and trims them fragment by fragment.
class TiledSurface : public SurfaceTechnique, private Tiling {
 public:
  /// `stages` are the shaders that come before `surface.frag`.
  TiledSurface(Device& device, const Frame& frame, std::vector<std::string> stages, PlanOptions options = {});

  void prepare(const Frame& frame) final;
  void finishPreparing(const Frame& frame) final;
  void draw(const Frame& frame) final;
  const Planner* planner() const final { return &planner_; }
  Sketch sketch(const Scene& scene, const SketchRequest& request) const final {
    if (scene.compiled(scene.placements()[request.placement].face).grid.hasTrimmedPatch())
      return trim_->sketch(scene, planner_, request);
    return {.caption = "This face fills its patches, so it needs no trim test."};
  }

 protected:
  const Planner& plan() const final { return planner_; }

 private:
  virtual PlanProducts reads() const = 0;
  /// Called after each new plan.
  virtual void update(const Frame& /*frame*/) {}
  /// Waits for the kernels that `update` left running. It may be called again.
  virtual void finishUpdate() {}
  /// Draws the complete tiles or the trimmed ones, of which there are some. The program is in use, and the tiles'
  /// records are in storage buffer 0.
  virtual void drawTiles(bool trimmed) = 0;
  virtual bool hasClass(bool trimmed) const {
    return planner_.completeTileCount() != (trimmed ? planner_.tileCount() : 0);
  }
  virtual std::int64_t triangleCount() const { return planner_.triangleCount(); }
  virtual std::size_t allocatedBytes() const { return 0; }

  void drawTrimmedTiles(const Frame& frame, const std::string& technique) final {
    finishUpdate();
    drawClass(frame, technique, true);
  }
  void drawClass(const Frame& frame, const std::string& technique, bool trimmed);

  ProgramCache& programs_;
  std::vector<std::string> stages_;
  Planner planner_;
  std::unique_ptr<TrimTechnique> trim_;

  /// The plan that the trim data was last finished for.
  std::uint64_t prepared_ = 0;
};

}  // namespace trimlab
