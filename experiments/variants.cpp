#include "experiments/variants.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace trimlab {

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
  return variants;
}

}  // namespace trimlab
