#pragma once

#include "ui/editor/canvas.hpp"
#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Draws points to the centres and vertices that are near them on the screen, or else to the grid, as the options say.
/// During a drag, those are where they were when it began.
class Snapping {
 public:
  explicit Snapping(const Workbench& bench) : bench_(bench) {}

  /// To those of the selected face, other than those of `ownLoop`. Nothing if none is near.
  std::optional<glm::dvec2> toLandmark(const Canvas& canvas, const glm::dvec2& uv, int ownLoop = Selection::none);
  /// The same, or else to the grid, or else nowhere.
  glm::dvec2 onFace(const Canvas& canvas, const glm::dvec2& uv, int ownLoop = Selection::none);
  /// To those of the faces near the selected one.
  std::optional<glm::dvec3> inSpace(const PartView& view, const glm::dvec2& screen);
  /// A multiple of the grid's pitch, if the grid is on.
  double length(double millimetres) const;

  /// Before a drag that will snap begins.
  void prepare(bool alsoNeighbours);
  /// Marks what was snapped to since the last call, if anything.
  void drawMark();

 private:
  const Workbench& bench_;
  std::vector<Landmark> own_;
  std::vector<Landmark> around_;
  /// The face and the revision that `own_` is of.
  std::pair<int, Revision> source_{Selection::none, 0};
  /// On the screen, and whether it is a centre.
  std::optional<std::pair<glm::dvec2, bool>> mark_;
};

}  // namespace trimlab
