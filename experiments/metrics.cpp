#include "experiments/metrics.hpp"

#include <algorithm>

#include "render/presets.hpp"

namespace trimlab {

const std::vector<Metric>& metrics() {
  using Needs = Metric::Needs;
  using Over = Metric::OverViews;
  static const std::vector<Metric> all{
      {"frame_ms_median", "frame time", "ms"},
      {"frame_ms_low", "fastest repeat", "ms"},
      {"frame_ms_high", "slowest repeat", "ms"},
      {"frame_ms_p95", "95th percentile", "ms"},
      {"frame_ms_max", "slowest frame", "ms", Needs::nothing, Over::greatest},
      {"frame_ms_ratio", "time over baseline", "", Needs::baseline},
      {"trim_bytes", "trim data read", "bytes", Needs::nothing, Over::greatest},
      {"trim_bytes_ratio", "trim data over baseline", "", Needs::baseline},
      {"wrong_pixels", "wrong pixels", "", Needs::errors, Over::sum},
      {"shifted_pixels", "shifted pixels", "", Needs::errors, Over::sum},
      {"psnr_db", "PSNR", "dB", Needs::quality, Over::mean, true},
      {"ssim", "SSIM", "", Needs::quality, Over::mean, true},
      {"faces", "faces", "", Needs::nothing, Over::greatest},
      {"triangles", "triangles", "", Needs::nothing, Over::greatest},
      {"gpu_bytes", "all GPU memory", "bytes", Needs::nothing, Over::greatest},
      {"trim_allocated_bytes", "trim data allocated", "bytes", Needs::nothing, Over::greatest},
      {"error_px_max", "greatest error", "px", Needs::errors, Over::greatest},
      {"error_px_p999", "99.9th percentile of error", "px", Needs::errors, Over::greatest},
      {"build_ms", "build time", "ms", Needs::drawing},
      {"rebuild_ms", "rebuild time", "ms", Needs::drawing},
      {"fps", "frame rate", "1/s", Needs::nothing, Over::mean, true},
      {"triangles_per_s", "triangle rate", "1/s", Needs::nothing, Over::mean, true}};
  return all;
}

Metric metricNamed(const std::string& name) {
  for (const Metric& metric : metrics()) {
    if (metric.name == name) return metric;
  }
  std::string step = name.substr(0, name.rfind("_ms"));
  std::ranges::replace(step, '_', ' ');
  return {name, step, "ms"};
}

std::string columnOfStep(std::string_view step) {
  std::string name = std::string(step) + "_ms";
  std::ranges::replace(name, ' ', '_');
  return name;
}

std::set<std::string> stepColumnsOf(const Settings& settings) {
  // What is fastest on some machine has the steps of a plan, so either choice will do.
  const SurfaceEntry& surface = surfaceEntryOf(withTechniquesChosen(settings, registry().onSoftware));
  std::vector<std::string> steps = surface.evaluates.variants;
  if (settings.workload == "domains") steps = {"trim"};
  if (settings.workload == "scene") {
    steps = surface.steps;
    steps.insert(steps.end(), {"setup", "draw"});
    if (!surface.trimsItself) steps.emplace_back("trim");
    if (settings.motion == "edit") steps.emplace_back("edit");
  }
  std::set<std::string> columns;
  for (const std::string& step : steps) columns.insert(columnOfStep(step));
  return columns;
}

std::set<std::string> allStepColumns() {
  std::set<std::string> columns;
  for (const SurfaceEntry& surface : registry().surfaces()) {
    columns.merge(stepColumnsOf({.surface = surface.name, .motion = "edit"}));
    columns.merge(stepColumnsOf({.surface = surface.name, .workload = "surface"}));
  }
  return columns;
}

std::optional<std::string> wallClockColumnOf(const std::string& column) {
  for (const std::string_view prefix : {"gl_", "cuda_"}) {
    if (column.starts_with(prefix)) return column.substr(prefix.size());
  }
  return std::nullopt;
}

}  // namespace trimlab
