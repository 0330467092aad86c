#include "experiments/sweep/worker.hpp"

#include <fmt/format.h>
#include <thread>
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "experiments/accuracy/image_quality.hpp"
#include "render/raster_choice.hpp"

namespace trimlab {
namespace {

std::string cpuName() {
  const std::string facts = readFile("/proc/cpuinfo");
  std::string_view name = "unknown CPU";
  for (const std::string_view line : split(facts, '\n')) {
    if (line.starts_with("model name")) name = line.substr(std::min(line.find(':') + 2, line.size()));
  }
  return fmt::format("{}, {} threads", name, std::thread::hardware_concurrency());
}

}  // namespace

SweepWorker::SweepWorker(const Sweep& sweep, SweepFolder folder, bool strict)
    : sweep_(sweep), folder_(std::move(folder)), strict_(strict) {
  std::vector<Settings> rows;
  std::ranges::transform(sweep.runs, std::back_inserter(rows), &Run::settings);
  raster_ = commonRasteriserOf(rows);
  const auto needsOpenGl = [&](const Settings& row) { return rasteriserFor(withRasteriser(row, raster_)) == "opengl"; };
  if (std::ranges::any_of(rows, needsOpenGl)) context_ = ensureContext();
}

Machine SweepWorker::describeMachine() const {
  return {TRIMLAB_VERSION, hashOf(readFile("/proc/self/exe")), cpuName(), context_ ? glRendererName() : "none",
          context_ ? glVersionName() : "none"};
}

const Scene& SweepWorker::sceneFor(const Run& run) {
  if (source_ != run.source) {
    bench_.forget();
    source_.clear();
    copies_ = {};
    loaded_.reset();
    loaded_ = std::make_unique<Scene>(loadScene(run.source));
    if (strict_) requireWhole(*loaded_, run.source);
    printWarnings(loaded_->document().warnings, run.source);
    source_ = run.source;
  }
  return copies_.of(*loaded_, run.settings.copies);
}

Trial SweepWorker::measureOnce(const Run& run, bool first) {
  const Scene& scene = sceneFor(run);
  const Settings settings = withRasteriser(run.settings, raster_);
  Trial trial = bench_.time(scene, settings);
  if (!first || !(sweep_.errors || sweep_.quality || sweep_.pictures)) return trial;
  Inspection found = bench_.inspect(scene, settings, {sweep_.errors, sweep_.quality});
  trial.facts.merge(found.figures);
  if (sweep_.pictures)
    writeFile(folder_.pictureOf(run), encodePng(shrunk(found.picture, (found.picture.size.x + 639) / 640)));
  return trial;
}

}  // namespace trimlab
