#pragma once

#include "gl/context.hpp"
#include "gl/gl_rasteriser.hpp"
#include "render/device_timers.hpp"
#include "render/pipeline.hpp"
#include "render/staging.hpp"

namespace trimlab {

/// Draws scenes with the techniques that the settings name, and keeps what can be reused from frame to frame.
class Renderer {
 public:
  /// It takes the rasteriser that the settings name. If that needs a context and none is current, it opens one.
  Renderer() = default;
  /// It takes this one, whatever the settings name.
  explicit Renderer(std::unique_ptr<Rasteriser> rasteriser)
      : given_(std::move(rasteriser)), rasteriser_(given_.get()) {}
  /// The same, on a back end that outlives it. That does not `sharesGeometry` if the rasteriser reads it in kernels.
  Renderer(std::unique_ptr<Rasteriser> rasteriser, Backend& backend) : Renderer(std::move(rasteriser)) {
    backend_ = &backend;
  }
  ~Renderer() { forget(); }
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  /// Returns when the picture is finished. A frame that throws leaves nothing half built for the next.
  const FrameStats& draw(const Scene& scene, const Camera& camera, const Settings& asked, Layers layers = {});
  /// Drops all that was built for scenes, and keeps the compiled programs.
  void forget();
  /// Also time each step on the GPU's own clocks. A software rasteriser's are not to be trusted.
  void useDeviceTimers() { timers_.emplace(); }
  /// The same, but only in the frames that a GPU draws.
  void useDeviceTimersOnHardware() { timesHardware_ = true; }
  /// The settings with a rasteriser and a technique in place of each `auto`, as `draw` would choose them.
  Settings resolved(const Settings& asked) const;
  /// That of the last frame.
  Rasteriser& rasteriser() const { return *rasteriser_; }

  // These describe the last frame.
  Picture picture() const;
  std::optional<PixelHit> hitAt(const glm::ivec2& pixel) const { return rasteriser_->hitAt(pixel, view_); }
  /// What the picture's placements are of, if that scene was given: it, or a copy of it with a section's caps.
  const Scene& stagedOf(const Scene& scene) const { return staging_.stagedOf(scene); }
  /// The instance that a placement of the picture closes, if it is a cap.
  std::optional<int> ownerOfCap(int placement) const { return staging_.ownerOfCap(placement); }
  /// The settings, as they were `resolved`.
  const Settings& settings() const { return settings_; }
  const Camera& camera() const { return camera_; }
  const View& view() const { return view_; }
  Backend& backend() const { return *backend_; }
  const Pipeline& pipeline() const { return *pipeline_; }

 private:
  /// Replaces what no longer suits the settings.
  void configure(const Settings& settings);
  Rasteriser& rasteriserNamed(const std::string& name);
  void openOwnBackend();
  void startStats();
  PictureRequest requestFor(const Scene& scene);
  void runStages(const Scene& source, const Camera& camera);

  std::shared_ptr<HeadlessContext> context_;
  std::unique_ptr<Rasteriser> given_, openGl_, kernels_;
  Rasteriser* rasteriser_ = nullptr;
  std::unique_ptr<Backend> ownBackend_;
  Backend* backend_ = nullptr;
  Staging staging_;
  std::unique_ptr<Pipeline> pipeline_;
  std::optional<DeviceTimers> timers_;
  bool timesHardware_ = false;
  Settings settings_;
  Layers layers_;
  Camera camera_;
  View view_;
  FrameStats stats_;
};

}  // namespace trimlab
