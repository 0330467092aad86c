#include "render/renderer.hpp"

#include "core/support/terminal.hpp"
#include "cuda/nvidia_gpu.hpp"
#include "cuda/raster/kernel_rasteriser.hpp"
#include "render/aa_modes.hpp"
#include "render/looks.hpp"
#include "render/presets.hpp"
#include "render/raster_choice.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

/// Whether a technique made for one can draw the other.
bool sameTechniques(const Settings& a, const Settings& b) {
  return std::all_of(settingTable().begin(), settingTable().end(), [&](const Setting& setting) {
    const bool live = setting.group != Setting::Group::drawing || setting.live;
    return live || setting.isSameIn(a, b);
  });
}

}  // namespace

void Renderer::runStages(const Scene& source, const Camera& camera) {
  const Scene& scene = staging_.stage(source, camera, view_, settings_);
  const PictureRequest request = requestFor(scene);
  const GeometryNeeds needs = rasteriser_->begin(request);
  Settings finer = settings_;
  finer.tolerancePixels *= staging_.toleranceShare();
  const Frame frame{scene, camera, view_, finer, needs, pipeline_->planner(), stats_.clock};
  stats_.clock.lap("setup");

  pipeline_->plan(frame);

  Geometry geometry = pipeline_->startGeometry(frame);
  rasteriser_->prepare(*backend_, geometry, stats_.clock);
  pipeline_->finishGeometry(geometry, stats_);

  rasteriser_->draw(geometry, stats_);
  stats_.clock.lap("draw");
}

const FrameStats& Renderer::draw(const Scene& scene, const Camera& camera, const Settings& asked, Layers layers) {
  stats_.clock.onLap = nullptr;
  stats_.clock.restart();
  view_ = View(camera, asked.size, scene.bounds());
  camera_ = camera;
  layers_ = layers;
  try {
    // Only a context can tell for sure whether it is on a GPU.
    if (!given_ && !openGl_ && rasteriserFor(asked) == "opengl") context_ = ensureContext();
    configure(resolved(asked));
    startStats();
    runStages(scene, camera);
  } catch (...) {
    forget();
    throw;
  }
  if (timers_) timers_->read(*rasteriser_, backend_->processor(), stats_);
  return stats_;
}

void Renderer::forget() {
  if (rasteriser_ != nullptr) rasteriser_->forget();
  pipeline_.reset();
  staging_ = {};
}

Picture Renderer::picture() const {
  Picture picture = rasteriser_->picture(view_, layers_);
  picture.depthOffset = view_.depthOffset;
  return picture;
}

Rasteriser& Renderer::rasteriserNamed(const std::string& name) {
  if (given_) return *given_;
  if (name == "kernels") {
    if (kernels_) return *kernels_;
    // With a context, it can share its picture. That one then has to last.
    if (hasCurrentContext()) context_ = ensureContext();
    kernels_ = makeKernelRasteriser(hasCurrentContext() ? makeOpenGlGraphics() : makeHostGraphics());
    return *kernels_;
  }
  if (!openGl_) openGl_ = makeGlRasteriser();
  return *openGl_;
}

Settings Renderer::resolved(const Settings& asked) const {
  Settings settings = asked;
  if (given_) {
    settings.raster = given_->readsGeometryInKernels() ? "kernels" : "opengl";
  } else {
    settings.raster = rasteriserFor(asked);
  }
  const bool isSoftware = given_ ? given_->isSoftware() : settings.raster == "kernels" || !hasHardwareOpenGl();
  return withTechniquesChosen(settings, isSoftware ? registry().onSoftware : registry().onHardware);
}

void Renderer::openOwnBackend() {
  ownBackend_ = openBackend(settings_.backend, rasteriser_->graphics());
  backend_ = ownBackend_.get();
  backend_->sharesGeometry = !rasteriser_->readsGeometryInKernels();
  if (const std::string note = describePassedOverGpu(*backend_, hasNvidiaGpu()); !note.empty()) warnOnce(note);
  if (!timesHardware_) return;
  const bool isOnGpu = backend_->sharesGeometry ? !rasteriser_->isSoftware() : backend_->name() != "cpu";
  timers_ = isOnGpu ? std::optional(DeviceTimers()) : std::nullopt;
}

void Renderer::configure(const Settings& settings) {
  if (!sameTechniques(settings, settings_)) forget();
  if (ownBackend_ && (settings.backend != settings_.backend || settings.raster != settings_.raster)) {
    backend_ = nullptr;
    ownBackend_.reset();
  }
  rasteriser_ = &rasteriserNamed(settings.raster);
  settings_ = settings;
  if (backend_ == nullptr) openOwnBackend();
  if (pipeline_) return;
  requireCompatible(settings_);
  pipeline_ = std::make_unique<Pipeline>(Device{*backend_, *rasteriser_}, settings_);
}

void Renderer::startStats() {
  stats_.triangles = stats_.refusedFaces = 0;
  stats_.trimBytes = stats_.trimAllocatedBytes = stats_.gpuBytes = 0;
  stats_.glMilliseconds.clear();
  stats_.cudaMilliseconds.clear();
  if (!timers_) return;
  stats_.clock.onLap = [this, &timers = *timers_](std::string_view step) {
    timers.mark(*rasteriser_, backend_->processor(), step);
  };
  stats_.clock.onLap({});
}

PictureRequest Renderer::requestFor(const Scene& scene) {
  const bool hasPlan = pipeline_->planner() != nullptr;
  const bool transparent = (scene.hasTransparency() || settings_.opacity < 1) && settings_.show != "wireframe";
  const AaMode mode = aaModeFor(settings_, hasPlan, transparent);
  stats_.aa = mode.name;
  return {.scene = scene,
          .view = view_,
          .layers = layers_,
          .aa = mode.method,
          .hasPlan = hasPlan,
          .hasTrimTest = pipeline_->hasTrimTest(),
          .transparent = transparent,
          .show = settings_.show,
          .background = backgroundFor(settings_),
          .opacity = settings_.opacity,
          .tolerancePixels = settings_.tolerancePixels,
          .edges = settings_.edges,
          .boundary = settings_.boundary,
          .fragmentWork = settings_.fragmentWork,
          .looks = looksFor(settings_, view_, scene.bounds()),
          .lookTable = staging_.looks().texels().empty() ? nullptr : &staging_.looks()};
}

}  // namespace trimlab
