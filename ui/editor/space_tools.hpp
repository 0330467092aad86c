#pragma once

#include "ui/editor/drag.hpp"
#include "ui/editor/snapping.hpp"

namespace trimlab {

/// The drags that only the 3-D view has: of a surface's control points, of a face along its normal, and of a hole by
/// its wall.
class SpaceTools {
 public:
  explicit SpaceTools(Workbench& bench) : bench_(bench), snapping_(bench) {}

  /// As `TrimTools::handle`. `isOnFace` says whether the pointer is over the selected face.
  bool handle(const SurfaceCanvas& canvas, bool isOnFace);
  void draw(const SurfaceCanvas& canvas);

 private:
  struct Drag {
    /// Its place is the offset from `start`.
    Approach approach;
    glm::dvec3 start;
    /// On the screen, from the pointer to what it holds.
    glm::dvec2 grip;
    /// A unit vector along which the drag goes, or one across which it does; or else both are zero.
    glm::dvec3 along{0};
    glm::dvec3 across{0};
    /// The grid is for where the point comes to, and not for how far it goes.
    bool isAbsolute = true;
  };

  void pressPoint(const SurfaceCanvas& canvas, const glm::dvec2& pointer);
  void pressFace(const SurfaceCanvas& canvas, const glm::dvec2& pointer);
  void pressHole(const SurfaceCanvas& canvas, const glm::dvec2& pointer);
  glm::dvec3 offsetOf(const Drag& drag, const PartView& view, const glm::dvec2& screen);
  /// In the part's coordinates; zero if the drag is free.
  glm::dvec3 constraintAxis(const PartView& view) const;
  void drawNet(const PartView& view) const;

  Workbench& bench_;
  Snapping snapping_;
  std::optional<Drag> drag_;
};

}  // namespace trimlab
