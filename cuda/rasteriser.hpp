// The last two stages of a frame: visibility, and resolving it into colours. Nothing here needs OpenGL.
#pragma once

#include "core/io/picture.hpp"
#include "cuda/frame_stats.hpp"
#include "cuda/look_table.hpp"
#include "cuda/planner.hpp"
#include "cuda/portable/glsl.hpp"
#include "cuda/raster/mesh.hpp"
#include "cuda/trim_sampling.hpp"

namespace trimlab {

class GlSurfaces;
class GlTrimTest;
struct BlockLaunch;

/// A trim test, in the form that the kernel rasteriser takes.
class KernelTrimTest {
 public:
  /// Calls `launch.with` the test and its data; see `cuda/raster/draw_blocks.hpp`.
  virtual void drawBlocks(const BlockLaunch& launch) const = 0;
  /// Whether faces may be drawn from small forms, with no test. A technique that is there to be compared keeps its own
  /// cost and its own errors.
  virtual bool yieldsToSmallForms() const { return false; }

 protected:
  ~KernelTrimTest() = default;
};

/// A finished picture's colours and face ids, four bytes a pixel, in buffers of the rasteriser's `graphics`.
struct SharedImages {
  const GraphicsBuffer& colours;
  const GraphicsBuffer& faces;
};

/// What a frame has to get right beside its colours. Both hold what is nearest at each pixel's centre.
struct Layers {
  bool depths = false;
  bool faces = false;
  /// The lines that close gaps also widen each outline by half a pixel. Without them, the caller closes the cracks.
  bool omitsGapLines = false;

  bool operator==(const Layers&) const = default;
};

struct PixelHit {
  int placement;
  double depth;
};

struct AntiAliasing {
  enum class Kind : std::uint8_t { none, fxaa, samples, msaa, coverage };

  Kind kind = Kind::none;
  /// For `samples`: the trim tests along each side of a pixel.
  int samplesAcross = 1;
  /// For `coverage`: edges come from the trim test's own search, in place of the plan's lines.
  bool takesEdgesFromSearch = false;
  /// For `msaa`: one trim test stands for all samples of a pixel.
  bool testsOnlyCentres = false;
  /// For `msaa`: gaps are closed by drawing the boundaries, and not in resolving.
  bool drawsGapLines = false;
};

/// How faces and lines are coloured, beside the lighting.
struct Looks {
  /// One of those of `cuda/portable/looks.inc`.
  int paint = glsl::noPaint;
  /// In eye space: the axis of the stripes, and their number; or the pull, and the sine of the least draft. For
  /// curvature, the last is the radius of the scale.
  glm::vec4 paintParameters{0};
  /// That of an edge where it is smoothed, in pixels.
  double lineWidth = 2 * glsl::usualHalfWidth;
  /// A factor on the pitch of hatching and of dashes.
  double pictureScale = 1;
  bool dashesHidden = false;
};

/// The picture that is wanted. Its parts suit each other; for instance, `coverage` comes with a plan.
struct PictureRequest {
  const Scene& scene;
  const View& view;
  Layers layers;
  AntiAliasing aa;
  /// What the geometry is going to have.
  bool hasPlan = false;
  bool hasTrimTest = false;
  /// Some face is to be seen through.
  bool transparent = false;

  // As the settings of the same names.
  std::string_view show = "shaded";
  glm::vec4 background{1};
  double opacity = 1;
  double tolerancePixels = 0.5;
  bool edges = false;
  bool boundary = false;
  int fragmentWork = 0;

  Looks looks;
  /// Null if it would be empty.
  const LookTable* lookTable = nullptr;

  /// Half the width of dark lines in pixels, or 0 if there are none.
  float darkHalfWidth() const { return edges ? static_cast<float>(looks.lineWidth / 2) : 0; }
  bool hasCaps() const { return scene.firstCap() < sizeOf(scene.placements()); }
  bool hasSetbacks() const { return lookTable != nullptr && lookTable->hasSetbacks(); }
};

/// What a rasteriser asks of the stages before it.
struct GeometryNeeds {
  PlanProducts products;
  /// See `PlanRequest` for these.
  double trimShare = 1;
  bool samplesCentres = true;
};

/// What those stages give it.
struct Geometry {
  /// Null for a surface technique that makes no use of one.
  const Planner* plan = nullptr;
  /// The facings of the plan's grids, if they were asked for.
  DeviceSpan<const float> facings;
  /// The techniques, in the form that the OpenGL rasteriser takes. There is no test if the surfaces come trimmed.
  GlSurfaces* glSurfaces = nullptr;
  const GlTrimTest* glTrimTest = nullptr;
  /// The same for the kernel rasteriser. They are there only in `draw`, and the test is null where it lets all pass.
  KernelMesh kernelMesh;
  const KernelTrimTest* kernelTrimTest = nullptr;
};

class Rasteriser {
 public:
  Rasteriser() = default;
  virtual ~Rasteriser() = default;
  Rasteriser(const Rasteriser&) = delete;
  Rasteriser& operator=(const Rasteriser&) = delete;

  /// Makes the buffers that kernels share with it.
  virtual Graphics& graphics() = 0;
  /// Whether it draws on the CPU.
  virtual bool isSoftware() const = 0;
  /// Whether it takes the techniques `forKernels`, and so needs none of their arrays in its `graphics`.
  virtual bool readsGeometryInKernels() const { return false; }

  // A frame is these three calls. The request lasts until the third returns.
  virtual GeometryNeeds begin(const PictureRequest& request) = 0;
  /// Runs kernels of its own while those of the geometry are still running, so that all share one wait.
  virtual void prepare(Backend& backend, const Geometry& geometry, StageClock& clock) = 0;
  /// Returns when the picture is finished. It times its steps, and adds its memory.
  virtual void draw(const Geometry& geometry, FrameStats& stats) = 0;

  /// Drops all that refers to a scene, a plan or a back end, and what a failed frame left. The picture may go too.
  virtual void forget() = 0;

  /// The picture of the last frame, which had that view and at least those layers.
  virtual Picture picture(const View& view, Layers layers) const = 0;
  /// What one pixel of the last frame shows, if anything. It needs both layers.
  virtual std::optional<PixelHit> hitAt(const glm::ivec2& pixel, const View& view) const = 0;
  /// The last frame, which had face ids, for OpenGL to show. Nothing if OpenGL drew it.
  virtual std::optional<SharedImages> shareImages() { return std::nullopt; }

  /// These time the steps as a `Processor`'s do, if the rasteriser has a clock of its own.
  virtual void markTime() {}
  virtual std::vector<double> takeIntervals() { return {}; }
};

}  // namespace trimlab
