// Polygons as few monotone arcs, each a cubic offset from its chord.

#pragma once

#include <vector>
#include "core/math/box.hpp"

namespace trimlab::techniques::cells {

/// The point at s is start + s c + s (1 - s) (bow.x + bow.y s) n, where c is the chord and n is c turned to the left.
struct Arc {
  /// A bow is a multiple of the first, and no larger than the second.
  static constexpr double bowStep = 0x1p-14, mostBow = 1.99;
  /// Whole numbers. The start is not above the end.
  glm::dvec2 start;
  glm::dvec2 end;
  glm::dvec2 bow{0};

  double offsetAt(double s) const { return s * (1 - s) * (bow.x + bow.y * s); }
  glm::dvec2 at(double s) const {
    const glm::dvec2 chord = end - start;
    return start + s * chord + offsetAt(s) * glm::dvec2(-chord.y, chord.x);
  }
};

/// Appends arcs that are within `error` of a closed polygon, once its corners are rounded to whole numbers.
void fitArcs(const std::vector<glm::vec2>& polygon, double error, std::vector<Arc>& arcs);

}  // namespace trimlab::techniques::cells
