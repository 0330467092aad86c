#include "experiments/variants.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "experiments/workloads.hpp"
#include "render/presets.hpp"

namespace trimlab {
namespace {

bool hasEffect(const Setting& setting, Settings settings) {
  const OptionValue* standard = std::get_if<OptionValue>(&setting.member);
  // One technique may stand in for another there, with its own options.
  if (standard != nullptr && !drawsFrames(settings)) return true;
  // Beside `auto`, an option chooses its technique, so its standard value is one of its choices too.
  if (standard != nullptr) settings.options.emplace(setting.name, *standard);
  return setting.appliesTo(withTechniquesChosen(settings, registry().onSoftware));
}

}  // namespace

std::set<std::string> resetIdleSettings(Settings& settings, const std::vector<std::string>& names) {
  std::set<std::string> idle;
  for (const Setting& setting : settingTable()) {
    if (std::ranges::count(names, setting.name) == 0 || hasEffect(setting, settings)) continue;
    setting.copy({}, settings);
    idle.insert(setting.name);
  }
  return idle;
}

std::size_t countCombinations(const std::vector<Axis>& axes) {
  std::size_t count = 1;
  for (const Axis& axis : axes) {
    count *= axis.values.size();
    if (count > mostVariants)
      throw UsageError(fmt::format("the combinations are more than the limit of {}", mostVariants));
  }
  return count;
}

std::vector<Variant> combinations(const Settings& base, const std::vector<Axis>& axes) {
  countCombinations(axes);
  std::vector<Variant> variants{{base, {}}};
  for (const Axis& axis : axes) {
    std::vector<Variant> extended;
    for (const Variant& variant : variants) {
      for (const std::string& value : axis.values) {
        applySetting(extended.emplace_back(variant).settings, axis.name, value);
        extended.back().values.push_back(value);
      }
    }
    variants = std::move(extended);
  }
  std::vector<Variant> distinct;
  std::set<std::vector<std::string>> collapsed;
  const std::vector<std::string> names = namesOf(axes);
  for (Variant& variant : variants) {
    const std::set<std::string> idle = resetIdleSettings(variant.settings, names);
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      if (idle.contains(names[axis])) variant.values[axis].clear();
    }
    if (idle.empty() || collapsed.insert(variant.values).second) distinct.push_back(std::move(variant));
  }
  return distinct;
}

}  // namespace trimlab
