#pragma once

#include "gl/opengl_graphics.hpp"
#include "gl/render_target.hpp"

namespace trimlab {

/// Draws scenes with the techniques that the settings name, and keeps what can be reused from frame to frame. It needs
/// a current OpenGL context for as long as it lives.
class Renderer {
 public:
  using BackendOpener = std::function<std::unique_ptr<Backend>(const std::string& name, Graphics& graphics)>;

  Renderer();
  explicit Renderer(BackendOpener openBackend) : openBackend_(std::move(openBackend)) {}

  /// Returns when the picture is finished.
  const FrameStats& draw(const Scene& scene, const Camera& camera, const Settings& settings, Layers layers = {});

  /// Drops all that was built for scenes, and keeps the compiled programs.
  void forget() { surface_.reset(); }

  // These describe the last frame.
  Picture picture() const { return target_->read(view_); }
  const View& view() const { return view_; }
  const RenderTarget& target() const { return *target_; }
  const Backend& backend() const { return *backend_; }
  const SurfaceTechnique& surface() const { return *surface_; }
  const ProgramCache& programs() const { return programs_; }

 private:
  /// Replaces what no longer suits the settings.
  void configure(const Frame& frame);
  void uploadUniforms(const Frame& frame, bool wirePass);
  void drawSurfaces(const Frame& frame);

  BackendOpener openBackend_;
  OpenGlGraphics graphics_;
  ProgramCache programs_;
  std::unique_ptr<Backend> backend_;
  std::unique_ptr<Device> device_;
  std::unique_ptr<SurfaceTechnique> surface_;
  std::unique_ptr<RenderTarget> target_;
  Buffer uniforms_;
  Settings settings_;
  Layers layers_;
  View view_;
  FrameStats stats_;
};

}  // namespace trimlab
