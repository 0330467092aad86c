// OpenCASCADE's mesher, which is what an ordinary CAD viewer draws with.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// In the coordinates of the face's part.
struct FaceMesh {
  std::vector<glm::dvec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<glm::ivec3> triangles;
  /// The boundary, without seams. Of the faces that are meshed together, only one has their common edge.
  std::vector<glm::ivec2> edges;
};

/// Meshes the faces together and in parallel, to within `deflection` millimetres.
std::vector<FaceMesh> meshWithOcct(const Scene& scene, const std::vector<int>& faces, double deflection);

}  // namespace trimlab
