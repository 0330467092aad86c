#include "experiments/sweep/worker.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <thread>
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "experiments/accuracy.hpp"
#include "experiments/image_quality.hpp"
#include "experiments/measure.hpp"
#include "experiments/motion.hpp"
#include "render/registry.hpp"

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

void addStages(const std::map<std::string, double>& stages, const std::string& prefix, Figures& times) {
  for (const auto& [stage, milliseconds] : stages) {
    std::string name = prefix + stage + "_ms";
    std::replace(name.begin(), name.end(), ' ', '_');
    times[name] = milliseconds;
  }
}

}  // namespace

SweepWorker::SweepWorker(const Sweep& sweep, SweepFolder folder, bool strict)
    : sweep_(sweep), folder_(std::move(folder)), strict_(strict) {
  if (!isSoftwareRenderer()) renderer_.useDeviceTimers();
}

Machine SweepWorker::describeMachine() {
  return {TRIMLAB_VERSION, hashOf(readFile("/proc/self/exe")), cpuName(), glRendererName(), glVersionName()};
}

const Scene& SweepWorker::sceneFor(const Run& run) {
  if (source_ != run.source) {
    renderer_.forget();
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

void SweepWorker::judge(const Run& run, const Scene& scene, Figures& facts) {
  constexpr Layers judged{.depths = true, .faces = true};
  const Camera camera = Motion(renderer_, scene, run.settings).cameraAt(0);
  renderer_.draw(scene, camera, run.settings, sweep_.errors ? judged : Layers{});
  const Picture picture = renderer_.picture();
  if (sweep_.pictures) writeFile(folder_.pictureOf(run), encodePng(shrunk(picture, (picture.size.x + 639) / 640)));

  Settings wanted{.surface = registry().reference().name,
                  .aa = "none",
                  .opacity = run.settings.opacity,
                  .background = run.settings.background,
                  .zoom = run.settings.zoom};
  for (const Setting& setting : settingTable()) {
    if (setting.group == Setting::Group::camera) setting.copy(run.settings, wanted);
  }
  if (referenceRevision_ != scene.revision() || referenceSettings_ != wanted) {
    referenceRevision_ = 0;
    if (sweep_.errors) renderer_.draw(scene, camera, wanted, judged);
    if (sweep_.errors) exact_ = renderer_.picture();
    if (sweep_.quality) smooth_ = supersampled(scene, camera, wanted);
    referenceSettings_ = wanted;
    referenceRevision_ = scene.revision();
  }
  if (sweep_.errors) {
    const std::vector<PixelVerdict> verdicts = judgePixels(picture, exact_, renderer_.view());
    facts["wrong_pixels"] = static_cast<double>(std::count(verdicts.begin(), verdicts.end(), PixelVerdict::wrong));
    facts["shifted_pixels"] = static_cast<double>(std::count(verdicts.begin(), verdicts.end(), PixelVerdict::shifted));
  }
  if (!sweep_.quality) return;
  const ImageQuality quality = qualityOf(picture, smooth_);
  facts["psnr_db"] = quality.psnr;
  facts["ssim"] = quality.ssim;
}

RunResult SweepWorker::measureOnce(const Run& run, bool first) {
  const Scene& scene = sceneFor(run);
  renderer_.forget();
  const Measurement measured = measure(renderer_, scene, run.settings);
  const Spread& frame = measured.frameMilliseconds;
  RunResult result{
      .ran = join({measured.backend, measured.surface, measured.trim, measured.aa}, " "),
      .facts = {{"faces", measured.faces},
                {"triangles", measured.triangles},
                {"trim_bytes", measured.trimBytes},
                {"gpu_bytes", measured.gpuBytes}},
      .repeats = {{{"frame_ms_median", frame.median}, {"frame_ms_p95", frame.p95}, {"frame_ms_max", frame.max}}}};
  addStages(measured.stageMilliseconds, "", result.repeats[0]);
  addStages(measured.glMilliseconds, "gl_", result.repeats[0]);
  addStages(measured.cudaMilliseconds, "cuda_", result.repeats[0]);
  if (first && (sweep_.errors || sweep_.quality || sweep_.pictures)) judge(run, scene, result.facts);
  return result;
}

}  // namespace trimlab
