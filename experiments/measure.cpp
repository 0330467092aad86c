#include "experiments/measure.hpp"

#include <nlohmann/json.hpp>

#include "core/parallel.hpp"
#include "experiments/motion.hpp"
#include "gl/context.hpp"
#include "gl/registry.hpp"

namespace trimlab {

Spread spreadOf(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const std::size_t count = values.size();
  return {(values[(count - 1) / 2] + values[count / 2]) / 2, values[(95 * count + 99) / 100 - 1], values.back()};
}

std::string Measurement::toJson() const {
  const nlohmann::ordered_json json{
      {"backend", backend},
      {"surface", surface},
      {"trim", trim},
      {"aa", aa},
      {"gl_renderer", glRenderer},
      {"faces", faces},
      {"triangles", triangles},
      {"trim_bytes", trimBytes},
      {"gpu_bytes", gpuBytes},
      {"frames", frames},
      {"frame_ms",
       {{"median", frameMilliseconds.median}, {"p95", frameMilliseconds.p95}, {"max", frameMilliseconds.max}}},
      {"stage_ms", stageMilliseconds}};
  return json.dump(2) + "\n";
}

Measurement measure(Renderer& renderer, const Scene& scene, const Settings& settings, Layers layers) {
  constexpr int warmUpFrames = 2;
  const ThreadLimit limit(settings.threads);
  const Motion motion(renderer, scene, settings);
  for (int frame = 0; frame < warmUpFrames && settings.frames > 0; ++frame) {
    renderer.draw(scene, motion.cameraAt(0), settings, layers);
  }

  std::optional<Scene> edited;
  std::optional<Wobble> wobble;
  if (settings.motion == "edit") wobble.emplace(edited.emplace(scene));

  Measurement result;
  result.frames = std::max(settings.frames, 1);
  std::vector<double> frameTimes;
  std::map<std::string_view, std::vector<double>> stageTimes;
  for (int frame = 1; frame <= result.frames; ++frame) {
    const double progress = settings.frames > 0 ? static_cast<double>(frame) / settings.frames : 0;
    const Stopwatch watch;
    if (edited && wobble) {
      wobble->apply(*edited, progress);
      stageTimes["edit"].push_back(watch.milliseconds());
    }
    const FrameStats& stats = renderer.draw(edited ? *edited : scene, motion.cameraAt(progress), settings, layers);
    frameTimes.push_back(watch.milliseconds());
    for (const StageClock::Stage& stage : stats.clock.stages()) stageTimes[stage.name].push_back(stage.milliseconds);
    result.aa = stats.aa;
    result.triangles = stats.triangles;
    result.refusedFaces = stats.refusedFaces;
    result.trimBytes = stats.trimBytes;
    result.gpuBytes = stats.gpuBytes;
  }
  result.frameMilliseconds = spreadOf(frameTimes);
  for (const auto& [name, times] : stageTimes) result.stageMilliseconds.emplace(name, spreadOf(times).median);
  result.backend = renderer.backend().name();
  result.surface = renderer.settings().surface;
  result.trim = trimsItself(settings) ? result.surface : renderer.settings().trim;

  result.glRenderer = glRendererName();
  result.faces = sizeOf(scene.placements());
  return result;
}

}  // namespace trimlab
