#include "gl/renderer.hpp"

#include "core/support/terminal.hpp"
#include "core/support/text.hpp"
#include "cuda/nvidia_gpu.hpp"
#include "gl/painter.hpp"
#include "gl/presets.hpp"
#include "gl/registry.hpp"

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

Renderer::Renderer() = default;
Renderer::~Renderer() = default;

void Renderer::forget() { painter_.reset(); }

const SurfaceTechnique& Renderer::surface() const { return painter_->surface(); }

void Renderer::configure(const Frame& frame) {
  if (!sameTechniques(frame.settings, settings_)) painter_.reset();
  if (frame.settings.backend != settings_.backend) backend_.reset();
  settings_ = frame.settings;
  layers_ = frame.layers;
  if (!backend_) {
    backend_ = openBackend(settings_.backend, graphics_);
    if (const std::string note = describePassedOverGpu(*backend_, hasNvidiaGpu()); !note.empty()) warnOnce(note);
    device_ = std::make_unique<Device>(Device{*backend_, programs_});
  }
  if (painter_) return;
  requireCompatible(settings_);
  painter_ = std::make_unique<Painter>(
      *device_, findNamed(registry().surfaces(), settings_.surface, "surface").make(*device_, frame));
}

const FrameStats& Renderer::draw(const Scene& scene, const Camera& camera, const Settings& asked, Layers layers) {
  stats_.clock.restart();
  const Settings settings = withTechniquesChosen(asked);
  view_ = View(camera, settings.size, scene.bounds());
  const Frame frame{scene, camera, view_, settings, stats_, layers};
  configure(frame);
  stats_.triangles = stats_.refusedFaces = 0;
  stats_.trimBytes = 0;
  if (timers_) {
    stats_.clock.onLap = [this, &timers = *timers_](std::string_view step) {
      timers.mark(backend_->processor(), step);
    };
    stats_.clock.onLap({});
  }

  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  const GlSwitch section(GL_CLIP_DISTANCE0, camera.section.has_value());
  painter_->paint(frame, target_);
  checkGl("drawing");
  stats_.clock.lap("draw");
  if (timers_) timers_->read(backend_->processor(), stats_);
  return stats_;
}

}  // namespace trimlab
