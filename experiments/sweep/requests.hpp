// What a sweep file asks its report to show; `docs/figures.md` has the keys. A dimension is `model` or an axis.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace trimlab {

/// For some dimensions, the values that a run may have.
using RunFilter = std::map<std::string, std::vector<std::string>>;

/// A key that can be left to the report.
enum class Wish : std::uint8_t { open, no, yes };

/// What is shown round a mean over models.
enum class SpreadKind : std::uint8_t { none, range, deviation };

/// One direction of a plot's panels.
struct ScaleRequest {
  /// A column, or for x also a dimension.
  std::string name;
  /// If empty, it follows from the name.
  std::string label;
  Wish isLogarithmic = Wish::open;
  /// The least and the most in the column's own unit, or empty.
  std::vector<double> range;
};

struct PlotRequest {
  /// For its files; if empty, it is numbered.
  std::string name;
  std::string title;
  /// Each pair of one x and one y is a panel.
  std::vector<ScaleRequest> xs;
  std::vector<ScaleRequest> ys;
  RunFilter where;
  /// If set, each value of this dimension has such panels of its own.
  std::string panels;
  Wish takesMeans = Wish::open;
  SpreadKind spread = SpreadKind::range;
  /// Whether the best trade-offs between two columns are joined.
  Wish joinsFront = Wish::open;
  /// The width and the height in inches, or empty.
  std::vector<double> size;
};

/// A table for a paper.
struct TabularRequest {
  std::string name;
  std::string title;
  std::vector<std::string> columns;
  /// Dimensions. Any axis that varies and is in neither of these two is added to the rows; models are averaged.
  std::vector<std::string> rows;
  std::vector<std::string> across;
  RunFilter where;
  SpreadKind spread = SpreadKind::none;
  bool marksBest = true;
};

/// A figure from a paper, and how to work out the same from the results.
struct PublishedFigure {
  std::string figure;
  std::string value;
  /// One column, or several with commas between them, which are added up.
  std::string column;
  RunFilter where;
  /// If either is not empty, the figure is a ratio: to these runs, and to these columns.
  RunFilter over;
  std::string overColumn;
  bool percent = false;
};

/// `number` counts the requests of its kind, from 1.
inline std::string fileNameOf(const PlotRequest& plot, int number) {
  return plot.name.empty() ? "plot" + std::to_string(number) : plot.name;
}
inline std::string fileNameOf(const TabularRequest& tabular, int number) {
  return tabular.name.empty() ? "tabular" + std::to_string(number) : tabular.name;
}

/// Whether it can name a file, and stand in a script as it is.
inline bool isPlainName(const std::string& name) {
  return !name.starts_with('-') &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_") ==
             std::string::npos;
}

inline bool isColourCode(const std::string& text) {
  return text.size() == 7 && text[0] == '#' && text.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string::npos;
}

}  // namespace trimlab
