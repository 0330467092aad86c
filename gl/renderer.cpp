#include "gl/renderer.hpp"

#include "core/text.hpp"
#include "gl/registry.hpp"

namespace trimlab {
namespace {

using glm::mat4;
using glm::vec2;
#include "shaders/frame_record.inc"
static_assert(sizeof(FrameRecord) == 96);

/// Whether a technique made for one can draw the other.
bool sameTechniques(const Settings& a, const Settings& b) {
  return std::all_of(settingTable().begin(), settingTable().end(), [&](const Setting& setting) {
    const bool live = setting.group != Setting::Group::drawing || setting.live;
    return live || std::visit([&](auto member) { return a.*member == b.*member; }, setting.member);
  });
}

}  // namespace

Renderer::Renderer()
    : Renderer([](const std::string& name, Graphics& graphics) { return openBackend(name, graphics); }) {}

void Renderer::configure(const Frame& frame) {
  if (frame.layers != layers_ || !sameTechniques(frame.settings, settings_)) surface_.reset();
  if (frame.layers != layers_ || frame.settings.size != settings_.size) target_.reset();
  if (frame.settings.backend != settings_.backend) backend_.reset();
  settings_ = frame.settings;
  layers_ = frame.layers;
  if (!backend_) {
    backend_ = openBackend_(settings_.backend, graphics_);
    device_ = std::make_unique<Device>(Device{*backend_, programs_});
  }
  if (!target_) target_ = std::make_unique<RenderTarget>(settings_.size, layers_);
  if (!surface_) surface_ = findNamed(surfaceTechniques(), settings_.surface, "surface").make(*device_, frame);
}

void Renderer::uploadUniforms(const Frame& frame) {
  FrameRecord record{};
  record.projection = view_.projection();
  record.size = view_.size;
  record.focalPixels = static_cast<float>(view_.focalPixels);
  record.tolerancePixels = static_cast<float>(frame.settings.tolerancePixels);
  record.perspective = view_.orthographic ? 0 : 1;
  uniforms_.assign<FrameRecord>({&record, 1});
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, uniforms_.name());
}

const FrameStats& Renderer::draw(const Scene& scene, const Camera& camera, const Settings& settings, Layers layers) {
  stats_.clock.restart();
  view_ = View(camera, settings.size, scene.bounds());
  const Frame frame{scene, camera, view_, settings, layers, stats_};
  configure(frame);
  stats_.triangles = 0;
  stats_.trimBytes = 0;
  stats_.gpuBytes = target_->bytes();
  uploadUniforms(frame);
  stats_.clock.lap("setup");
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  surface_->prepare(frame);
  target_->begin();
  surface_->draw(frame);
  glFinish();
  checkGl("drawing");
  stats_.clock.lap("draw");
  return stats_;
}

}  // namespace trimlab
