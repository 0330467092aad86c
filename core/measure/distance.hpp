// The least distance between two features, on their true curves and surfaces.
//
// Each is cut into cells that hardly bend, so that two cells have one place where they are nearest, which Newton's
// method finds. Pairs of cells are taken in the order of the distance between their boxes, until no other can be
// nearer. Where the nearest point of a face's surface is trimmed away, that of the face lies on an edge, so its edges
// are cells too.
#pragma once

#include "core/measure/feature.hpp"

namespace trimlab {

struct Separation {
  /// On the first feature, and on the second.
  glm::dvec3 from{0};
  glm::dvec3 to{1e150};

  double length() const { return glm::distance(from, to); }
};

Separation leastDistance(const Scene& scene, const Feature& first, const Feature& second);

}  // namespace trimlab
