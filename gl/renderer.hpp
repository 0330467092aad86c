#pragma once

#include "gl/device_timers.hpp"
#include "gl/opengl_graphics.hpp"
#include "gl/render_target.hpp"

namespace trimlab {

class Painter;

/// Draws scenes with the techniques that the settings name, and keeps what can be reused from frame to frame. It needs
/// a current OpenGL context for as long as it lives.
class Renderer {
 public:
  Renderer();
  ~Renderer();
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  /// Returns when the picture is finished.
  const FrameStats& draw(const Scene& scene, const Camera& camera, const Settings& asked, Layers layers = {});
  /// Drops all that was built for scenes, and keeps the compiled programs.
  void forget();
  /// Also time each step on the GPU's own clocks. A software rasteriser's are not to be trusted.
  void useDeviceTimers() { timers_.emplace(); }

  // These describe the last frame.
  Picture picture() const { return target_->read(view_, layers_); }
  /// With the techniques that `auto` stood for.
  const Settings& settings() const { return settings_; }
  const View& view() const { return view_; }
  const RenderTarget& target() const { return *target_; }
  Backend& backend() const { return *backend_; }
  const SurfaceTechnique& surface() const;
  const ProgramCache& programs() const { return programs_; }

 private:
  /// Replaces what no longer suits the settings.
  void configure(const Frame& frame);

  OpenGlGraphics graphics_;
  ProgramCache programs_;
  std::unique_ptr<Backend> backend_;
  std::unique_ptr<Device> device_;
  std::unique_ptr<Painter> painter_;
  std::unique_ptr<RenderTarget> target_;
  std::optional<DeviceTimers> timers_;
  Settings settings_;
  Layers layers_;
  View view_;
  FrameStats stats_;
};

}  // namespace trimlab
