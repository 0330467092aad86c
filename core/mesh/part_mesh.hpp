#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

struct MeshTriangle {
  /// Anticlockwise, seen from outside.
  glm::ivec3 vertices;
  std::array<glm::vec3, 3> normals;
  int face;
};

struct PartMesh {
  /// In the part's coordinates. Some may be unused.
  std::vector<glm::dvec3> positions;
  std::vector<MeshTriangle> triangles;

  /// The edges that do not have exactly one triangle in each direction. A watertight mesh has none.
  int faultyEdges() const;
};

/// Tessellates each face from its Vregions, and then makes faces share the vertices of their common edges.
PartMesh meshPart(const Scene& scene, const Part& part, double deflection);

}  // namespace trimlab
