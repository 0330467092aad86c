#pragma once

#include <set>

#include "render/settings.hpp"

namespace trimlab {

/// A setting and the values that it is to take.
struct Axis {
  std::string name;
  std::vector<std::string> values;
};

/// One combination.
struct Variant {
  Settings settings;
  /// One for each axis; empty for an axis that means nothing to it.
  std::vector<std::string> values;
};

constexpr std::size_t mostVariants = 100'000;

/// Throws a UsageError past `mostVariants`.
std::size_t countCombinations(const std::vector<Axis>& axes);

/// Puts back to its default each of the named settings that has no effect beside the others, such as an option of a
/// technique that is not in use. Returns their names.
std::set<std::string> resetIdleSettings(Settings& settings, const std::vector<std::string>& names);

/// Every combination of the axes on top of `base`, the last axis changing fastest. Of those that differ only in axes
/// that mean nothing to them, one is kept. Throws a UsageError for an unknown name or value.
std::vector<Variant> combinations(const Settings& base, const std::vector<Axis>& axes);

}  // namespace trimlab
