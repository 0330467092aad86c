#pragma once

#include <string>
#include <vector>

#include "experiments/sweep/requests.hpp"

namespace trimlab {

/// The unit in which some figures are best written.
struct Unit {
  std::string name;
  double size = 1;

  /// For figures in `given`, of which `typical` is one. Only bytes have a choice.
  static Unit fitting(const std::string& given, double typical);
};

/// One direction of all the panels of a figure that show the same thing along it. Numbers are in the data's own unit.
struct Scale {
  struct Tick {
    double place;
    std::string text;
  };

  std::string label;
  bool isLogarithmic = false;
  double least = 0;
  double most = 1;
  std::vector<Tick> ticks;
  /// Its places are 0, 1, 2 and so on, for things with names.
  bool hasCategories = false;

  static Scale ofCategories(std::string label, const std::vector<std::string>& names);
  /// It holds the values and their spreads. It is logarithmic if they span much, unless bars stand on it.
  static Scale ofColumn(const ScaleRequest& request, const std::string& title, const std::string& unit,
                        const std::vector<double>& values, const std::vector<double>& ends, bool carriesBars);
  /// It has a tick at each value of a setting, if they are few.
  static Scale ofSetting(const ScaleRequest& request, const std::string& label, const std::vector<double>& values);

  bool holds(double value) const { return value >= least && value <= most; }
  /// From 0 at its one end to 1 at the other.
  double shareOf(double value) const;
};

}  // namespace trimlab
