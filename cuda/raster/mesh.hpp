// What a surface technique gives the kernel rasteriser.
#pragma once

#include "cuda/kernels/boundary.hpp"
#include "cuda/kernels/grid_points.hpp"

namespace trimlab {

/// The spans are of their exact lengths, and last until the frame is drawn.
struct KernelMesh {
  /// The vertices of the plan's tiles, or else `vertices`, which need no trim test.
  DeviceSpan<const GridVertex> tileVertices;
  DeviceSpan<const LineVertex> vertices;
  /// Each runs anticlockwise from the side that its normals point to.
  DeviceSpan<const glm::ivec3> triangles;
  /// That many at their end need the trim test.
  int trimmedCount = 0;
  /// Pairs of `vertices`: the dark edges, if there is no plan to take them from.
  DeviceSpan<const glm::ivec2> edges;
  /// In eye space. Each takes the pixel that it falls in, and is dark if it has the mark of an edge.
  DeviceSpan<const LineVertex> points;
  /// A rigid motion of the `vertices`.
  glm::mat4 eyeFromVertex{1};

  TRIMLAB_HOST_DEVICE bool hasTiles() const { return tileVertices.size > 0; }
  TRIMLAB_HOST_DEVICE int vertexCount() const { return hasTiles() ? tileVertices.size : vertices.size; }
  TRIMLAB_HOST_DEVICE glm::vec3 positionOf(int vertex) const {
    if (hasTiles()) return tileVertices[vertex].position;
    return glm::mat3(eyeFromVertex) * vertices[vertex].position + glm::vec3(eyeFromVertex[3]);
  }
};

}  // namespace trimlab
