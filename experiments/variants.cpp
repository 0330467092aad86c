#include "experiments/variants.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace trimlab {

std::vector<Variant> combinations(const Settings& base, const std::vector<Axis>& axes) {
  constexpr std::size_t mostVariants = 100'000;
  std::vector<Variant> variants{{base, {}}};
  for (const Axis& axis : axes) {
    if (variants.size() * axis.values.size() > mostVariants)
      throw UsageError(fmt::format("there are more than {} combinations", mostVariants));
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
