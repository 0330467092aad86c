#pragma once

#include "ui/editor/workbench.hpp"

namespace trimlab {

/// The assembly's nodes, with the bodies and the faces of their parts: what is shown, and what is selected. Only the
/// rows in sight are drawn, and their list is made anew only when it changes.
class TreePanel {
 public:
  explicit TreePanel(Workbench& bench) : bench_(bench) {}

  /// Fills the current window, but for `spare` pixels at its foot.
  void show(float spare);
  /// For another model.
  void reset();
  void focusSearch() { focusesSearch_ = true; }

 private:
  /// A body has a row only if its part has several.
  struct Row {
    int node;
    int body = Selection::none;
    int face = Selection::none;

    bool operator==(const Row&) const = default;
  };

  Selection selectionOf(const Row& row) const;
  /// How many of its faces are shown, and how many it has.
  glm::ivec2 countsOf(const Row& row) const;
  std::pair<std::string, std::string> labelsOf(const Row& row) const;

  void showSearch();
  void selectNextMatch();
  void followScene();
  /// Returns the row of a selection that has been made elsewhere, having opened the nodes above it.
  std::optional<Row> reveal();
  void listRows();
  void listPart(int node, const Part& part);
  void showRow(const Row& row);
  void showMenu(const Row& row, bool isShown);

  Workbench& bench_;
  std::vector<bool> isOpen_;
  std::array<char, 256> query_{};
  std::vector<int> matches_;
  bool focusesSearch_ = false;

  std::vector<Row> rows_;
  bool areRowsStale_ = true;
  Revision layoutRevision_ = 0;
  /// For each placement, how many before it are shown.
  std::vector<int> shownBefore_;
  Row revealed_{Selection::none};
};

}  // namespace trimlab
