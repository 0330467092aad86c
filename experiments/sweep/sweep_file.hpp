#pragma once

#include "experiments/sweep/sweep.hpp"

namespace trimlab {

struct SweepOverrides {
  /// In place of the file's, relative to the current folder.
  std::vector<std::string> models;
  /// A trial of the file: small pictures, one frame, one repeat, and the first two of each list of numbers.
  bool quick = false;
};

/// Checks all of it. A mistake is a UsageError that names the file and the line.
Sweep readSweep(const std::filesystem::path& path, const SweepOverrides& overrides = {});
Sweep parseSweep(const std::string& text, const std::filesystem::path& path, const SweepOverrides& overrides = {});

}  // namespace trimlab
