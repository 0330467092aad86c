#include "experiments/sweep/results.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <set>
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "experiments/figures/vocabulary.hpp"

namespace trimlab {
namespace {

void addRatios(const Sweep& sweep, std::vector<ResultRow>& rows) {
  std::map<int, const ResultRow*> ofRuns;
  for (const ResultRow& row : rows) ofRuns[row.run] = &row;
  for (ResultRow& row : rows) {
    const auto baseline = ofRuns.find(sweep.runs[row.run].baseline);
    if (baseline == ofRuns.end()) continue;
    const Figures& base = baseline->second->figures;
    for (const auto& [name, ratio] :
         {std::pair("frame_ms_median", "frame_ms_ratio"), {"trim_bytes", "trim_bytes_ratio"}}) {
      if (row.figures.contains(name) && base.contains(name) && base.at(name) > 0)
        row.figures[ratio] = row.figures.at(name) / base.at(name);
    }
  }
}

/// Those of the sweep that most of them are of. The rest are named.
std::vector<ShardPlan> agreeingPlans(const std::vector<std::filesystem::path>& folders,
                                     std::vector<std::string>& problems) {
  std::vector<std::vector<ShardPlan>> ofSweeps;
  std::map<std::string, std::size_t> places;
  for (const std::filesystem::path& folder : folders) {
    std::vector<ShardPlan> plans = SweepFolder(folder).plans();
    if (plans.empty()) problems.push_back(fmt::format("{} holds no results of a sweep", folder.string()));
    for (ShardPlan& plan : plans) {
      const std::size_t place = places.try_emplace(plan.sweep.fingerprint(), places.size()).first->second;
      ofSweeps.resize(places.size());
      ofSweeps[place].push_back(std::move(plan));
    }
  }
  if (ofSweeps.empty()) throw Error(join(problems, "; "));
  const auto chosen = std::max_element(ofSweeps.begin(), ofSweeps.end(),
                                       [](const auto& a, const auto& b) { return a.size() < b.size(); });
  for (const std::vector<ShardPlan>& plans : ofSweeps) {
    for (const ShardPlan& plan : plans) {
      if (&plans == &*chosen) break;
      const bool isOfOneRule = plan.sweep.measure == chosen->front().sweep.measure;
      problems.push_back(
          fmt::format("shard {}/{} in {} does not match that in {}: {}, so it is left out", plan.shard.index,
                      plan.shard.count, plan.folder.string(), chosen->front().folder.string(),
                      isOfOneRule ? "its settings, models or plug-ins differ" : "it was measured by another rule"));
    }
  }
  return std::move(*chosen);
}

/// Geometric, so that a ratio of means is the mean of the ratios. Errors are often 0, and are just averaged.
std::optional<double> meanOfRuns(const Sweep& sweep, const MachineResults& results, const RunFilter& filter,
                                 const std::string& column) {
  const bool isPlain = metricNamed(column).needs == Metric::Needs::errors;
  double sum = 0;
  int count = 0;
  for (const ResultRow& row : results.rows) {
    if (!sweep.runs[row.run].matches(filter) || !row.figures.contains(column)) continue;
    sum += isPlain ? row.figures.at(column) : std::log(row.figures.at(column));
    ++count;
  }
  if (count == 0) return std::nullopt;
  return isPlain ? sum / count : std::exp(sum / count);
}

std::string threeDigits(double value) {
  return value >= 100 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

/// Of `model` and the axes.
std::vector<std::string> cellsOf(const Sweep& sweep, int run) {
  std::vector<std::string> cells{sweep.runs[run].values.at("model")};
  for (const std::string& axis : sweep.axes) cells.push_back(sweep.runs[run].values.at(axis));
  return cells;
}

Table startTable(const Sweep& sweep) {
  Table table{{"model"}, {}};
  table.columns.insert(table.columns.end(), sweep.axes.begin(), sweep.axes.end());
  return table;
}

std::vector<std::string> figureColumns(const std::vector<MachineResults>& machines) {
  std::set<std::string> found{"frame_ms_median", "trim_bytes", "wrong_pixels"};
  for (const MachineResults& results : machines) {
    for (const ResultRow& row : results.rows) {
      for (const auto& [name, value] : row.figures) found.insert(name);
    }
  }
  std::vector<std::string> columns;
  for (const Metric& metric : metrics()) {
    if (found.erase(metric.name) > 0 && !metric.isRate()) columns.push_back(metric.name);
  }
  columns.insert(columns.end(), found.begin(), found.end());
  return columns;
}

}  // namespace

Table SweepResults::table() const {
  Table all = startTable(sweep);
  const std::vector<std::string> names = figureColumns(machines);
  all.columns.emplace_back("status");
  all.columns.insert(all.columns.end(), names.begin(), names.end());
  all.columns.insert(all.columns.end(), {"ran", "settings", "model_hash", "version", "build", "cpu", "gpu", "driver",
                                         "view", "measure", "ran_raster"});
  for (const auto& [machine, rows] : machines) {
    for (const ResultRow& row : rows) {
      std::vector<std::string>& cells = all.rows.emplace_back(cellsOf(sweep, row.run));
      cells.push_back(row.result.status);
      for (const std::string& name : names)
        cells.push_back(row.figures.contains(name) ? fmt::format("{}", std::round(row.figures.at(name) * 1e5) / 1e5)
                                                   : "");
      std::vector<std::string> settings;
      for (const std::string_view flag : split(row.result.flags, ' '))
        settings.emplace_back(flag.substr(std::min<std::size_t>(2, flag.size())));
      cells.insert(cells.end(), {row.result.trial.ran, join(settings, " "), row.result.modelHash, machine.version,
                                 machine.build, machine.cpu, machine.gpu, machine.driver, row.result.view,
                                 std::to_string(row.result.measure), row.result.trial.raster});
    }
  }
  for (const int run : missingRuns) {
    all.rows.emplace_back(cellsOf(sweep, run)).emplace_back("missing");
    all.rows.back().resize(all.columns.size());
  }
  return all;
}

Table SweepResults::summary(const MachineResults& results) const {
  std::vector<std::string> names;
  const Vocabulary words(sweep);
  Table shown = startTable(sweep);
  for (const char* name :
       {"frame_ms_median", "frame_ms_low", "frame_ms_high", "frame_ms_ratio", "trim_bytes", "trim_allocated_bytes",
        "trim_bytes_ratio", "triangles", "error_px_max", "wrong_pixels", "psnr_db"}) {
    const auto hasIt = [&](const ResultRow& row) { return row.figures.contains(name); };
    if (std::none_of(results.rows.begin(), results.rows.end(), hasIt)) continue;
    shown.columns.push_back(metricNamed(names.emplace_back(name)).heading());
  }
  for (const ResultRow& row : results.rows) {
    std::vector<std::string>& cells = shown.rows.emplace_back(cellsOf(sweep, row.run));
    cells[0] = words.valueOf("model", cells[0]);
    for (const std::string& name : names)
      cells.push_back(row.figures.contains(name) ? threeDigits(row.figures.at(name))
                                                 : (row.figures.empty() && name == names[0] ? "failed" : ""));
  }
  return shown;
}

Table SweepResults::reproductions(const MachineResults& results) const {
  Table shown{{"figure", "published", "here"}, {}};
  const auto sumOfMeans = [&](const RunFilter& where, const std::string& columns) -> std::optional<double> {
    double sum = 0;
    for (const std::string_view column : split(columns, ',')) {
      const std::optional<double> mean = meanOfRuns(sweep, results, where, std::string(column));
      if (!mean) return std::nullopt;
      sum += *mean;
    }
    return sum;
  };
  for (const PublishedFigure& figure : sweep.published) {
    const std::optional<double> value = sumOfMeans(figure.where, figure.column);
    RunFilter others = figure.over;
    others.insert(figure.where.begin(), figure.where.end());
    const bool isRatio = !figure.over.empty() || !figure.overColumn.empty();
    const std::optional<double> base =
        isRatio ? sumOfMeans(others, figure.overColumn.empty() ? figure.column : figure.overColumn) : 1.0;
    const std::string unit = metricNamed(figure.column.substr(0, figure.column.find(','))).unit;
    const std::string suffix =
        figure.percent ? "%" : (isRatio ? "×" : (unit.empty() ? "" : " " + (unit == "1/s" ? "a second" : unit)));
    shown.rows.push_back({figure.figure, figure.value,
                          value && base && *base > 0 ? threeDigits((figure.percent ? 100 : 1) * *value / *base) + suffix
                                                     : "not measured"});
  }
  return shown;
}

SweepResults gatherResults(const std::vector<std::filesystem::path>& folders, const std::optional<Shard>& only) {
  SweepResults all;
  const std::vector<ShardPlan> plans = agreeingPlans(folders, all.problems);
  const Sweep& sweep = all.sweep = plans[0].sweep;
  const int shards = plans[0].shard.count;
  std::map<Machine, std::map<int, ResultRow>> rows;
  std::map<int, int> missingOfShards;
  for (int index = 0; index < sizeOf(sweep.runs); ++index) {
    const Run& run = sweep.runs[index];
    if (only && !only->has(run)) continue;
    bool found = false;
    for (const ShardPlan& plan : plans) {
      const SweepFolder folder(plan.folder);
      std::optional<RunResult> result = plan.shard.has(run) ? folder.resultOf(run) : std::nullopt;
      if (!result || result->measure != sweep.measure) continue;
      if (result->status == "ok" && sizeOf(result->trial.repeats) < sweep.repeats) continue;
      if (result->status == "ok") result->trial.repeats.resize(std::max(sweep.repeats, 0));
      const bool isNew =
          rows[result->machine]
              .try_emplace(index, ResultRow{index, *result, result->trial.figures(), folder.pictureOf(run)})
              .second;
      if (isNew && result->status != "ok")
        all.problems.push_back(fmt::format("{} failed: {}", sweep.labelOf(run), result->status));
      found = true;
    }
    if (found) continue;
    all.missingRuns.push_back(index);
    ++missingOfShards[run.group % shards + 1];
  }
  for (const auto& [shard, count] : missingOfShards)
    all.problems.push_back(
        fmt::format("shard {}/{} is missing or unfinished: {} of its runs have no result", shard, shards, count));
  for (auto& [machine, ofRuns] : rows) {
    std::vector<ResultRow>& ordered = all.machines.emplace_back(MachineResults{machine, {}}).rows;
    for (auto& [run, row] : ofRuns) ordered.push_back(std::move(row));
    addRatios(sweep, ordered);
  }
  return all;
}

}  // namespace trimlab
