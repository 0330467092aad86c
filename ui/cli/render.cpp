#include <fmt/core.h>

#include <future>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/error.hpp"
#include "core/support/terminal.hpp"
#include "experiments/measure.hpp"
#include "render/presets.hpp"
#include "ui/cli/commands.hpp"
#include "ui/cli/outputs.hpp"
#include "ui/editor/marks/legend.hpp"
#include "ui/editor/marks/picture_pen.hpp"

namespace trimlab {
namespace {

/// Draws a few pixels of a small scene, which opens the back end, and compiles the programs that the model is going to
/// need.
void warmUp(Renderer& renderer, Settings settings, Layers layers) {
  const Scene scene(makeDemo("demo:rotor,vanes=4,bolts=3"));
  settings.size = {64, 48};
  renderer.draw(scene, defaultCamera(scene.bounds(), 1), withoutFixedResolutions(settings), layers);
}

}  // namespace

Scene loadAndWarn(const ModelArgument& model, int copies, const std::function<void()>& meanwhile) {
  std::error_code unknown;
  const bool overlaps = meanwhile && std::filesystem::exists(model.name, unknown);
  std::future<Scene> loading = std::async(overlaps ? std::launch::async : std::launch::deferred,
                                          [&] { return loadScene(model.name, model.options); });
  if (overlaps) meanwhile();
  Scene scene = loading.get();
  if (model.strict) requireWhole(scene, model.name);
  printWarnings(scene.document().warnings, model.name);
  if (copies > 1) return scene.copied(copies);
  return scene;
}

void runRender(const ModelArgument& model, const Settings& settings, const RenderOutputs& outputs) {
  if (outputs.picture.empty() && outputs.depths.empty() && outputs.stats.empty()) {
    throw UsageError("render needs --output, --depth or --stats");
  }
  const std::vector<OutputFile> files{
      {"--output", outputs.picture, ".png"}, {"--depth", outputs.depths, ".pfm"}, {"--stats", outputs.stats, ".json"}};
  requireSpared({model.name}, files);
  requireSoundOutputs(files);
  requireCompatible(settings);
  const Layers layers{.depths = !outputs.depths.empty()};
  auto renderer = std::make_unique<Renderer>();
  if (!outputs.stats.empty()) renderer->useDeviceTimersOnHardware();
  auto scene = std::make_unique<const Scene>(loadAndWarn(model, settings.copies, [&] {
    try {
      warmUp(*renderer, settings, layers);
    } catch (const Error&) {
      // It is no fault of the file's, and comes again below.
      return;
    }
  }));
  requireSpared(scene->document().referredFiles, files);
  const Measurement measurement = measure(*renderer, *scene, settings, layers);
  Picture picture = renderer->picture();
  if (hasLegend(settings) && !outputs.picture.empty()) {
    PicturePen pen(picture);
    drawLegend(pen, settings, scene->bounds());
  }
  std::future<std::string> png = std::async(outputs.picture.empty() ? std::launch::deferred : std::launch::async,
                                            [&] { return encodePng(picture); });
  // Giving back their memory takes about as long as the encoding.
  renderer.reset();
  scene.reset();
  if (!outputs.picture.empty()) writeFile(outputs.picture, png.get());
  if (!outputs.depths.empty()) writeFile(outputs.depths, encodePfm(picture));
  if (!outputs.stats.empty()) writeFile(outputs.stats, measurement.toJson());
  if (measurement.refusedFaces > 0)
    warn(fmt::format("{}: surface {} could not draw {} faces", model.name, settings.surface, measurement.refusedFaces));
  if (settings.frames == 0) return;
  const Spread& times = measurement.frameMilliseconds;
  fmt::print("{} frames: median {:.2f} ms, p95 {:.2f} ms, max {:.2f} ms; {} triangles\n", measurement.frames,
             times.median, times.p95, times.max, measurement.triangles);
}

}  // namespace trimlab
