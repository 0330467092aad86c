// Faces that lie on each other. Their depths differ only by rounding and by how each was cut into triangles, so a depth
// test alone would show them in stripes. They are found once, whatever the view, and all but one are then set back.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

struct Tie {
  /// Placements, the lower first.
  int first;
  int second;
  /// Otherwise their triangles lie exactly on them.
  bool isCurved;

  auto operator<=>(const Tie&) const = default;
};

struct TieSearch {
  /// Also the ties that are hidden within opaque solids: where two touch, and among the faces of one body.
  bool seesInside = false;
  /// Only the ties whose second placement is at least this.
  int firstPlacement = 0;
};

/// Those among the placements that are shown, in order.
std::vector<Tie> findTies(const Scene& scene, const TieSearch& search);

/// Of two faces at one depth, that with the lower number shows. That is the earlier of the model, but a cap shows
/// before them all from the side that is cut away, and after them from the other.
inline int precedenceOf(int placement, const Scene& scene, bool isSeenFromCut) {
  return isSeenFromCut && placement >= scene.firstCap() ? placement - sizeOf(scene.placements()) : placement;
}

/// For each placement, how far it is to be set back, so that it lies a step behind each face that it loses a tie to.
std::vector<float> setbacksFor(const Scene& scene, std::vector<Tie> ties, bool isSeenFromCut, float flatStep,
                               float curvedStep);

}  // namespace trimlab
