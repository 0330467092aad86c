// What a scene holds, and how much. Every instance is counted, but not what the file marks invisible.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// Those of a body's faces that could be compiled.
std::vector<int> drawableFaces(const Scene& scene, const Body& body);

struct Census {
  /// Bodies that are meant to be solids, and are closed.
  std::int64_t solids = 0;
  /// Edges with a face on one side only.
  std::int64_t openEdges = 0;
  /// For each part that is placed, for each of its bodies, whether it is one of `solids`.
  std::vector<std::vector<bool>> isSolid;
};

Census takeCensus(const Scene& scene);

/// In millimetres.
struct Measures {
  double area = 0;
  /// Of the solids, less their voids.
  double volume = 0;
  /// Of that volume, or of the area if there is none.
  glm::dvec3 centre{0};
};

Measures measureScene(const Scene& scene, const Census& census);
/// Those of the instances from `range.x` up to, and without, `range.y`.
Measures measureInstances(const Scene& scene, const glm::ivec2& range);

}  // namespace trimlab
