#pragma once

#include "experiments/sweep/results.hpp"

namespace trimlab {

/// Writes results.csv, report.html, the plots, and the tables and a document as LaTeX. Returns warnings.
std::vector<std::string> writeSweepReport(const SweepResults& results, const std::filesystem::path& folder);

}  // namespace trimlab
