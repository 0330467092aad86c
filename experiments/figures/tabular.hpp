// A table for a paper.
#pragma once

#include "experiments/figures/selection.hpp"
#include "experiments/figures/vocabulary.hpp"

namespace trimlab {

struct Tabular {
  struct Entry {
    std::string text;
    /// Such as `1.2–3.4`, or empty.
    std::string spread;
    bool isBest = false;
  };
  /// The entries of one figure: one column, or one for each value across.
  struct Group {
    std::string title;
    std::string unit;
  };
  struct Row {
    std::vector<std::string> labels;
    /// Group by group.
    std::vector<Entry> entries;
    /// It has several labels, and the first is not that of the row above.
    bool startsBlock = false;
  };

  /// For its file.
  std::string name;
  std::string title;
  /// What its figures are, as a sentence.
  std::string method;
  std::vector<std::string> labelTitles;
  std::vector<Group> groups;
  /// The columns of each group; one with no name if nothing runs across.
  std::vector<std::string> across;
  std::vector<Row> rows;

  /// A `tabular` that needs the package booktabs.
  std::string toLatex() const;
  Table toTable() const;
};

/// It has no rows if there is nothing to show. Whatever it leaves out is named in `warnings`.
Tabular tabularOf(const Sweep& sweep, const MachineResults& results, const TabularRequest& request,
                  const Vocabulary& words, std::vector<std::string>& warnings);

}  // namespace trimlab
