#include "experiments/compare.hpp"

#include <fmt/core.h>

#include "core/support/parallel.hpp"
#include "core/support/text.hpp"
#include "experiments/copies.hpp"
#include "experiments/motion.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

constexpr Layers judged{.depths = true, .faces = true};

/// A technique that trims by itself has a mesh in place of trim data.
double trimDataMilliseconds(const FrameStats& stats) {
  return stats.clock.millisecondsOf("trim") + stats.clock.millisecondsOf("mesh");
}

void timeBuilds(const Scene& scene, const Camera& camera, ComparedVariant& result) {
  constexpr int edits = 5;
  const Settings& settings = result.variant.settings;
  // Mesa compiles a program at its first draw, which is no part of building the data.
  Renderer renderer;
  renderer.draw(scene, camera, settings);
  renderer.forget();
  result.buildMilliseconds = trimDataMilliseconds(renderer.draw(scene, camera, settings));
  Scene edited = scene;
  const Wobble wobble(scene);
  std::vector<double> times(edits);
  for (int edit = 0; edit < edits; ++edit) {
    wobble.apply(edited, 0.02 * (edit + 1));
    times[edit] = trimDataMilliseconds(renderer.draw(edited, camera, settings));
  }
  result.rebuildMilliseconds = spreadOf(times).median;
}

/// What every variant is judged on.
struct JudgedViews {
  const Scene& scene;
  std::vector<Camera> cameras;
  const std::vector<Picture>& references;
  std::vector<Picture> smooth;
};

/// `timed` is the model with the variant's own number of copies.
ComparedVariant run(const Scene& timed, const Variant& variant, const JudgedViews& views) {
  ComparedVariant result{.variant = variant};
  try {
    const ThreadLimit limit(variant.settings.threads);
    timeBuilds(timed, cameraFor(variant.settings, timed.bounds()), result);
    Renderer renderer;
    result.measurement = measure(renderer, timed, variant.settings);
    Settings settings = variant.settings;
    for (int view = 0; view < sizeOf(views.cameras); ++view) {
      settings.size = views.references[view].size;
      renderer.draw(views.scene, views.cameras[view], settings, judged);
      const Picture picture = renderer.picture();
      result.views.push_back({{picture.size, picture.colours, {}, {}},
                              judgePixels(picture, views.references[view], renderer.view()),
                              qualityOf(picture, views.smooth[view])});
    }
  } catch (const std::exception& error) {
    result = {.variant = variant, .failure = error.what()};
  }
  return result;
}

}  // namespace

std::int64_t ComparedVariant::count(PixelVerdict verdict) const {
  std::int64_t total = 0;
  for (const ComparedView& view : views) total += view.count(verdict);
  return total;
}

ImageQuality ComparedVariant::quality() const {
  ImageQuality mean;
  for (const ComparedView& view : views)
    mean = {mean.psnr + view.quality.psnr / sizeOf(views), mean.ssim + view.quality.ssim / sizeOf(views)};
  return mean;
}

std::string Comparison::labelOf(const ComparedVariant& variant) const {
  if (plan.axes.size() == 1 && plan.axes[0].name == "trim") return variant.variant.values[0];
  std::vector<std::string> parts(plan.axes.size());
  for (int axis = 0; axis < sizeOf(parts); ++axis)
    parts[axis] = plan.axes[axis].name + "=" + variant.variant.values[axis];
  return join(parts, " ");
}

Table Comparison::results() const {
  std::vector<std::string> named{"trim", "surface"};
  for (const Axis& axis : plan.axes) {
    if (axis.name != "trim" && axis.name != "surface") named.push_back(axis.name);
  }
  Table table{named, {}};
  table.columns.insert(table.columns.end(),
                       {"status", "frame_ms_median", "trim_bytes", "wrong_pixels", "shifted_pixels", "psnr_db", "ssim",
                        "build_ms", "rebuild_ms", "triangles", "frame_ms_p95", "gpu_bytes", "backend"});
  for (const double zoom : plan.zooms) table.columns.push_back(fmt::format("wrong_pixels_x{}", zoom));
  const auto time = [](double milliseconds) { return fmt::format("{:.3f}", milliseconds); };
  for (const ComparedVariant& result : variants) {
    std::vector<std::string>& row = table.rows.emplace_back();
    for (const std::string& name : named)
      row.push_back(findNamed(settingTable(), name, "setting").format(result.variant.settings));
    row.push_back(result.failure.empty() ? "ok" : result.failure);
    if (result.failure.empty()) {
      const Measurement& measured = result.measurement;
      row[0] = measured.trim;
      row[1] = measured.surface;
      row.insert(
          row.end(),
          {time(measured.frameMilliseconds.median), std::to_string(measured.trimBytes),
           std::to_string(result.count(PixelVerdict::wrong)), std::to_string(result.count(PixelVerdict::shifted)),
           fmt::format("{:.2f}", result.quality().psnr), fmt::format("{:.5f}", result.quality().ssim),
           time(result.buildMilliseconds), time(result.rebuildMilliseconds), std::to_string(measured.triangles),
           time(measured.frameMilliseconds.p95), std::to_string(measured.gpuBytes), measured.backend});
      for (const ComparedView& view : result.views) row.push_back(std::to_string(view.count(PixelVerdict::wrong)));
    }
    row.resize(table.columns.size());
  }
  return table;
}

Comparison compare(const Scene& model, const ComparisonPlan& plan, const Progress& progress) {
  SceneCopies baseCopies, variantCopies;
  const Scene& scene = baseCopies.of(model, plan.base.copies);
  const std::vector<Variant> variants = combinations(plan.base, plan.axes);
  const int steps = sizeOf(variants) + 1;
  Comparison comparison{plan, scene.placements().size(), {}, {}};
  progress("reference", 0, steps);
  JudgedViews views{.scene = scene, .references = comparison.references};
  Settings reference = plan.base;
  reference.surface = registry().reference().name;
  reference.trim = Settings().trim;
  reference.backend = "auto";
  reference.aa = "none";
  Renderer renderer;
  const Camera whole = Motion(renderer, scene, reference).cameraAt(0);
  const glm::dvec3 focus = visibleEdgePoint(renderer, scene, whole, reference);
  for (const double zoom : plan.zooms) {
    views.cameras.push_back(zoomedTowards(whole, focus, zoom));
    renderer.draw(scene, views.cameras.back(), reference, judged);
    comparison.references.push_back(renderer.picture());
    views.smooth.push_back(supersampled(scene, views.cameras.back(), plan.base));
  }
  for (const Variant& variant : variants) {
    progress(comparison.labelOf({.variant = variant}), sizeOf(comparison.variants) + 1, steps);
    const int copies = variant.settings.copies;
    comparison.variants.push_back(
        run(copies == plan.base.copies ? scene : variantCopies.of(model, copies), variant, views));
  }
  return comparison;
}

}  // namespace trimlab
