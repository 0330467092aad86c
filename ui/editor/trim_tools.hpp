#pragma once

#include "ui/editor/canvas.hpp"
#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Drags trim points and loops, and draws new loops, on one canvas.
class TrimTools {
 public:
  explicit TrimTools(Workbench& bench) : bench_(bench) {}

  /// Follows the pointer for the selected face, right after the canvas's own item. Returns whether the left button is
  /// the tool's, and so not the camera's.
  bool handle(const Canvas& canvas, Tool tool);
  void draw(const Canvas& canvas, Tool tool) const;

 private:
  struct Drag {
    /// Each step starts again from this face, so that errors do not add up.
    Face before;
    glm::dvec2 start;
    glm::dvec2 last;
    /// From the pointer to what it holds.
    glm::dvec2 grip{0};
    bool applied = false;
  };

  void press(const Canvas& canvas, Tool tool, const glm::dvec2& pointer);
  void follow(Drag& drag, const Canvas& canvas, Tool tool, const glm::dvec2& pointer);
  void extendSpline(const Canvas& canvas, const glm::dvec2& pointer);

  Workbench& bench_;
  std::optional<Drag> drag_;
  std::vector<glm::dvec2> splinePoints_;
  int splineFace_ = Selection::none;
};

/// Drags the selected face's control points in the 3-D view.
class SurfaceTool {
 public:
  explicit SurfaceTool(Workbench& bench) : bench_(bench) {}

  /// As `TrimTools::handle`.
  bool handle(const SurfaceCanvas& canvas);
  void draw(const SurfaceCanvas& canvas) const;

 private:
  /// In the part's coordinates; zero if the drag is free.
  glm::dvec3 constraintAxis(const SurfaceCanvas& canvas, const Surface& surface) const;

  Workbench& bench_;
  std::optional<Face> before_;
  glm::dvec2 grip_{0};
  bool applied_ = false;
};

}  // namespace trimlab
