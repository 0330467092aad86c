// The panels beside the view. Each fills the current window.
#pragma once

#include "ui/editor/domain_view.hpp"

namespace trimlab {

/// A widget for each drawing setting, the split view, and the last frame's figures.
void showTechniquePanel(Workbench& bench);
/// The few of those widgets that say what the picture shows, for both panes at once.
void showLookSettings(Workbench& bench);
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
