// The results that one figure or table shows, with means over the models if it takes them.
#pragma once

#include "experiments/sweep/results.hpp"

namespace trimlab {

/// A figure, and the two ends of its spread.
struct Estimate {
  double value;
  double low;
  double high;
};

/// The geometric or the arithmetic mean of at least one value. A deviation is the sample's, and a factor if geometric.
Estimate meanOf(const std::vector<double>& values, bool isGeometric, SpreadKind spread);

/// One value of each axis, and one model or the mean of several.
struct ResultCell {
  /// The first of its runs.
  const Run* run;
  std::vector<const ResultRow*> rows;
};

class Selection {
 public:
  /// Runs that failed are left out. Means are over the models that every cell has, so that cells can be compared.
  Selection(const Sweep& sweep, const MachineResults& results, RunFilter where, bool takesMeans);

  /// In the order of the runs.
  const std::vector<ResultCell>& cells() const { return cells_; }
  int modelCount() const { return modelCount_; }
  /// The models that some cells have, and the means do not.
  const std::vector<std::string>& modelsLeftOut() const { return modelsLeftOut_; }

  /// Those that the cell has or stands for, and the filter allows.
  std::vector<std::string> valuesOf(const ResultCell& cell, const std::string& dimension) const;
  /// Those of all cells, in the order in which they first come.
  std::vector<std::string> valuesOf(const std::string& dimension) const;
  /// The dimensions in which the cells differ, other than those.
  std::vector<std::string> varyingBesides(const std::vector<std::string>& others) const;

  /// Nothing unless all of the cell's runs have the column. The spread of one model's time is that of its repeats.
  std::optional<Estimate> estimate(const ResultCell& cell, const std::string& column, SpreadKind spread) const;

 private:
  void keepCommonModels();
  bool isGeometric(const std::string& column) const;

  const Sweep& sweep_;
  RunFilter where_;
  bool takesMeans_;
  std::vector<ResultCell> cells_;
  int modelCount_ = 0;
  std::vector<std::string> modelsLeftOut_;
  mutable std::map<std::string, bool> geometric_;
};

/// A warning that names what the selection lacks, if it lacks anything.
std::optional<std::string> describeLacks(const Selection& selection, const std::string& name);

}  // namespace trimlab
