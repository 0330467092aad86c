// From the lists in a sweep file to its runs.

#pragma once

#include "core/demo/demos.hpp"
#include "experiments/sweep/sweep.hpp"
#include "experiments/variants.hpp"

namespace trimlab {

struct SweepModel {
  /// As the file names it.
  std::string label;
  std::string source;
};

struct SweepLists {
  std::vector<SweepModel> models;
  std::map<std::string, std::string> fixed;
  /// Each gives every combination of its axes.
  std::vector<std::vector<Axis>> grids;
  std::vector<RunFilter> exclusions;
  std::map<std::string, std::string> baseline;
};

/// The models that a name, a folder or a pattern stands for, relative to `folder`. Throws a UsageError if there is
/// none.
std::vector<SweepModel> findModels(const std::string& pattern, const std::filesystem::path& folder);

/// The parameter of that name if the model is a demo scene that has one, or null.
const DemoParameter* parameterOf(const std::string& model, const std::string& name);

/// Fills in the sweep's runs. Throws a UsageError past `mostVariants`.
void expandRuns(const SweepLists& lists, Sweep& sweep);

}  // namespace trimlab
