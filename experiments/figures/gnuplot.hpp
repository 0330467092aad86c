#pragma once

#include <filesystem>

#include "experiments/figures/chart.hpp"

namespace trimlab {

/// A script with the data in it, which writes NAME.svg and NAME.pdf. Their text is 8 points high at the chart's size.
std::string gnuplotScriptOf(const Chart& chart);

/// Writes NAME.gp into the folder and runs gnuplot there. Returns whether that worked.
bool drawChart(const Chart& chart, const std::filesystem::path& folder);

}  // namespace trimlab
