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
  /// Faces in view that a peer could not draw.
  int refusedFaces = 0;
  StageClock clock;
};

/// What techniques are made with. It outlives them.
struct Device {
  Backend& backend;
  ProgramCache& programs;
};

/// One frame. The layers, and the drawing settings that are not `live`, stay the same while a technique lives.
struct Frame {
  const Scene& scene;
  const Camera& camera;
  const View& view;
  const Settings& settings;
  Layers layers;
  FrameStats& stats;

  /// The definitions that the shaders expect.
  std::string prelude() const {
    return "#define SHOW_" + settings.show + (layers.faces ? "\n#define WRITE_FACES\n" : "\n");
  }
};

/// The tiles of a frame, as a trimming technique sees them.
class Tiling {
 public:
  virtual const Planner& plan() const = 0;
  /// The surface's program with other GLSL for the trim test, for a pass of the technique's own.
  virtual GLuint programWith(const Frame& frame, const std::string& technique) = 0;
  virtual void drawTrimmedTiles(GLuint program) = 0;

 protected:
  ~Tiling() = default;
};

/// Decides for each fragment whether its (u, v) is inside the face. See `docs/adding-a-technique.md`.
class TrimTechnique {
 public:
  /// The texture units below this one belong to the surface.
  static constexpr int firstUnit = 4;

  TrimTechnique() = default;
  virtual ~TrimTechnique() = default;
  TrimTechnique(const TrimTechnique&) = delete;
  TrimTechnique& operator=(const TrimTechnique&) = delete;

  /// Defines the two functions that `shaders/trim.glsl` declares.
  virtual std::string glsl() const = 0;
  /// Brings its data up to date. Called before each frame in which the scene or the view has changed.
  virtual void update(const Frame& frame, Tiling& tiling) = 0;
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

  /// Runs kernels and uploads data. It may draw into framebuffers of its own.
  virtual void prepare(const Frame& frame) = 0;
  virtual void draw(const Frame& frame) = 0;
  virtual Sketch sketch(const Scene& /*scene*/, const SketchRequest& /*request*/) const { return {}; }
};

}  // namespace trimlab
