#include "gl/renderer.hpp"

#include "core/text.hpp"
#include "gl/presets.hpp"
#include "gl/registry.hpp"

namespace trimlab {
namespace {

using glm::mat4;
using glm::vec2;
using glm::vec4;
#include "shaders/frame_record.inc"
static_assert(sizeof(FrameRecord) == 112);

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
  if (!surface_) requireCompatible(settings_);
  if (!surface_) surface_ = findNamed(surfaceTechniques(), settings_.surface, "surface").make(*device_, frame);
}

void Renderer::uploadUniforms(const Frame& frame, bool wirePass) {
  FrameRecord record{};
  record.projection = view_.projection();
  record.section = view_.section();
  record.wirePass = wirePass ? 1 : 0;
  record.size = view_.size;
  record.focalPixels = static_cast<float>(view_.focalPixels);
  record.tolerancePixels = static_cast<float>(frame.settings.tolerancePixels);
  record.perspective = view_.orthographic ? 0 : 1;
  uniforms_.assign<FrameRecord>({&record, 1});
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, uniforms_.name());
}

void Renderer::drawSurfaces(const Frame& frame) {
  const bool wires = frame.settings.show == "wireframe";
  const GlSwitch pushedBack(GL_POLYGON_OFFSET_FILL, wires);
  glPolygonOffset(-1, -4);
  target_->begin();
  surface_->draw(frame);
  if (!wires) return;
  const std::size_t bytes = stats_.gpuBytes;
  uploadUniforms(frame, true);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  surface_->draw(frame);
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  stats_.gpuBytes = bytes;
}

const FrameStats& Renderer::draw(const Scene& scene, const Camera& camera, const Settings& settings, Layers layers) {
  stats_.clock.restart();
  view_ = View(camera, settings.size, scene.bounds());
  const Frame frame{scene, camera, view_, settings, layers, stats_};
  configure(frame);
  stats_.triangles = stats_.refusedFaces = 0;
  stats_.trimBytes = 0;
  stats_.gpuBytes = target_->bytes();
  uploadUniforms(frame, false);
  stats_.clock.lap("setup");
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  const GlSwitch section(GL_CLIP_DISTANCE0, camera.section.has_value());
  surface_->prepare(frame);
  drawSurfaces(frame);
  glFinish();
  checkGl("drawing");
  stats_.clock.lap("draw");
  return stats_;
}

}  // namespace trimlab
