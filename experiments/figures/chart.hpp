// A plot as numbers and styles, before anything draws it.
#pragma once

#include "experiments/figures/scale.hpp"
#include "experiments/figures/selection.hpp"
#include "experiments/figures/vocabulary.hpp"

namespace trimlab {

struct ChartPoint {
  Estimate x;
  Estimate y;
  /// Written beside it.
  std::string note;
  /// Bars that are named by their technique have its colour, whatever their series.
  std::string colour;
};

struct SeriesLook {
  std::string label;
  std::string colour;
  /// See `Vocabulary::styleOf`.
  int style = 0;
  /// Tells the series of one style apart.
  int variation = 0;
  /// It is one run, repeated along an axis that means nothing to it.
  bool isLevel = false;
};

struct Series {
  /// An index into `Chart::looks`.
  int look;
  /// In the order in which they are joined.
  std::vector<ChartPoint> points;
};

struct Panel {
  std::string title;
  /// Indices into `Chart::xScales` and `Chart::yScales`.
  int x;
  int y;
  std::vector<Series> series;
  /// The points that no other betters in both directions, from left to right.
  std::vector<glm::dvec2> front;
};

struct Chart {
  /// For its files.
  std::string name;
  std::string title;
  /// What its points and whiskers are, as a sentence.
  std::string method;
  /// In inches, or empty.
  std::vector<double> size;
  std::vector<SeriesLook> looks;
  std::vector<Scale> xScales;
  std::vector<Scale> yScales;
  /// Row by row.
  std::vector<Panel> panels;
  int columns = 1;
};

/// The chart has no panels if there is nothing to show. Whatever it leaves out is named in `warnings`.
Chart chartOf(const Sweep& sweep, const MachineResults& results, const PlotRequest& request, Vocabulary& words,
              std::vector<std::string>& warnings);

/// The points that no other point betters in both coordinates, where less is better, in order of x.
std::vector<glm::dvec2> paretoFront(std::vector<glm::dvec2> points);

/// For a sweep that asks for none: the main figures against its main axis, and time against memory and error.
std::vector<PlotRequest> usualPlots(const Sweep& sweep, const MachineResults& results);

}  // namespace trimlab
