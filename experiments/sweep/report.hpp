#pragma once

#include "experiments/sweep/results.hpp"

namespace trimlab {

/// Writes results.csv, report.html, the tables as LaTeX, and the plots into `plots/`. Returns warnings.
std::vector<std::string> writeSweepReport(const SweepResults& results, const std::filesystem::path& folder);

}  // namespace trimlab
