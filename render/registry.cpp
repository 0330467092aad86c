#include "render/registry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {

template <class Entry>
void Registry::addTo(std::deque<Entry>& entries, Entry entry, std::string Settings::* chosen) {
  if (entry.name == Settings().*chosen || std::ranges::count(entries, entry.name, &Entry::name) > 0)
    throw UsageError(fmt::format("the technique '{}' needs a new name: that one is taken", entry.name));
  std::set<std::string> taken;
  for (const Setting& setting : settings_) taken.insert(setting.name);
  for (Setting& option : entry.options) {
    if (!taken.insert(option.name).second)
      throw UsageError(
          fmt::format("the option '{}' of '{}' needs a new name: that one is taken", option.name, entry.name));
    option.needs = [chosen, name = entry.name](const Settings& settings) { return settings.*chosen == name; };
  }
  const auto isForDrawing = [](const Setting& setting) { return setting.group == Setting::Group::drawing; };
  settings_.insert(std::ranges::find_if_not(settings_, isForDrawing), entry.options.begin(), entry.options.end());
  entries.push_back(std::move(entry));
}

void Registry::add(TrimEntry entry) { addTo(trims_, std::move(entry), &Settings::trim); }
void Registry::add(SurfaceEntry entry) { addTo(surfaces_, std::move(entry), &Settings::surface); }

const SurfaceEntry& Registry::reference() const { return *std::ranges::find_if(surfaces_, &SurfaceEntry::isReference); }

Registry& registry() {
  static Registry known = [] {
    Registry builtIn;
    addBuiltInTechniques(builtIn);
    return builtIn;
  }();
  return known;
}

const SurfaceEntry& surfaceEntryOf(const Settings& settings) {
  return findNamed(registry().surfaces(), settings.surface, "surface");
}
const TrimEntry& trimEntryOf(const Settings& settings) { return findNamed(registry().trims(), settings.trim, "trim"); }

bool trimsItself(const Settings& settings) {
  return settings.surface != "auto" && surfaceEntryOf(settings).trimsItself;
}

}  // namespace trimlab
