#include "experiments/sweep/folder.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <nlohmann/json.hpp>
#include "core/io/file.hpp"
#include "core/support/error.hpp"

namespace trimlab {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Machine, version, build, cpu, gpu, driver)

void to_json(nlohmann::json& json, const Trial& trial) {
  json = {{"ran", trial.ran}, {"facts", trial.facts}, {"repeats", trial.repeats}, {"raster", trial.raster}};
}

void from_json(const nlohmann::json& json, Trial& trial) {
  trial = {json.at("ran"), json.at("facts"), json.at("repeats")};
  // The first release had one rasteriser, and did not name it.
  trial.raster = json.value("raster", trial.ran.empty() ? "" : "opengl");
}

/// The keys of its trial stand beside these.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RunResult, machine, modelHash, flags, view, status, measure)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Run, values, standsFor, key, modelHash, baseline, group)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ScaleRequest, name, label, isLogarithmic, range)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PlotRequest, name, title, xs, ys, where, panels, takesMeans, spread, joinsFront,
                                   size)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TabularRequest, name, title, columns, rows, across, where, spread, marksBest)
/// Older plans have no `overColumn`.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(PublishedFigure, figure, value, column, where, over, overColumn,
                                                percent)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sweep, title, note, axes, runs, repeats, measure, plots, tabulars, published, labels,
                                   colours)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Shard, index, count)

namespace {

constexpr int sweepFolderVersion = 2;

std::string dumped(nlohmann::json json) {
  json["version"] = sweepFolderVersion;
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

/// All of version 1 was measured by the first rule.
void upgradeFromVersion1(nlohmann::json& json) {
  if (!json.contains("sweep")) return json.update({{"view", ""}, {"measure", 1}});
  nlohmann::json& sweep = json.at("sweep");
  const Sweep blank;
  sweep.update({{"measure", 1}, {"tabulars", blank.tabulars}, {"labels", blank.labels}, {"colours", blank.colours}});
  for (nlohmann::json& run : sweep.at("runs")) run["standsFor"] = RunFilter();
  for (nlohmann::json& plot : sweep.at("plots")) {
    plot = PlotRequest{.title = plot.at("title"),
                       .xs = {{.name = plot.at("x")}},
                       .ys = {{.name = plot.at("y")}},
                       .where = plot.at("where")};
  }
}

nlohmann::json parsed(const std::string& text) {
  nlohmann::json json = nlohmann::json::parse(text);
  if (json.at("version") > sweepFolderVersion) throw Error("a newer trimlab wrote it");
  if (json.at("version") == 1) upgradeFromVersion1(json);
  return json;
}

bool isSound(const ShardPlan& plan) {
  const Sweep& sweep = plan.sweep;
  const std::vector<std::string> dimensions = sweep.dimensions();
  const auto isDimension = [&](const std::string& name) { return std::ranges::count(dimensions, name) > 0; };
  const auto isSoundRun = [&](const Run& run) {
    return run.baseline < sizeOf(sweep.runs) && run.key.find('/') == std::string::npos &&
           std::ranges::all_of(dimensions, [&](const std::string& name) { return run.values.contains(name); });
  };
  const auto isSoundScale = [](const ScaleRequest& scale) { return scale.range.empty() || scale.range.size() == 2; };
  const auto isSoundPlot = [&](const PlotRequest& plot) {
    return isPlainName(plot.name) && (plot.size.empty() || plot.size.size() == 2) &&
           (plot.panels.empty() || isDimension(plot.panels)) && std::ranges::all_of(plot.xs, isSoundScale) &&
           std::ranges::all_of(plot.ys, isSoundScale);
  };
  const auto isSoundTabular = [&](const TabularRequest& tabular) {
    return isPlainName(tabular.name) && std::ranges::all_of(tabular.rows, isDimension) &&
           std::ranges::all_of(tabular.across, isDimension);
  };
  return plan.shard.count > 0 && std::ranges::all_of(sweep.runs, isSoundRun) &&
         std::ranges::all_of(sweep.plots, isSoundPlot) && std::ranges::all_of(sweep.tabulars, isSoundTabular) &&
         std::ranges::all_of(sweep.colours, [](const auto& entry) { return isColourCode(entry.second); });
}

ShardPlan planIn(const std::filesystem::path& file, const std::filesystem::path& folder) {
  try {
    const nlohmann::json json = parsed(readFile(file));
    ShardPlan plan{json.at("sweep"), json.at("shard"), folder};
    if (!isSound(plan)) throw Error("it is damaged");
    return plan;
  } catch (const std::exception& error) {
    throw Error(fmt::format("{}: {}", file.string(), error.what()));
  }
}

}  // namespace

std::string encodeResult(const RunResult& result) {
  nlohmann::json json = result;
  json.update(result.trial);
  return dumped(json);
}

RunResult decodeResult(const std::string& text) {
  const nlohmann::json json = parsed(text);
  RunResult result = json;
  result.trial = json;
  return result;
}

std::vector<std::filesystem::path> SweepFolder::planFiles() const {
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(path_ / "runs", ignored)) {
    if (entry.path().filename().string().starts_with("plan-")) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

void SweepFolder::setAsideIfOfOldMeasure(const std::filesystem::path& planFile) const {
  Sweep old;
  try {
    old = planIn(planFile, path_).sweep;
  } catch (const Error&) {
    return;
  }
  if (old.measure >= measureVersion) return;
  const std::filesystem::path aside = path_ / fmt::format("measure-{}", old.measure) / "runs";
  makeFolder(aside);
  // The results are copied, since the plans of other shards may still need them here.
  std::error_code ignored;
  for (const Run& run : old.runs) {
    for (const std::string& name : {run.key + ".json", run.key + ".png"}) {
      if (std::filesystem::exists(path_ / "runs" / name, ignored))
        writeFile(aside / name, readFile(path_ / "runs" / name));
    }
  }
  std::filesystem::rename(planFile, aside / planFile.filename(), ignored);
}

void SweepFolder::begin(const Sweep& sweep, const Shard& shard) const {
  makeFolder(path_ / "runs");
  const std::string prefix = "plan-" + sweep.fingerprint();
  for (const std::filesystem::path& file : planFiles()) {
    std::error_code ignored;
    if (file.filename().string().starts_with(prefix)) continue;
    setAsideIfOfOldMeasure(file);
    std::filesystem::remove(file, ignored);
  }
  nlohmann::json plan{{"sweep", sweep}, {"shard", shard}};
  // Programs that were written for version 1 know a plot by its first panel.
  for (nlohmann::json& plot : plan["sweep"]["plots"])
    plot.update({{"x", plot["xs"][0]["name"]}, {"y", plot["ys"][0]["name"]}});
  writeFile(path_ / "runs" / fmt::format("{}-{}-of-{}.json", prefix, shard.index, shard.count), dumped(plan));
}

std::vector<ShardPlan> SweepFolder::plans() const {
  std::vector<ShardPlan> found;
  for (const std::filesystem::path& file : planFiles()) found.push_back(planIn(file, path_));
  return found;
}

void SweepFolder::store(const Run& run, const RunResult& result) const {
  writeFile(path_ / "runs" / (run.key + ".json"), encodeResult(result));
}

std::optional<RunResult> SweepFolder::resultOf(const Run& run) const {
  try {
    return decodeResult(readFile(path_ / "runs" / (run.key + ".json")));
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace trimlab
