#pragma once

#include "ui/editor/operations.hpp"
#include "ui/editor/snapping.hpp"

namespace trimlab {

/// The circle, the rectangle and the spline.
class CutTools {
 public:
  CutTools(Workbench& bench, Snapping& snapping) : bench_(bench), snapping_(snapping) {}

  /// As `TrimTools` has them. Any other tool drops what has been drawn.
  bool handle(const Canvas& canvas, Tool tool);
  void draw(const Canvas& canvas, const PartView* view) const;

 private:
  bool handleSpline(const Canvas& canvas, const glm::dvec2& pointer);
  void stretch(const Canvas& canvas, const glm::dvec2& pointer);
  void finish();

  Workbench& bench_;
  Snapping& snapping_;
  /// It has no points unless one is being drawn.
  DrawnCut outline_;
  int face_ = Selection::none;
  glm::dvec2 pointer_{0};
  /// The model shows the outline as it is, so that letting go leaves nothing to do.
  bool isCut_ = false;
};

}  // namespace trimlab
