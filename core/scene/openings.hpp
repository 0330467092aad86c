// Bodies that should be closed and are not: solids, and sheets that were closed until a face was edited freely.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// In the space of its part.
struct Opening {
  int part = 0;
  int body = 0;
  /// Points along each edge that has a face on one side only.
  std::vector<std::vector<glm::dvec3>> edges;
  /// From a point of an open edge to the nearest open edge of another face, or across the hole if that is nearer.
  std::array<glm::dvec3, 2> widestGap{};

  double width() const { return glm::distance(widestGap[0], widestGap[1]); }
};

/// With `onlyEdited`, bodies that have no freely edited face are not looked at.
std::vector<Opening> findOpenings(const Scene& scene, bool onlyEdited = false);

/// One line, for a warning.
std::string describe(const Opening& opening, const Model& model);

}  // namespace trimlab
