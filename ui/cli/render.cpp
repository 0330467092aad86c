#include <fmt/core.h>

#include "core/error.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "experiments/measure.hpp"
#include "gl/context.hpp"
#include "gl/presets.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {

Scene loadAndWarn(const std::string& model, int copies) {
  Scene scene = loadScene(model);
  for (const std::string& warning : scene.document().warnings)
    fmt::print(stderr, "trimlab: warning: {}: {}\n", model, warning);
  if (copies > 1) return scene.copied(copies);
  return scene;
}

void runRender(const std::string& model, const Settings& settings, const RenderOutputs& outputs) {
  if (outputs.picture.empty() && outputs.depths.empty() && outputs.stats.empty()) {
    throw UsageError("render needs --output, --depth or --stats");
  }
  for (const std::string& path : {outputs.picture, outputs.depths, outputs.stats}) {
    std::error_code ignored;
    if (std::filesystem::equivalent(path, model, ignored))
      throw UsageError(fmt::format("{} is the model itself", path));
    if (!path.empty()) requireWritable(path);
  }
  requireCompatible(settings);
  const Scene scene = loadAndWarn(model, settings.copies);
  const HeadlessContext context;
  Renderer renderer;
  const Measurement measurement = measure(renderer, scene, settings, {.depths = !outputs.depths.empty()});
  const Picture picture = renderer.picture();
  if (!outputs.picture.empty()) writeFile(outputs.picture, encodePng(picture));
  if (!outputs.depths.empty()) writeFile(outputs.depths, encodePfm(picture));
  if (!outputs.stats.empty()) writeFile(outputs.stats, measurement.toJson());
  if (measurement.refusedFaces > 0)
    fmt::print(stderr, "trimlab: warning: {}: surface {} could not draw {} faces\n", model, settings.surface,
               measurement.refusedFaces);
  if (settings.frames == 0) return;
  const Spread& times = measurement.frameMilliseconds;
  fmt::print("{} frames: median {:.2f} ms, p95 {:.2f} ms, max {:.2f} ms; {} triangles\n", measurement.frames,
             times.median, times.p95, times.max, measurement.triangles);
}

}  // namespace trimlab
