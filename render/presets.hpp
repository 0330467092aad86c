#pragma once

#include <set>

#include "render/registry.hpp"

namespace trimlab {

/// One for each paper, and `none`.
std::vector<Choice> presetChoices();
/// Sets the techniques that the paper used, and puts other techniques' options back to their defaults.
void applyPreset(std::string_view name, Settings& settings);
/// The preset whose techniques these are, or `none`.
std::string presetOf(const Settings& settings);

/// Throws a UsageError with the reason if the settings name techniques that cannot work together.
void requireCompatible(const Settings& settings);

/// The settings with a technique in place of each `auto`: one whose option has been set, or else the fastest.
Settings withTechniquesChosen(Settings settings, const AutomaticChoice& fastest);

/// The files of the plug-ins whose techniques these settings draw with.
std::set<std::string> pluginsUsedBy(const Settings& settings);

/// The settings for a frame that only has to be cheap; see `Option::fixesResolution`.
Settings withoutFixedResolutions(Settings settings);

}  // namespace trimlab
