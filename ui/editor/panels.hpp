// The panels beside the view. Each fills the current window.
#pragma once

#include <set>

#include "ui/editor/domain_view.hpp"

namespace trimlab {

/// Instances, their bodies and their faces, with what is shown and what is selected.
class TreePanel {
 public:
  explicit TreePanel(Workbench& bench) : bench_(bench) {}

  void show();
  void reset() { expanded_.clear(); }

 private:
  /// A body has a row only if its part has several.
  struct Row {
    int instance;
    int body = Selection::none;
    int face = Selection::none;
  };

  std::vector<Row> rows() const;
  /// `face` is `Selection::none` on an instance's own row.
  void showRow(int instance, int face, bool isWithinBody);
  void showBodyRow(int instance, int body);

  Workbench& bench_;
  std::set<int> expanded_;
  FacePlacement revealed_{Selection::none, Selection::none};
};

void showSectionControls(Workbench& bench);

/// A widget for each drawing setting, the split view, and the last frame's figures.
void showTechniquePanel(Workbench& bench);
void copyCommand(Workbench& bench);

/// The selected face: its domain, and its numbers to type.
class FacePanel {
 public:
  explicit FacePanel(Workbench& bench) : bench_(bench), domain_(bench) {}

  void show();

 private:
  void showSurfacePoint();
  void showTrimPoint(const TrimPointId& id);
  void showHole(const RoundHole& hole);
  void showLoop();
  void showSelection();
  void showOptions();

  Workbench& bench_;
  DomainView domain_;
  /// Where a knot goes, as a share of the domain.
  double knotShare_ = 0.5;
};

}  // namespace trimlab
