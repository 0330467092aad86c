#include "render/presets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "render/looks.hpp"
#include "render/raster_choice.hpp"
#include "render/registry.hpp"

namespace trimlab {
namespace {

Settings withPreset(Settings settings, const Preset& preset) {
  for (const Preset& other : registry().presets) {
    for (const auto& [name, value] : other.values) findNamed(settingTable(), name, "setting").copy({}, settings);
  }
  for (const auto& [name, value] : preset.values) applySetting(settings, name, value);
  return settings;
}

/// The last technique that has an option away from its standard value, or else `fastest`.
template <class Entry>
std::string chosenAmong(const std::deque<Entry>& techniques, const Settings& settings, std::string fastest) {
  for (const Entry& technique : techniques) {
    const auto isSet = [&](const Setting& option) { return settings.options.contains(option.name); };
    if (std::ranges::any_of(technique.options, isSet)) fastest = technique.name;
  }
  return fastest;
}

}  // namespace

std::vector<Choice> presetChoices() {
  std::vector<Choice> choices;
  for (const Preset& preset : registry().presets) choices.push_back({preset.name, preset.help});
  return choices;
}

void applyPreset(std::string_view name, Settings& settings) {
  settings = withPreset(settings, findNamed(registry().presets, name, "preset"));
}

std::string presetOf(const Settings& settings) {
  for (const Preset& preset : registry().presets) {
    if (withPreset(settings, preset) == settings) return preset.name;
  }
  return "none";
}

void requireCompatible(const Settings& settings) {
  if (trimsItself(settings) && settings.trim != Settings().trim) {
    throw UsageError(
        fmt::format("surface {} does its own trimming, so it cannot use trim {}", settings.surface, settings.trim));
  }
  if (trimsItself(settings) && showsAnalysis(settings)) {
    throw UsageError(fmt::format("surface {} does not say where a pixel lies on its face, so it cannot show {}",
                                 settings.surface, settings.show));
  }
  requireRasteriserFits(settings);
}

Settings withTechniquesChosen(Settings settings, const AutomaticChoice& fastest) {
  std::string surface = fastest.surface;
  for (const SurfaceEntry& entry : registry().surfaces()) {
    if (std::ranges::count(entry.estimates, settings.estimate, &Choice::name) > 0) surface = entry.name;
  }
  if (settings.surface == "auto") settings.surface = chosenAmong(registry().surfaces(), settings, surface);
  if (settings.trim == "auto" && !trimsItself(settings))
    settings.trim = chosenAmong(registry().trims(), settings, fastest.trim);
  return settings;
}

std::set<std::string> pluginsUsedBy(const Settings& settings) {
  // What is fastest on some machine is never a plug-in's, so either choice will do.
  const Settings chosen = withTechniquesChosen(settings, registry().onSoftware);
  std::set<std::string> files{surfaceEntryOf(chosen).plugin, trimsItself(chosen) ? "" : trimEntryOf(chosen).plugin};
  files.erase("");
  return files;
}

Settings withoutFixedResolutions(Settings settings) {
  for (const Setting& setting : settingTable()) {
    if (setting.fixesResolution) setting.copy({}, settings);
  }
  return settings;
}

}  // namespace trimlab
