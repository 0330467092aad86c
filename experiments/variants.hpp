#pragma once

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
  /// One for each axis.
  std::vector<std::string> values;
};

constexpr std::size_t mostVariants = 100'000;

/// Throws a UsageError past `mostVariants`.
std::size_t countCombinations(const std::vector<Axis>& axes);

/// Every combination of the axes on top of `base`, the last axis changing fastest. Throws a UsageError for an unknown
/// name or value.
std::vector<Variant> combinations(const Settings& base, const std::vector<Axis>& axes);

}  // namespace trimlab
