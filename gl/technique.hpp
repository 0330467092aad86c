// What a way of drawing surfaces, or of trimming them, has to provide.
#pragma once

#include "cuda/planner.hpp"
#include "gl/program.hpp"
#include "gl/settings.hpp"
#include "gl/sketch.hpp"

namespace trimlab {

/// What a frame has to get right beside its colours.
struct Layers {
  bool depths = false;
  bool faces = false;

  bool operator==(const Layers&) const = default;
};

struct FrameStats {
  std::int64_t triangles = 0;
  /// What the trim test reads.
  std::size_t trimBytes = 0;
  /// All buffers and images.
  std::size_t gpuBytes = 0;
  /// The anti-aliasing that ran.
  std::string_view aa;
  /// Faces in view that a peer could not draw.
  int refusedFaces = 0;
  StageClock clock;
  /// On a GPU, the milliseconds of each step by OpenGL's timers and by CUDA's events.
  std::map<std::string_view, double> glMilliseconds;
  std::map<std::string_view, double> cudaMilliseconds;
};

/// What techniques are made with. It outlives them.
struct Device {
  Backend& backend;
  ProgramCache& programs;
};

/// How the surfaces are drawn this time.
struct Pass {
  /// Where a fragment's trim test is made: see `shaders/trim_coverage.glsl`.
  enum class Test : std::uint8_t { centre, grid, crowded, search, hardwareSamples };

  Test test = Test::centre;
  int samplesAcross = 1;
  /// Fragments that are not opaque go into the lists.
  bool transparent = false;
  bool gapLines = true;
  bool darkLines = true;

  bool listsPartlyCovered() const { return test != Test::centre && test != Test::hardwareSamples; }
};

/// One frame. The drawing settings that are not `live` stay the same while a technique lives.
struct Frame {
  const Scene& scene;
  const Camera& camera;
  const View& view;
  const Settings& settings;
  FrameStats& stats;
  /// Those of the bound framebuffer.
  Layers layers;
  Pass pass;
  /// See `PlanRequest::trimShare`.
  double trimShare = 1;
  bool samplesCentres = true;
  /// Coverage comes from the boundaries and silhouettes of the plan.
  bool smoothsEdges = false;

  PlanRequest planRequest(const PlanProducts& products) const {
    return {products | PlanProducts{.boundaryLines = Use::drawing},
            settings.tolerancePixels,
            trimShare,
            settings.cull,
            settings.opacity == 1,
            samplesCentres};
  }
  /// The definitions that the shaders expect.
  std::string prelude(bool trimmed = false) const;
};

/// The tiles of a frame, as a trimming technique sees them.
class Tiling {
 public:
  virtual const Planner& plan() const = 0;
  /// Draws them with other GLSL for the trim test, for a pass of the technique's own.
  virtual void drawTrimmedTiles(const Frame& frame, const std::string& technique) = 0;

 protected:
  ~Tiling() = default;
};

/// Decides for each fragment whether its (u, v) is inside the face. See `docs/adding-a-technique.md`.
class TrimTechnique {
 public:
  /// The texture units below this one belong to the surface. A technique may use eight.
  static constexpr int firstUnit = 4;

  TrimTechnique() = default;
  virtual ~TrimTechnique() = default;
  TrimTechnique(const TrimTechnique&) = delete;
  TrimTechnique& operator=(const TrimTechnique&) = delete;

  /// Defines the two functions that `shaders/trim.glsl` declares.
  virtual std::string glsl() const = 0;
  /// Brings its data up to date. Called before each frame in which the scene or the view has changed.
  virtual void update(const Frame& frame, Tiling& tiling) = 0;
  /// Waits for the kernels that `update` left running; see `Workspace::start`.
  virtual void finishUpdate() {}
  /// What `update` reads of the plan.
  virtual PlanProducts reads() const { return {}; }
  virtual void bind() const = 0;
  /// How much data the test can read.
  virtual std::size_t bytes() const = 0;
  /// With spare room and working memory.
  virtual std::size_t allocatedBytes() const { return bytes(); }
  /// Its structure for one placement of the last frame, for the editor's domain view.
  virtual Sketch sketch(const Scene& /*scene*/, const Planner& /*plan*/, const SketchRequest& /*request*/) const {
    return {};
  }
};

/// Draws a scene into the bound framebuffer, which has been cleared.
class SurfaceTechnique {
 public:
  SurfaceTechnique() = default;
  virtual ~SurfaceTechnique() = default;
  SurfaceTechnique(const SurfaceTechnique&) = delete;
  SurfaceTechnique& operator=(const SurfaceTechnique&) = delete;

  /// Starts kernels and uploads data. It may draw into framebuffers of its own. The plan is finished when it returns.
  virtual void prepare(const Frame& frame) = 0;
  /// Waits for the kernels that `prepare` left running. Those of the anti-aliasing come in between, and share the wait.
  virtual void finishPreparing(const Frame& /*frame*/) {}
  /// It can be called for several passes of one frame.
  virtual void draw(const Frame& frame) = 0;
  /// If it has a plan, the renderer draws and smooths its boundaries from that.
  virtual const Planner* planner() const { return nullptr; }
  /// The facing of each vertex of the plan's grids, if it has a plan and the frame `smoothsEdges`.
  virtual DeviceSpan<const float> facings() const { return planner()->facings(); }
  virtual Sketch sketch(const Scene& /*scene*/, const SketchRequest& /*request*/) const { return {}; }
};

}  // namespace trimlab
