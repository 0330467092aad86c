#include "experiments/bench.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/error.hpp"
#include "core/support/parallel.hpp"
#include "core/support/text.hpp"
#include "experiments/accuracy/image_quality.hpp"
#include "experiments/accuracy/smooth_truth.hpp"
#include "experiments/measure.hpp"
#include "experiments/motion.hpp"
#include "experiments/workloads.hpp"

namespace trimlab {
namespace {

/// A technique that trims by itself has a mesh in place of trim data.
double trimDataMilliseconds(const FrameStats& stats) {
  return stats.clock.millisecondsOf("trim") + stats.clock.millisecondsOf("mesh");
}

/// The renderer has drawn with these settings, since Mesa compiles a program at its first draw.
void timeBuilds(Renderer& renderer, const Scene& scene, const Motion& motion, const Settings& settings,
                Figures& times) {
  constexpr int edits = 3;
  renderer.forget();
  times["build_ms"] = trimDataMilliseconds(renderer.draw(scene, motion.cameraAt(0), settings));
  Scene edited = scene;
  const Wobble wobble(scene, motion.aimedFace());
  std::vector<double> rebuilds;
  for (int edit = 1; edit <= edits; ++edit) {
    try {
      // As small on the screen at any zoom, so that the view keeps its subject.
      wobble.apply(edited, 0.02 * edit / std::max(settings.zoom, 1.0));
    } catch (const Error&) {
      // The edit would leave nothing of a sliver. The other figures are still good.
      return;
    }
    rebuilds.push_back(trimDataMilliseconds(renderer.draw(edited, motion.cameraAt(0), settings)));
  }
  times["rebuild_ms"] = spreadOf(rebuilds).median;
}

Figures timesIn(const Measurement& measured) {
  const Spread& frame = measured.frameMilliseconds;
  Figures times{{"frame_ms_median", frame.median}, {"frame_ms_p95", frame.p95}, {"frame_ms_max", frame.max}};
  for (const auto& [step, milliseconds] : measured.stageMilliseconds) times[columnOfStep(step)] = milliseconds;
  for (const auto& [step, milliseconds] : measured.glMilliseconds) times["gl_" + columnOfStep(step)] = milliseconds;
  for (const auto& [step, milliseconds] : measured.cudaMilliseconds) times["cuda_" + columnOfStep(step)] = milliseconds;
  return times;
}

/// Of a `Measurement` or of `FrameStats`.
template <class Counts>
Figures sizesIn(const Counts& counts) {
  return {{"triangles", counts.triangles},
          {"trim_bytes", counts.trimBytes},
          {"trim_allocated_bytes", counts.trimAllocatedBytes},
          {"gpu_bytes", counts.gpuBytes}};
}

}  // namespace

void Trial::add(Trial other) {
  ran = std::move(other.ran);
  raster = std::move(other.raster);
  facts.merge(other.facts);
  repeats.insert(repeats.end(), other.repeats.begin(), other.repeats.end());
}

Figures Trial::figures() const {
  Figures all = facts;
  std::map<std::string, std::vector<double>> times;
  for (const Figures& repeat : repeats) {
    for (const auto& [name, value] : repeat) times[name].push_back(value);
  }
  for (const auto& [name, values] : times) all[name] = spreadOf(values).median;
  const std::vector<double>& medians = times["frame_ms_median"];
  if (medians.empty()) return all;
  all["frame_ms_low"] = std::ranges::min(medians);
  all["frame_ms_high"] = std::ranges::max(medians);
  if (!(all["frame_ms_median"] > 0)) return all;
  all["fps"] = 1000 / all["frame_ms_median"];
  all["triangles_per_s"] = all["triangles"] * all["fps"];
  return all;
}

std::string viewNameOf(const Settings& settings) { return fmt::format("x{}", settings.zoom); }

Bench::Bench() { renderer_.useDeviceTimersOnHardware(); }

Trial Bench::time(const Scene& scene, const Settings& settings) {
  renderer_.forget();
  const Measurement measured = measure(renderer_, scene, settings);
  Trial trial{join({measured.backend, measured.surface, measured.trim, measured.aa}, " "),
              sizesIn(measured),
              {timesIn(measured)},
              measured.raster};
  if (drawsFrames(settings)) {
    const ThreadLimit limit(settings.threads);
    const Motion motion(scene, settings);
    // The sizes are those of the view, and a zoom ends at another.
    if (settings.workload == "scene" && settings.motion == "zoom")
      trial.facts = sizesIn(renderer_.draw(scene, motion.cameraAt(0), settings));
    timeBuilds(renderer_, scene, motion, settings, trial.repeats[0]);
  }
  trial.facts["faces"] = static_cast<double>(measured.faces);
  return trial;
}

Inspection Bench::inspect(const Scene& scene, const Settings& settings, const Checks& checks) {
  const Camera camera = Motion(scene, settings).cameraAt(0);
  const auto coloursWith = [&](bool edges) {
    Settings drawn = settings;
    drawn.edges = edges;
    renderer_.draw(scene, camera, drawn);
    return renderer_.picture();
  };
  renderer_.forget();
  Inspection found{coloursWith(settings.edges)};
  if (checks.quality) {
    const ImageQuality quality = qualityOf(settings.edges ? coloursWith(false) : found.picture,
                                           knownView(scene, camera, settings.size).smoothFor(settings));
    found.figures = {{"psnr_db", quality.psnr}, {"ssim", quality.ssim}};
  }
  if (checks.errors) {
    Accuracy accuracy = judgeDrawing(renderer_, settings, knownView(scene, camera, settings.size).truth);
    found.figures.insert({{"wrong_pixels", accuracy.count(PixelVerdict::wrong)},
                          {"shifted_pixels", accuracy.count(PixelVerdict::shifted)},
                          {"error_px_max", accuracy.greatestError()},
                          {"error_px_p999", accuracy.errorExceededBy(0.001)}});
    found.verdicts = std::move(accuracy.verdicts);
  }
  return found;
}

const Picture& Bench::smoothTruthOf(const Scene& scene, const Settings& settings) {
  return knownView(scene, Motion(scene, settings).cameraAt(0), settings.size).smoothFor(settings);
}

const Picture& Bench::KnownView::smoothFor(const Settings& settings) {
  const std::pair look(settings.opacity, settings.background);
  if (!smooth.contains(look)) smooth[look] = smoothTruth(truth, settings);
  return smooth[look];
}

void Bench::forget() {
  renderer_.forget();
  views_.clear();
  caster_ = {};
}

Bench::KnownView& Bench::knownView(const Scene& scene, const Camera& camera, const glm::ivec2& size) {
  // At about 50 bytes each.
  constexpr std::int64_t mostPixels = 4'000'000;
  constexpr std::size_t mostViews = 8;
  if (const std::pair now(&scene, scene.revision()); std::exchange(scene_, now) != now) views_.clear();
  const auto found = std::ranges::find_if(
      views_, [&](const KnownView& view) { return view.truth.camera() == camera && view.truth.size() == size; });
  if (found != views_.end()) {
    views_.splice(views_.begin(), views_, found);
    return views_.front();
  }
  std::int64_t pixels = std::int64_t{size.x} * size.y;
  std::size_t kept = 1;
  views_.remove_if([&](const KnownView& view) {
    pixels += std::int64_t{view.truth.size().x} * view.truth.size().y;
    return pixels > mostPixels || ++kept > mostViews;
  });
  return views_.emplace_front(scene, camera, size, caster_);
}

}  // namespace trimlab
