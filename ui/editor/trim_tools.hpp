#pragma once

#include "ui/editor/cut_tools.hpp"
#include "ui/editor/drag.hpp"

namespace trimlab {

/// Drags trim points and loops, and draws new loops, on one canvas.
class TrimTools {
 public:
  explicit TrimTools(Workbench& bench) : bench_(bench), snapping_(bench), cutTools_(bench, snapping_) {}

  /// Follows the pointer for the selected face, right after the canvas's own item. The canvas shows the
  /// `Workbench::baseFace`. Returns whether the left button is the tool's, and so not the camera's.
  bool handle(const Canvas& canvas, Tool tool);
  /// With a view, a cut through a solid also shows where it goes.
  void draw(const Canvas& canvas, Tool tool, const PartView* view = nullptr);

 private:
  struct Drag {
    Approach approach;
    int loop;
    /// Where the pointer was last, in the domain.
    glm::dvec2 pointer;
    /// From the pointer to what it holds: on the screen, and then in the domain.
    glm::dvec2 screenGrip{0};
    glm::dvec2 domainGrip{0};
  };

  void pressTrimPoint(const Canvas& canvas, const glm::dvec2& pointer);
  void pressLoop(const Canvas& canvas, const glm::dvec2& pointer);
  void drawTrimPoints(const Canvas& canvas) const;

  Workbench& bench_;
  Snapping snapping_;
  CutTools cutTools_;
  std::optional<Drag> drag_;
};

}  // namespace trimlab
