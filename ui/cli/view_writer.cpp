#include "ui/cli/view_writer.hpp"

#include <fmt/core.h>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/io/npy.hpp"
#include "core/io/save.hpp"
#include "core/support/terminal.hpp"
#include "experiments/measure.hpp"
#include "render/presets.hpp"
#include "ui/editor/marks/legend.hpp"
#include "ui/editor/marks/picture_pen.hpp"

namespace trimlab {
namespace {

/// `part.png` has `part.depth.npy` beside it.
std::string besidePicture(const RenderOutputs& outputs, const std::string& ending) {
  const std::size_t cut = extensionOf(outputs.picture) == ".png" ? 4 : 0;
  return outputs.picture.substr(0, outputs.picture.size() - cut) + "." + ending;
}

std::string fileOfLayer(const RenderOutputs& outputs, const std::string& layer) {
  return besidePicture(outputs, layer + (layer == "camera" ? ".json" : ".npy"));
}

std::string encodeLayer(const LayeredImage& image, const std::string& layer) {
  const int rows = image.height, columns = image.width;
  if (layer == "rgba") return encodeNpy(image.rgba, {rows, columns, 4});
  if (layer == "depth") return encodeNpy(image.depth, {rows, columns});
  if (layer == "normals") return encodeNpy(image.normals, {rows, columns, 3});
  if (layer == "face_ids") return encodeNpy(image.faceIds, {rows, columns});
  if (layer == "instance_ids") return encodeNpy(image.instanceIds, {rows, columns});
  return layer == "uv" ? encodeNpy(image.uv, {rows, columns, 2}) : image.camera.json();
}

bool hasDepthsAsArray(const RenderOutputs& outputs) { return extensionOf(outputs.depths) == ".npy"; }

/// The layers come first, so that whoever sees the picture finds them too.
void writeFilesOfView(const Picture& picture, const LayeredImage& image, const std::string& stats,
                      const RenderOutputs& outputs) {
  for (const std::string& layer : outputs.layers) writeFile(fileOfLayer(outputs, layer), encodeLayer(image, layer));
  if (!outputs.picture.empty()) writeFile(outputs.picture, encodePng(picture));
  if (!outputs.depths.empty())
    writeFile(outputs.depths, hasDepthsAsArray(outputs) ? encodeLayer(image, "depth") : encodePfm(picture));
  if (!outputs.stats.empty()) writeFile(outputs.stats, stats);
}

}  // namespace

const std::vector<std::string>& layerNames() {
  static const std::vector<std::string> names{"rgba", "depth", "normals", "face_ids", "instance_ids", "uv", "camera"};
  return names;
}

std::vector<OutputFile> filesOf(const RenderOutputs& outputs) {
  std::vector<OutputFile> files{{"--output", outputs.picture, ".png"},
                                {"--depth", outputs.depths, hasDepthsAsArray(outputs) ? ".npy" : ".pfm"},
                                {"--stats", outputs.stats, ".json"}};
  for (const std::string& layer : outputs.layers)
    files.push_back({"--layers", fileOfLayer(outputs, layer), layer == "camera" ? ".json" : ".npy"});
  std::erase_if(files, [](const OutputFile& file) { return file.path.empty(); });
  return files;
}

ViewWriter::ViewWriter(const RenderOutputs& outputs) {
  const auto has = [&](const char* layer) { return std::ranges::count(outputs.layers, layer) > 0; };
  layers_ = {has("depth") || hasDepthsAsArray(outputs), has("normals"), has("face_ids"), has("instance_ids"),
             has("uv")};
  needsDepths_ = !outputs.depths.empty();
  if (!outputs.stats.empty()) renderer_->useDeviceTimersOnHardware();
}

Layers ViewWriter::layersFor(const Settings& settings) const {
  Layers layers = layersToDraw(layers_, settings);
  layers.depths = layers.depths || needsDepths_;
  return layers;
}

void ViewWriter::warmUp(Settings settings) try {
  const Scene scene(makeDemo("demo:rotor,vanes=4,bolts=3"));
  settings.size = {64, 48};
  renderer_->draw(scene, defaultCamera(scene.bounds(), 1), withoutFixedResolutions(settings), layersFor(settings));
} catch (const Error&) {
  return;
}

void ViewWriter::write(const Scene& scene, const std::string& name, const Settings& settings,
                       const RenderOutputs& outputs, const std::function<void()>& afterwards) {
  const Measurement measurement = measure(*renderer_, scene, settings, layersFor(settings));
  Picture picture = renderer_->picture();
  const bool hasArrays = !outputs.layers.empty() || hasDepthsAsArray(outputs);
  LayeredImage image = hasArrays ? layeredImageOf(picture, *renderer_, scene, layers_, locators_) : LayeredImage();
  if (hasLegend(settings) && !outputs.picture.empty()) {
    PicturePen pen(picture);
    drawLegend(pen, settings, scene.bounds());
  }
  finish();
  writing_ = std::async(std::launch::async, [=, picture = std::move(picture), image = std::move(image)] {
    writeFilesOfView(picture, image, outputs.stats.empty() ? "" : measurement.toJson(), outputs);
    if (afterwards) afterwards();
  });
  if (measurement.refusedFaces > 0)
    warn(fmt::format("{}: surface {} could not draw {} faces", name, settings.surface, measurement.refusedFaces));
  if (settings.frames == 0) return;
  // The next timed frames are to have the cores to themselves, and a file may be going to standard output.
  finish();
  const Spread& times = measurement.frameMilliseconds;
  fmt::print("{} frames: median {:.2f} ms, p95 {:.2f} ms, max {:.2f} ms; {} triangles\n", measurement.frames,
             times.median, times.p95, times.max, measurement.triangles);
}

void ViewWriter::finish() {
  if (writing_.valid()) writing_.get();
}

}  // namespace trimlab
