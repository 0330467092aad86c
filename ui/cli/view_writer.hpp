#pragma once

#include <future>

#include "api/layered_images.hpp"
#include "ui/cli/outputs.hpp"
#include "ui/cli/render.hpp"

namespace trimlab {

/// What `--layers` takes, beside `all`.
const std::vector<std::string>& layerNames();

/// Every file that the outputs name.
std::vector<OutputFile> filesOf(const RenderOutputs& outputs);

/// Draws views, and writes the files of each while it draws the next.
class ViewWriter {
 public:
  /// `outputs` says which kinds of file are going to be written.
  explicit ViewWriter(const RenderOutputs& outputs);

  /// Draws a few pixels of a small scene, which opens the back end, and compiles the programs that a model is going to
  /// need. A failure is left for `write` to meet.
  void warmUp(Settings settings);
  /// `name` is the model's, for warnings. `afterwards` is called once the files are there, on another thread.
  void write(const Scene& scene, const std::string& name, const Settings& settings, const RenderOutputs& outputs,
             const std::function<void()>& afterwards = {});
  /// Gives back the renderer's memory, which takes about as long as a PNG does. Nothing more can be drawn.
  void stopDrawing() { renderer_.reset(); }
  /// Waits for the last files, and throws what writing them threw.
  void finish();

 private:
  Layers layersFor(const Settings& settings) const;

  ImageLayers layers_;
  /// For a PFM.
  bool needsDepths_ = false;
  std::unique_ptr<Renderer> renderer_ = std::make_unique<Renderer>();
  FaceLocators locators_;
  std::future<void> writing_;
};

}  // namespace trimlab
