#include "experiments/sweep/runs.hpp"

#include <fmt/format.h>
#include <glob.h>
#include <algorithm>
#include <set>
#include <span>
#include "core/io/encodings.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "render/presets.hpp"

namespace trimlab {
namespace {

using Assignments = std::map<std::string, std::string>;

Run makeRun(const SweepModel& model, const Assignments& assigned, const std::vector<std::string>& axes) {
  Run run{.values = {{"model", model.label}}, .source = model.source};
  run.settings.frames = 12;
  run.settings.motion = "orbit";
  for (const std::string& axis : axes) run.values[axis] = "";
  for (const Setting& setting : settingTable()) {
    if (assigned.contains(setting.name)) setting.parse(assigned.at(setting.name), run.settings);
  }
  for (const auto& [name, value] : assigned) {
    if (parameterOf(model.source, name) == nullptr) continue;
    run.source += fmt::format(",{}={}", name, value);
    if (run.values.contains(name)) run.values[name] = value;
  }
  for (const Setting& setting : settingTable()) {
    if (run.values.contains(setting.name))
      run.values[setting.name] =
          assigned.contains(setting.name) ? assigned.at(setting.name) : setting.format(run.settings);
  }
  if (trimsItself(run.settings)) {
    run.settings.trim = Settings().trim;
    if (run.values.contains("trim")) run.values["trim"] = "";
  }
  return run;
}

/// Empties the axes that mean nothing to the run.
Run collapsed(Run run, const std::vector<std::string>& axes) {
  for (const std::string& name : resetIdleSettings(run.settings, axes)) {
    if (!run.values[name].empty()) run.standsFor[name] = {std::exchange(run.values[name], "")};
  }
  return run;
}

/// Lets a run stand for the values of another that is the same but for axes that mean nothing.
void absorb(Run& run, const Run& other) {
  for (const auto& [name, values] : other.standsFor) {
    if (std::ranges::count(run.standsFor[name], values[0]) == 0) run.standsFor[name].push_back(values[0]);
  }
}

/// Calls `visit` with each combination on top of `assigned`, the last axis changing fastest.
template <class Visit>
void forEachCombination(const std::vector<Axis>& grid, Assignments assigned, const Visit& visit) {
  for (std::size_t index = 0; index < countCombinations(grid); ++index) {
    std::size_t rest = index;
    for (auto axis = grid.rbegin(); axis != grid.rend(); rest /= axis->values.size(), ++axis)
      assigned[axis->name] = axis->values[rest % axis->values.size()];
    visit(assigned);
  }
}

void stampRuns(Sweep& sweep) {
  std::map<std::string, std::string> hashes;
  std::map<int, int> groups;
  for (Run& run : sweep.runs) {
    if (!hashes.contains(run.source)) hashes[run.source] = hashOfModel(run.source);
    run.modelHash = hashes[run.source];
    // A plug-in that is built again gives other results.
    std::string plugins;
    for (const std::string& file : pluginsUsedBy(run.settings)) {
      if (!hashes.contains(file)) hashes[file] = hashOf(readFile(file));
      plugins += hashes[file];
    }
    run.key = hashOf(fmt::format("{} {} {} {} {} {} {}{}", sweep.measure, run.values.at("model"), run.modelHash,
                                 join(flagsFor(run.settings)), sweep.errors, sweep.quality, sweep.pictures, plugins));
    run.group =
        groups
            .try_emplace(run.baseline >= 0 ? run.baseline : static_cast<int>(&run - sweep.runs.data()), sizeOf(groups))
            .first->second;
  }
}

std::vector<SweepModel> modelsInFolder(const std::filesystem::path& name, const std::filesystem::path& beside) {
  std::vector<SweepModel> models;
  std::error_code fault, ignored;
  for (const auto& entry : std::filesystem::directory_iterator(beside / name, fault)) {
    if (entry.is_regular_file(ignored) && hasNameOfModel(entry.path()))
      models.push_back({asUtf8((name / entry.path().filename()).string()), entry.path()});
  }
  if (fault) throw UsageError(fmt::format("the folder '{}' cannot be read: {}", name.string(), fault.message()));
  if (models.empty())
    throw UsageError(
        fmt::format("the folder '{}' has no file that is named as STEP, IGES, BREP or .trimlab", name.string()));
  std::ranges::sort(models, {}, &SweepModel::label);
  return models;
}

}  // namespace

std::vector<SweepModel> findModels(const std::string& pattern, const std::filesystem::path& folder) {
  if (isDemoName(pattern)) {
    parseDemoName(pattern);
    return {{pattern, pattern}};
  }
  std::error_code ignored;
  if (std::filesystem::is_regular_file(folder / pattern, ignored)) return {{asUtf8(pattern), folder / pattern}};
  if (std::filesystem::is_directory(folder / pattern, ignored)) return modelsInFolder(pattern, folder);
  const std::string prefix = pattern.starts_with('/') ? "" : (folder / "").string();
  std::string escaped;
  for (const char letter : prefix) escaped.append(letter == '/' ? "" : "\\") += letter;
  glob_t found{};
  glob((escaped + pattern).c_str(), 0, nullptr, &found);
  std::vector<SweepModel> models;
  for (const std::string path : std::span(found.gl_pathv, found.gl_pathc)) {
    if (std::filesystem::is_regular_file(path, ignored))
      models.push_back({asUtf8(path.substr(std::min(prefix.size(), path.size()))), path});
  }
  globfree(&found);
  if (!models.empty()) return models;
  std::vector<std::string> beside;
  const std::filesystem::path place = std::filesystem::path(pattern).parent_path();
  for (const auto& entry : std::filesystem::directory_iterator(folder / place / ".", ignored))
    beside.push_back(place / entry.path().filename());
  throw UsageError(fmt::format("no model matches '{}'{}", pattern, suggestionFor(pattern, beside)));
}

const DemoParameter* parameterOf(const std::string& model, const std::string& name) {
  if (!isDemoName(model)) return nullptr;
  for (const DemoParameter& parameter : parseDemoName(model).demo.parameters) {
    if (parameter.name == name) return &parameter;
  }
  return nullptr;
}

void expandRuns(const SweepLists& lists, Sweep& sweep) {
  std::size_t total = 0;
  for (const std::vector<Axis>& grid : lists.grids) total += lists.models.size() * countCombinations(grid);
  if (total > mostVariants)
    throw UsageError(fmt::format("its {} runs are more than the limit of {}", total, mostVariants));

  std::map<Assignments, int> known;
  std::vector<Assignments> baselines;
  for (const SweepModel& model : lists.models) {
    for (const std::vector<Axis>& grid : lists.grids) {
      forEachCombination(grid, lists.fixed, [&](Assignments assigned) {
        Run run = makeRun(model, assigned, sweep.axes);
        const auto excludes = [&](const RunFilter& filter) { return run.matches(filter); };
        if (std::ranges::any_of(lists.exclusions, excludes)) return;
        run = collapsed(std::move(run), sweep.axes);
        if (const auto [place, isNew] = known.emplace(run.values, sizeOf(sweep.runs)); !isNew)
          return absorb(sweep.runs[place->second], run);
        sweep.runs.push_back(std::move(run));
        for (const auto& [name, value] : lists.baseline) assigned[name] = value;
        if (!lists.baseline.empty())
          baselines.push_back(collapsed(makeRun(model, assigned, sweep.axes), sweep.axes).values);
      });
    }
  }
  if (sweep.runs.empty()) throw UsageError("the exclusions leave no run");
  for (int run = 0; run < sizeOf(baselines); ++run) {
    if (known.contains(baselines[run])) sweep.runs[run].baseline = known[baselines[run]];
  }
  stampRuns(sweep);
}

}  // namespace trimlab
