#include "experiments/figures/vocabulary.hpp"

#include <algorithm>

#include "core/demo/demos.hpp"
#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

/// Okabe and Ito's, which most colour-blind readers can tell apart, with a grey and four of Tol's. The eighth goes to
/// the first trim that a plug-in brings, and stands out.
constexpr std::array palette{"#0072B2", "#E69F00", "#009E73", "#56B4E9", "#CC79A7", "#332288",
                             "#888888", "#D55E00", "#882255", "#999933", "#44AA99", "#000000"};

/// Its place in the registry. A report may be made without the plug-in that brought it.
template <class Entries>
int placeIn(const Entries& entries, const std::string& name) {
  const auto isBuiltIn = [](const auto& entry) { return entry.plugin.empty(); };
  const auto end = std::ranges::find_if_not(entries, isBuiltIn);
  return static_cast<int>(std::find_if(entries.begin(), end, [&](const auto& entry) { return entry.name == name; }) -
                          entries.begin());
}

}  // namespace

bool isTechniqueAxis(const std::string& dimension) {
  return dimension == "preset" || dimension == "surface" || dimension == "trim";
}

bool changesSubject(const std::string& dimension) {
  for (const Setting& setting : settingTable()) {
    if (setting.name == dimension) return setting.group != Setting::Group::drawing && dimension != "threads";
  }
  const auto hasIt = [&](const Demo& demo) {
    return std::ranges::count(demo.parameters, dimension, &DemoParameter::name) > 0;
  };
  return dimension == "model" || std::ranges::any_of(demos(), hasIt);
}

std::string shortModelName(const std::string& label) {
  if (isDemoName(label)) return label.substr(label.find(':') + 1);
  std::filesystem::path name = std::filesystem::path(label).filename();
  while (hasNameOfModel(name)) name = name.stem();
  return name;
}

Vocabulary::Vocabulary(const Sweep& sweep) : sweep_(sweep) {
  std::map<std::string, std::set<std::string>> namesakes;
  for (const Run& run : sweep.runs) namesakes[shortModelName(run.values.at("model"))].insert(run.values.at("model"));
  for (const auto& [name, labels] : namesakes) {
    for (const std::string& label : labels) shortNames_[label] = labels.size() == 1 ? name : label;
  }
  for (const std::string& axis : sweep.axes) {
    const auto differs = [&](const Run& run) { return run.values.at(axis) != sweep.runs[0].values.at(axis); };
    if (isTechniqueAxis(axis) && std::ranges::any_of(sweep.runs, differs)) techniqueAxes_.push_back(axis);
  }
  if (!techniqueAxes_.empty()) assignStyles();
}

std::string Vocabulary::techniqueOf(const Run& run) const {
  std::vector<std::string> names;
  for (const std::string& axis : techniqueAxes_) {
    if (!run.values.at(axis).empty()) names.push_back(run.values.at(axis));
  }
  return join(names, " + ");
}

void Vocabulary::assignStyles() {
  std::map<std::string, int> wishes;
  for (const Run& run : sweep_.runs) {
    int& wish = wishes[techniqueOf(run)];
    for (const std::string& axis : techniqueAxes_) {
      const std::string& name = run.values.at(axis);
      if (axis == "preset")
        wish =
            static_cast<int>(std::ranges::find(registry().presets, name, &Preset::name) - registry().presets.begin());
      if (axis == "surface") wish = placeIn(registry().surfaces(), name);
      if (axis == "trim" && !name.empty()) wish = placeIn(registry().trims(), name);
    }
  }
  std::set<int> taken;
  for (const auto& [technique, wish] : wishes) {
    if (taken.insert(wish).second) styles_[technique] = wish;
  }
  int free = 0;
  for (const auto& [technique, wish] : wishes) {
    while (!styles_.contains(technique)) {
      if (taken.insert(free).second) styles_[technique] = free;
      ++free;
    }
    if (sweep_.colours.contains(technique)) ownColours_[styles_[technique]] = sweep_.colours.at(technique);
  }
}

std::vector<std::string> Vocabulary::techniques() const {
  std::set<std::string> names;
  for (const Run& run : sweep_.runs) names.insert(techniqueOf(run));
  names.erase("");
  return {names.begin(), names.end()};
}

std::optional<int> Vocabulary::styleOf(const Run& run) const {
  if (techniqueAxes_.empty()) return std::nullopt;
  return styles_.at(techniqueOf(run));
}

int Vocabulary::styleOf(const std::string& seriesLabel) {
  return styles_.try_emplace(seriesLabel, sizeOf(styles_)).first->second;
}

std::string Vocabulary::colourOf(int style) const {
  return ownColours_.contains(style) ? ownColours_.at(style) : palette[style % palette.size()];
}

std::string Vocabulary::titleOf(const std::string& name) const {
  if (sweep_.labels.contains(name)) return sweep_.labels.at(name);
  return std::ranges::count(sweep_.dimensions(), name) > 0 ? name : metricNamed(name).title;
}

std::string Vocabulary::valueOf(const std::string& dimension, const std::string& value) const {
  const bool isModel = dimension == "model" && shortNames_.contains(value);
  const std::string plain = isModel ? shortNames_.at(value) : value;
  std::vector<std::string> keys{dimension + "=" + value};
  if (isModel || isTechniqueAxis(dimension)) keys.insert(keys.end(), {value, plain});
  for (const std::string& key : keys) {
    if (sweep_.labels.contains(key)) return sweep_.labels.at(key);
  }
  return dimension == "zoom" && !value.empty() ? "×" + value : plain;
}

std::string Vocabulary::phraseFor(const std::string& dimension, const std::string& value) const {
  const bool speaksForItself = dimension == "model" || dimension == "zoom" || isTechniqueAxis(dimension) ||
                               sweep_.labels.contains(dimension + "=" + value);
  return (speaksForItself ? "" : titleOf(dimension) + " ") + valueOf(dimension, value);
}

std::string Vocabulary::phraseFor(const std::vector<std::string>& dimensions, const Run& run) const {
  std::vector<std::string> techniques, parts;
  for (const std::string& dimension : dimensions) {
    const std::string& value = run.values.at(dimension);
    if (!value.empty()) (isTechniqueAxis(dimension) ? techniques : parts).push_back(phraseFor(dimension, value));
  }
  if (!techniques.empty()) parts.insert(parts.begin(), join(techniques, " + "));
  return join(parts);
}

}  // namespace trimlab
