#include "experiments/compare.hpp"

#include <fmt/core.h>

#include "core/support/text.hpp"
#include "experiments/copies.hpp"
#include "render/raster_choice.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

/// The columns of the table. Released ones keep their places, so new ones go into the second list.
constexpr std::array firstFigures{"frame_ms_median", "trim_bytes", "wrong_pixels", "shifted_pixels", "psnr_db",  "ssim",
                                  "build_ms",        "rebuild_ms", "triangles",    "frame_ms_p95",   "gpu_bytes"};
constexpr std::array laterFigures{"error_px_max", "error_px_p999", "trim_allocated_bytes", "frame_ms_low",
                                  "frame_ms_high"};

std::string cellOf(const Figures& figures, const std::string& name) {
  if (!figures.contains(name)) return "";
  const std::string unit = metricNamed(name).unit;
  const int decimals = name == "ssim" ? 5 : (unit == "dB" ? 2 : (unit == "ms" || unit == "px" ? 3 : 0));
  return fmt::format("{:.{}f}", figures.at(name), decimals);
}

using Cells = std::vector<std::pair<std::string, std::string>>;

/// The trim, the surface and the other axes.
Cells namingCellsOf(const ComparisonPlan& plan, const ComparedVariant& result) {
  const Settings& settings = result.variant.settings;
  Cells cells{{"trim", settings.trim}, {"surface", settings.surface}};
  if (!result.views.empty()) {
    const std::vector<std::string_view> ran = split(result.views[0].trial.ran, ' ');
    cells = {{"trim", std::string(ran[2])}, {"surface", std::string(ran[1])}};
  }
  for (std::size_t axis = 0; axis < plan.axes.size(); ++axis) {
    const std::string& name = plan.axes[axis].name;
    const bool isIdle = result.variant.values[axis].empty();
    if (name != "trim" && name != "surface")
      cells.emplace_back(name, isIdle ? "" : findNamed(settingTable(), name, "setting").format(settings));
  }
  return cells;
}

void addRow(Table& table, const Cells& cells) {
  table.columns.clear();
  table.rows.emplace_back();
  for (const auto& [column, text] : cells) {
    table.columns.push_back(column);
    table.rows.back().push_back(text);
  }
}

std::string statusOf(const ComparedVariant& result) { return result.failure.empty() ? "ok" : result.failure; }

Figures figuresIn(const ComparedVariant& result, int view) {
  return result.failure.empty() ? result.views[view].trial.figures() : Figures();
}

/// Adds one repeat in the view, and with the first one judges its picture.
void takeTurn(Bench& bench, const Scene& scene, const Settings& settings, ComparedView& view) {
  view.trial.add(bench.time(scene, settings));
  if (view.trial.repeats.size() > 1) return;
  Inspection found = bench.inspect(scene, settings, {});
  view.trial.facts.merge(found.figures);
  view.picture = std::move(found.picture);
  view.verdicts = std::move(found.verdicts);
}

/// The context is still there if OpenGL drew.
std::string describeRasterisers(const std::vector<ComparedVariant>& variants) {
  std::set<std::string> names;
  for (const ComparedVariant& result : variants) {
    if (!result.views.empty())
      names.insert(result.views[0].trial.raster == "opengl" ? glRendererName() : "the kernel rasteriser");
  }
  return names.empty() ? "no rasteriser" : join(std::vector(names.begin(), names.end()), " and ");
}

}  // namespace

Axis everyTrimFor(const Settings& base) {
  return {"trim", trimsItself(base) ? std::vector{base.trim} : namesOf(registry().trims())};
}

Figures ComparedVariant::figures() const {
  Figures all;
  for (const ComparedView& view : views) {
    for (const auto& [name, value] : view.trial.figures()) {
      const Metric::OverViews over = metricNamed(name).overViews;
      if (over == Metric::OverViews::greatest) {
        all[name] = std::max(all[name], value);
      } else {
        all[name] += over == Metric::OverViews::sum ? value : value / sizeOf(views);
      }
    }
  }
  return all;
}

std::string Comparison::labelOf(const ComparedVariant& variant) const {
  const std::vector<std::string>& values = variant.variant.values;
  if (plan.axes.size() == 1 && plan.axes[0].name == "trim" && !values[0].empty()) return values[0];
  std::vector<std::string> parts;
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    if (!values[axis].empty()) parts.push_back(plan.axes[axis].name + "=" + values[axis]);
  }
  if (!parts.empty()) return join(parts, " ");
  const Settings& settings = variant.variant.settings;
  return settings.surface == "auto" ? settings.trim : settings.surface;
}

Settings Comparison::settingsIn(int view, Settings settings) const {
  settings.zoom *= plan.zooms[view];
  return settings;
}

Table Comparison::results() const {
  Table table;
  for (const ComparedVariant& result : variants) {
    Cells cells = namingCellsOf(plan, result);
    const auto add = [&](const Figures& figures, const std::string& name, const std::string& suffix = "") {
      cells.emplace_back(name + suffix, cellOf(figures, name));
    };
    const auto suffixOf = [&](int view) { return fmt::format("_x{}", plan.zooms[view]); };
    const Figures all = result.figures();
    cells.emplace_back("status", statusOf(result));
    for (const char* name : firstFigures) add(all, name);
    cells.emplace_back("backend", result.views.empty() ? "" : split(result.views[0].trial.ran, ' ')[0]);
    std::vector<std::string> viewNames;
    for (int view = 0; view < sizeOf(plan.zooms); ++view) {
      add(figuresIn(result, view), "wrong_pixels", suffixOf(view));
      viewNames.push_back(viewNameOf(settingsIn(view, result.variant.settings)));
    }
    for (const char* name : laterFigures) add(all, name);
    cells.emplace_back("view", join(viewNames, " "));
    cells.emplace_back("measure", std::to_string(measureVersion));
    for (int view = 0; view < sizeOf(plan.zooms); ++view) {
      const Figures own = figuresIn(result, view);
      for (const std::string name : firstFigures) {
        if (name != "wrong_pixels") add(own, name, suffixOf(view));
      }
      for (const char* name : laterFigures) add(own, name, suffixOf(view));
    }
    if (std::ranges::count(plan.axes, "raster", &Axis::name) == 0)
      cells.emplace_back("raster", result.views.empty() ? "" : result.views[0].trial.raster);
    addRow(table, cells);
  }
  return table;
}

Table Comparison::summary() const {
  Table table;
  for (int view = 0; view < sizeOf(plan.zooms); ++view) {
    for (const ComparedVariant& result : variants) {
      Cells cells = namingCellsOf(plan, result);
      cells.insert(cells.end(),
                   {{"view", viewNameOf(settingsIn(view, result.variant.settings))}, {"status", statusOf(result)}});
      const Figures figures = figuresIn(result, view);
      for (const char* name : {"frame_ms_median", "trim_bytes", "trim_allocated_bytes", "error_px_max", "wrong_pixels",
                               "shifted_pixels", "psnr_db", "build_ms", "rebuild_ms"})
        cells.emplace_back(name, cellOf(figures, name));
      addRow(table, cells);
    }
  }
  return table;
}

Comparison compare(const Scene& model, const ComparisonPlan& plan, const Progress& progress) {
  SceneCopies baseCopies, variantCopies;
  const Scene& scene = baseCopies.of(model, plan.base.copies);
  Comparison comparison{plan, scene.placements().size(), {}, {}};
  for (Variant& variant : combinations(plan.base, plan.axes))
    comparison.variants.push_back({std::move(variant), "", std::vector<ComparedView>(plan.zooms.size())});
  const int steps = sizeOf(plan.zooms) * (1 + plan.repeats * sizeOf(comparison.variants));
  int done = 0;
  std::vector<Settings> rows;
  std::ranges::transform(comparison.variants, std::back_inserter(rows),
                         [](const ComparedVariant& result) { return result.variant.settings; });
  const std::string raster = commonRasteriserOf(rows);
  Bench bench;
  for (int view = 0; view < sizeOf(plan.zooms); ++view) {
    const std::string viewName = viewNameOf(comparison.settingsIn(view, plan.base));
    progress(viewName + " reference", done++, steps);
    comparison.references.push_back(bench.smoothTruthOf(scene, comparison.settingsIn(view, plan.base)));
    for (int repeat = 0; repeat < plan.repeats; ++repeat) {
      for (ComparedVariant& result : comparison.variants) {
        progress(viewName + " " + comparison.labelOf(result), done++, steps);
        if (!result.failure.empty()) continue;
        const Settings settings = withRasteriser(comparison.settingsIn(view, result.variant.settings), raster);
        try {
          const Scene& own = settings.copies == plan.base.copies ? scene : variantCopies.of(model, settings.copies);
          takeTurn(bench, own, settings, result.views[view]);
        } catch (const std::exception& error) {
          result.failure = error.what();
          result.views.clear();
        }
      }
    }
  }
  comparison.renderer = describeRasterisers(comparison.variants);
  return comparison;
}

}  // namespace trimlab
