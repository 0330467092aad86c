#include "experiments/measure.hpp"

#include <nlohmann/json.hpp>

#include "core/support/parallel.hpp"
#include "experiments/motion.hpp"
#include "experiments/workloads.hpp"
#include "gl/context.hpp"
#include "render/registry.hpp"

namespace trimlab {

Spread spreadOf(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  const std::size_t count = values.size();
  return {(values[(count - 1) / 2] + values[count / 2]) / 2, values[(95 * count + 99) / 100 - 1], values.back()};
}

std::string Measurement::toJson() const {
  nlohmann::ordered_json json{
      {"backend", backend},
      {"surface", surface},
      {"trim", trim},
      {"aa", aa},
      {"raster", raster},
      {"gl_renderer", glRenderer},
      {"faces", faces},
      {"triangles", triangles},
      {"trim_bytes", trimBytes},
      {"trim_allocated_bytes", trimAllocatedBytes},
      {"gpu_bytes", gpuBytes},
      {"frames", frames},
      {"frame_ms",
       {{"median", frameMilliseconds.median}, {"p95", frameMilliseconds.p95}, {"max", frameMilliseconds.max}}},
      {"stage_ms", stageMilliseconds}};
  if (!glMilliseconds.empty()) json["gl_ms"] = glMilliseconds;
  if (!cudaMilliseconds.empty()) json["cuda_ms"] = cudaMilliseconds;
  return json.dump(2) + "\n";
}

Measurement measure(Renderer& renderer, const Scene& scene, const Settings& settings, Layers layers) {
  const ThreadLimit limit(settings.threads);
  const Timings timings = runWorkload(renderer, scene, settings, layers);
  const auto medians = [](const Timings::ByStage& times) {
    std::map<std::string, double> found;
    for (const auto& [name, values] : times) found.emplace(name, spreadOf(values).median);
    return found;
  };
  Measurement result;
  result.frames = sizeOf(timings.frames);
  result.frameMilliseconds = spreadOf(timings.frames);
  result.stageMilliseconds = medians(timings.stages);
  result.glMilliseconds = medians(timings.gl);
  result.cudaMilliseconds = medians(timings.cuda);
  result.aa = timings.last.aa;
  result.triangles = timings.last.triangles;
  result.refusedFaces = timings.last.refusedFaces;
  result.trimBytes = timings.last.trimBytes;
  result.trimAllocatedBytes = timings.last.trimAllocatedBytes;
  result.gpuBytes = timings.last.gpuBytes;
  result.backend = renderer.backend().name();
  result.surface = renderer.settings().surface;
  result.trim = trimsItself(settings) ? result.surface : renderer.settings().trim;
  result.raster = renderer.settings().raster;
  result.glRenderer = result.raster == "kernels" ? "none" : glRendererName();
  result.faces = sizeOf(scene.placements());
  return result;
}

}  // namespace trimlab
