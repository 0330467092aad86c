// The figures that comparisons and sweeps report.
#pragma once

#include <map>
#include <set>

#include "render/settings.hpp"

namespace trimlab {

/// By the names of their metrics.
using Figures = std::map<std::string, double>;

/// A number that a run can have. Any other name that ends in `_ms` is the time of a step.
struct Metric {
  /// What must be asked for to get it.
  enum class Needs : std::uint8_t { nothing, drawing, errors, quality, baseline };
  /// How the figures of several views make one.
  enum class OverViews : std::uint8_t { mean, sum, greatest };

  std::string name;
  std::string title;
  /// Empty for a plain number.
  std::string unit;
  Needs needs = Needs::nothing;
  OverViews overViews = OverViews::mean;
  bool moreIsBetter = false;

  /// A rate follows from the times, so tables of all results leave it out.
  bool isRate() const { return unit == "1/s"; }
  /// Whether it spans orders of magnitude from model to model, so that its means are geometric.
  bool isProportional() const { return needs != Needs::errors && needs != Needs::quality; }
  /// Such as `frame time (ms)`.
  std::string heading() const { return unit.empty() ? title : title + " (" + unit + ")"; }
};

const std::vector<Metric>& metrics();
Metric metricNamed(const std::string& name);

/// Such as `edge_pixels_ms`.
std::string columnOfStep(std::string_view step);
/// The columns of the steps that these settings time by the wall clock.
std::set<std::string> stepColumnsOf(const Settings& settings);
/// Those of any settings.
std::set<std::string> allStepColumns();
/// The column of the same step by the wall clock, if this is one by a GPU's own timers.
std::optional<std::string> wallClockColumnOf(const std::string& column);

}  // namespace trimlab
