// What a way of drawing surfaces, or of trimming them, has to provide: the geometry stage of a frame.
#pragma once

#include "cuda/rasteriser.hpp"
#include "gl/geometry.hpp"
#include "render/settings.hpp"
#include "render/sketch.hpp"

namespace trimlab {

/// What techniques are made with. Both outlive them.
struct Device {
  Backend& backend;
  Rasteriser& rasteriser;

  /// Otherwise a technique must make no call of OpenGL.
  bool usesOpenGl() const { return !rasteriser.readsGeometryInKernels(); }
};

/// One frame. The drawing settings that are not `live` stay the same while a technique lives.
struct Frame {
  const Scene& scene;
  const Camera& camera;
  const View& view;
  const Settings& settings;
  /// What the rasteriser asks for.
  const GeometryNeeds& needs;
  /// It is finished, has the products that were asked for, and is the same object for as long as the technique lives.
  /// Null if the surface technique has no `planNeeds`.
  const Planner* plan;
  StageClock& clock;

  /// The error that a trim test may make. A curved face gives the other half of the tolerance to its triangles.
  double trimErrorPixels() const { return settings.tolerancePixels * needs.trimShare / 2; }
};

/// What a surface technique asks of the plan.
struct PlanNeeds {
  PlanOptions options;
  PlanProducts products;
  /// It finds the facings as it evaluates the tiles, so the plan need not.
  bool measuresFacings = false;
};

/// Turns a scene into something that the rasteriser can draw.
class SurfaceTechnique {
 public:
  SurfaceTechnique() = default;
  virtual ~SurfaceTechnique() = default;
  SurfaceTechnique(const SurfaceTechnique&) = delete;
  SurfaceTechnique& operator=(const SurfaceTechnique&) = delete;

  /// With a plan, the rasteriser draws and smooths the boundaries. A technique that leaves trimming to others needs
  /// one.
  virtual std::optional<PlanNeeds> planNeeds() const { return std::nullopt; }
  /// Starts kernels and uploads data: for each new plan, or without one for each frame. It may draw into framebuffers
  /// of its own.
  virtual void update(const Frame& frame) = 0;
  /// Waits for the kernels that `update` left running; see `Workspace::start`. It may be called again.
  virtual void finishUpdate() {}
  /// The facings, if it `measuresFacings` and the frame needs them. Kernels can read them as soon as `update` returns.
  virtual DeviceSpan<const float> facings() const { return {}; }
  /// Null if it cannot be drawn with OpenGL.
  virtual GlSurfaces* forOpenGl() = 0;
  /// For a technique that `runsInKernels`, once its update is finished.
  virtual KernelMesh forKernels() const { return {}; }
  /// Adds its triangles and its memory.
  virtual void addFiguresTo(FrameStats& stats) const = 0;
  /// The structure of a technique that does its own trimming; see `TrimTechnique::sketch`.
  virtual Sketch sketch(const Scene& /*scene*/, const SketchRequest& /*request*/) const { return {}; }
};

/// Decides for each fragment whether its (u, v) is inside the face. See `docs/adding-a-technique.md`.
class TrimTechnique : public GlTrimTest {
 public:
  TrimTechnique() = default;
  virtual ~TrimTechnique() = default;
  TrimTechnique(const TrimTechnique&) = delete;
  TrimTechnique& operator=(const TrimTechnique&) = delete;

  /// What `update` reads of the plan.
  virtual PlanProducts reads() const { return {}; }
  /// Brings its data up to date, for each new plan. The surface's `update` has been called.
  virtual void update(const Frame& frame, SurfaceTechnique& surface) = 0;
  /// Waits for the kernels that `update` left running.
  virtual void finishUpdate() {}
  /// For a technique that `runsInKernels`. Null lets every fragment pass.
  virtual const KernelTrimTest* forKernels() const { return nullptr; }
  /// How much data the test can read.
  virtual std::size_t bytes() const = 0;
  /// All of its memory, with spare room and working memory.
  virtual std::size_t allocatedBytes() const { return bytes(); }
  /// The technique's structure for one placement of the last frame, for the editor's domain view.
  virtual Sketch sketch(const Scene& /*scene*/, const Planner& /*plan*/, const SketchRequest& /*request*/) const {
    return {};
  }
};

}  // namespace trimlab
