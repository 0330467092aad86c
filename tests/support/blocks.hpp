#pragma once

#include "core/io/save.hpp"

namespace trimlab {

/// A solid of six untrimmed planes, from the origin. Its part lists no edges.
inline Scene blockScene(const glm::dvec3& size) {
  std::vector<Face> faces;
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dmat3 axes(1);
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    for (const bool isLow : {true, false}) {
      faces.push_back({.name = std::string(isLow ? "low " : "high ") + "xyz"[axis],
                       .surface = Surface::plane(isLow ? glm::dvec3(0) : size[axis] * axes[axis], axes[u], axes[v],
                                                 {{0, 0}, {size[u], size[v]}}),
                       .kind = SurfaceKind::plane,
                       .reversed = isLow});
    }
  }
  Model model;
  model.instances.push_back({"block", model.addPart("block", std::move(faces), BodyKind::solid)});
  return Scene(std::move(model));
}

/// Returns the path.
inline std::string writeBlock(const std::string& path, const glm::dvec3& size) {
  saveScene(blockScene(size), path);
  return path;
}

}  // namespace trimlab
