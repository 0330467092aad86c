#pragma once

#include "gl/gl_rasteriser.hpp"
#include "gl/program.hpp"
#include "render/technique.hpp"

namespace trimlab {

/// The base of a technique that draws the plan's tiles, and leaves it to a trimming technique to test their fragments.
class TiledSurface : public SurfaceTechnique, private GlSurfaces {
 public:
  /// `stages` are the shaders that come before `surface.frag`. The tiles' records need not be among the `needs`.
  TiledSurface(const Device& device, std::vector<std::string> stages, const PlanNeeds& needs);

  std::optional<PlanNeeds> planNeeds() const final { return needs_; }
  void update(const Frame& frame) final {
    plan_ = frame.plan;
    build(frame);
  }
  GlSurfaces* forOpenGl() final { return this; }
  void addFiguresTo(FrameStats& stats) const final {
    stats.triangles += triangleCount();
    stats.gpuBytes += allocatedBytes();
  }

 protected:
  const Planner& plan() const { return *plan_; }

 private:
  /// Called for each new plan.
  virtual void build(const Frame& frame) = 0;
  /// Draws the complete tiles or the trimmed ones, of which there are some. The program is in use, and the tiles'
  /// records are in storage buffer 0.
  virtual void drawTiles(bool trimmed) = 0;
  virtual bool hasTiles(bool trimmed) const { return plan().completeTileCount() != (trimmed ? plan().tileCount() : 0); }
  virtual std::int64_t triangleCount() const { return plan().triangleCount(); }
  virtual std::size_t allocatedBytes() const = 0;

  void drawComplete(const DrawStyle& style) final { draw(style, ShaderText::including("untrimmed.glsl"), false); }
  void drawTrimmed(const DrawStyle& style, const ShaderText& test) final { draw(style, test, true); }
  void draw(const DrawStyle& style, const ShaderText& test, bool trimmed);

  Rasteriser& rasteriser_;
  std::vector<std::string> stages_;
  PlanNeeds needs_;
  const Planner* plan_ = nullptr;
};

}  // namespace trimlab
