#pragma once

#include "experiments/sweep/results.hpp"

namespace trimlab {

struct Plot {
  /// For its files: plain letters and digits.
  std::string name;
  std::string title;
  /// For gnuplot, with the data in it. It writes NAME.svg and NAME.pdf.
  std::string script;
};

/// Those that the sweep asks for, or else the main figures against its main axis.
std::vector<Plot> makePlots(const Sweep& sweep, const MachineResults& results, const std::string& namePrefix);

/// Writes NAME.gp into the folder and runs gnuplot there. Returns whether that worked.
bool drawPlot(const Plot& plot, const std::filesystem::path& folder);

}  // namespace trimlab
