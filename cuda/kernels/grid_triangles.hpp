// Joins the points of a grid into triangles. Cells that face away or are trimmed away get none, and those that are
// wholly inside the loops come first, as they need no trim test.

#pragma once

#include "cuda/kernels/grid_points.hpp"

namespace trimlab {

/// Classes the cells above one row of points, and counts their triangles: complete ones in x, trimmed ones in y, and
/// all in z.
struct ClassGridCells {
  SceneView scene;
  GridRows rows;
  int completeTiles;
  bool culls;
  DeviceSpan<const float> facings;
  DeviceSpan<Coverage> classes;
  DeviceSpan<glm::ivec4> counts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const auto [tile, row, first] = rows[index];
    const glm::dvec2 size = glm::dvec2(tile.size) / glm::dvec2(tile.levels);
    const auto outwards = static_cast<float>(tile.outwards);
    int complete = 0, trimmed = 0;
    for (int step = 0; step < tile.levels.x && row < tile.levels.y; ++step) {
      const int below = first + step;
      const int above = below + tile.levels.x + 1;
      Coverage coverage = tile.index < completeTiles ? Coverage::complete : Coverage::trimmed;
      if (outwards != 0 && glm::max(glm::max(outwards * facings[below], outwards * facings[below + 1]),
                                    glm::max(outwards * facings[above], outwards * facings[above + 1])) < -0.05F) {
        coverage = Coverage::empty;
      } else if (coverage == Coverage::trimmed && culls) {
        const glm::dvec2 corner = glm::dvec2(tile.origin) + size * glm::dvec2(step, row);
        coverage = scene.faces[tile.face].cover.over({corner, corner + size});
      }
      classes[below] = coverage;
      complete += coverage == Coverage::complete ? 2 : 0;
      trimmed += coverage == Coverage::trimmed ? 2 : 0;
    }
    counts[index] = {complete, trimmed, complete + trimmed, 0};
  }
};

struct WriteGridTriangles {
  GridRows rows;
  int rowCount;
  DeviceSpan<const Coverage> classes;
  DeviceSpan<const glm::ivec4> offsets;
  DeviceSpan<glm::ivec3> triangles;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index].z == offsets[index + 1].z) return;
    const auto [tile, row, first] = rows[index];
    const int steps = tile.levels.x;
    int complete = offsets[index].x, trimmed = offsets[rowCount].x + offsets[index].y;
    for (int below = first; below < first + steps; ++below) {
      if (classes[below] == Coverage::empty) continue;
      const int next = (classes[below] == Coverage::complete ? complete += 2 : trimmed += 2) - 2;
      triangles[next] = {below, below + 1, below + steps + 2};
      triangles[next + 1] = {below, below + steps + 2, below + steps + 1};
    }
  }
};

}  // namespace trimlab
