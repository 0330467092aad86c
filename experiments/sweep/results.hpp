// The results of a sweep, gathered from the folders of its shards.

#pragma once

#include "experiments/sweep/folder.hpp"
#include "experiments/table.hpp"

namespace trimlab {

struct ResultRow {
  int run;
  RunResult result;
  /// Each `Metric` that it has, and the times of its steps. A time is the median over the repeats.
  Figures figures;
  std::filesystem::path picture;
};

/// The rows that one machine made, in the order of the runs.
struct MachineResults {
  Machine machine;
  std::vector<ResultRow> rows;
};

struct SweepResults {
  Sweep sweep;
  std::vector<MachineResults> machines;
  std::vector<int> missingRuns;
  /// Missing and mismatched shards, and failed runs.
  std::vector<std::string> problems;

  /// Every row and column.
  Table table() const;
  /// For reading: the main columns of one machine, rounded.
  Table summary(const MachineResults& results) const;
  /// The published figures beside that machine's.
  Table reproductions(const MachineResults& results) const;
};

/// With `only`, the other shards are neither read nor missed. Throws an Error if a folder holds no sweep.
SweepResults gatherResults(const std::vector<std::filesystem::path>& folders, const std::optional<Shard>& only = {});

}  // namespace trimlab
