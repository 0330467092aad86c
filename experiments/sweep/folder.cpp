#include "experiments/sweep/folder.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <nlohmann/json.hpp>
#include "core/io/file.hpp"
#include "core/support/error.hpp"

namespace trimlab {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Machine, version, build, cpu, gpu, driver)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RunResult, machine, modelHash, flags, ran, status, facts, repeats)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Run, values, key, modelHash, baseline, group)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PlotRequest, title, x, y, where)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PublishedFigure, figure, value, column, where, over, percent)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sweep, title, note, axes, runs, repeats, plots, published)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Shard, index, count)

namespace {

constexpr int sweepFolderVersion = 1;

std::string dumped(nlohmann::json json) {
  json["version"] = sweepFolderVersion;
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

nlohmann::json parsed(const std::string& text) {
  nlohmann::json json = nlohmann::json::parse(text);
  if (json.at("version") > sweepFolderVersion) throw Error("a newer trimlab wrote it");
  return json;
}

bool isSound(const ShardPlan& plan) {
  const Sweep& sweep = plan.sweep;
  return plan.shard.count > 0 && std::all_of(sweep.runs.begin(), sweep.runs.end(), [&](const Run& run) {
           const auto hasValue = [&](const std::string& axis) { return run.values.contains(axis); };
           return run.baseline < sizeOf(sweep.runs) && run.key.find('/') == std::string::npos && hasValue("model") &&
                  std::all_of(sweep.axes.begin(), sweep.axes.end(), hasValue);
         });
}

}  // namespace

std::string encodeResult(const RunResult& result) { return dumped(result); }
RunResult decodeResult(const std::string& text) { return parsed(text); }

std::vector<std::filesystem::path> SweepFolder::planFiles() const {
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(path_ / "runs", ignored)) {
    if (entry.path().filename().string().starts_with("plan-")) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

void SweepFolder::begin(const Sweep& sweep, const Shard& shard) const {
  makeFolder(path_ / "runs");
  const std::string prefix = "plan-" + sweep.fingerprint();
  for (const std::filesystem::path& file : planFiles()) {
    std::error_code ignored;
    if (!file.filename().string().starts_with(prefix)) std::filesystem::remove(file, ignored);
  }
  writeFile(path_ / "runs" / fmt::format("{}-{}-of-{}.json", prefix, shard.index, shard.count),
            dumped({{"sweep", sweep}, {"shard", shard}}));
}

std::vector<ShardPlan> SweepFolder::plans() const {
  std::vector<ShardPlan> found;
  for (const std::filesystem::path& file : planFiles()) {
    try {
      const nlohmann::json json = parsed(readFile(file));
      found.push_back({json.at("sweep"), json.at("shard"), path_});
      if (!isSound(found.back())) throw Error("it is damaged");
    } catch (const std::exception& error) {
      throw Error(fmt::format("{}: {}", file.string(), error.what()));
    }
  }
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
