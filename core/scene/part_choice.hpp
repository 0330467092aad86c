#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// Parts by name. A pattern stands for each node of the tree, with all below it, whose product, use or path it names,
/// and for each body that it names. `*`, `?` and `[...]` are as in a shell, and the case of letters does not matter.
struct PartChoice {
  std::vector<std::string> hidden;
  /// If there are any, all else is hidden.
  std::vector<std::string> isolated;

  bool empty() const { return hidden.empty() && isolated.empty(); }
  bool operator==(const PartChoice&) const = default;
};

/// Hides what the choice leaves out, and fits the bounds to the rest. What was hidden stays so. Returns a line for each
/// pattern that names nothing. Throws a UsageError if nothing is left.
std::vector<std::string> showChosenParts(Scene& scene, const PartChoice& choice);

}  // namespace trimlab
