#include "gl/presets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "gl/context.hpp"
#include "gl/registry.hpp"

namespace trimlab {
namespace {

struct Preset : Choice {
  std::string surface;
  std::string trim;
  std::string aa = "none";
  std::string density = "bound";
  std::string layout = "indexed";
  std::string coverage = "edges";

  Settings appliedTo(Settings settings) const {
    settings.surface = surface;
    settings.trim = trim;
    settings.aa = aa;
    settings.coverage = coverage;
    settings.density = density;
    settings.layout = layout;
    return settings;
  }
};

const std::vector<Preset>& presets() {
  static const std::vector<Preset> all{
      {{"wu-peters", "Tessellation shaders, intercept tables spaced by votes, and multisampling"},
       "tess",
       "table",
       "msaa",
       "votes"},
      {{"krishnamurthy", "Packed basis grids, and trim textures"}, "grid", "texture", "none", "bound", "packed"},
      {{"schollmeyer", "Pre-tessellated Bézier patches, kd-trees and coverage"},
       "feedback",
       "kdtree",
       "coverage",
       "bound",
       "indexed",
       "search"},
      {{"geiger", "Bicubic patches, and trim textures"}, "bicubic", "texture"},
      {{"abi-ezzi", "Trimmed triangles from Vregions"}, "vregion", "auto"},
      {{"none", "trimlab's defaults"}, Settings().surface, Settings().trim, Settings().aa}};
  return all;
}

}  // namespace

std::vector<Choice> presetChoices() { return {presets().begin(), presets().end()}; }

void applyPreset(std::string_view name, Settings& settings) {
  settings = findNamed(presets(), name, "preset").appliedTo(settings);
}

std::string presetOf(const Settings& settings) {
  for (const Preset& preset : presets()) {
    if (preset.appliedTo(settings) == settings) return preset.name;
  }
  return "none";
}

void requireCompatible(const Settings& settings) {
  if (trimsItself(settings) && settings.trim != Settings().trim) {
    throw UsageError(
        fmt::format("surface {} does its own trimming, so it cannot use trim {}", settings.surface, settings.trim));
  }
}

Settings withTechniquesChosen(Settings settings) {
  static const Settings defaults;
  const auto choose = [&](std::string& name, const auto& registry, const char* onSoftware, const char* onHardware) {
    if (name != "auto") return;
    name = isSoftwareRenderer() ? onSoftware : onHardware;
    for (const Setting& setting : settingTable()) {
      const auto owns = [&](const auto& technique) { return technique.name == setting.only; };
      if (std::any_of(registry.begin(), registry.end(), owns) && setting.format(settings) != setting.format(defaults))
        name = setting.only;
    }
  };
  choose(settings.surface, registry().surfaces(), "grid", "tess");
  if (!trimsItself(settings)) choose(settings.trim, registry().trims(), "cells", "table");
  return settings;
}

}  // namespace trimlab
