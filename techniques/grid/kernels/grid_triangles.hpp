// Joins the points of a grid into triangles. Cells that face away or are trimmed away get none, and those that are
// wholly inside the loops come first, as they need no trim test.

#pragma once

#include "cuda/kernels/grid_points.hpp"

namespace trimlab::techniques::grid {

/// Classes the cells of one span, and counts their triangles.
struct ClassGridCells {
  DeviceSpan<const FaceView> faces;
  GridSpans spans;
  DeviceSpan<const TileRecord> tiles;
  int completeTiles;
  bool culls;
  DeviceSpan<const float> facings;
  DeviceSpan<Coverage> classes;

  TRIMLAB_HOST_DEVICE ClassCounts operator()(int index) const {
    const GridSpan span = spans[index];
    const TileRecord& tile = tiles[span.tile];
    const glm::vec2 size = tile.size / glm::vec2(tile.levels);
    const auto outwards = static_cast<float>(tile.outwards);
    ClassCounts counts{};
    for (int step = span.first; step < span.pastCells(); ++step) {
      const int below = span.rowStart + step;
      const int above = below + span.side.x;
      Coverage coverage = span.tile < completeTiles ? Coverage::complete : Coverage::trimmed;
      if (outwards != 0 && glm::max(glm::max(outwards * facings[below], outwards * facings[below + 1]),
                                    glm::max(outwards * facings[above], outwards * facings[above + 1])) < -0.05F) {
        coverage = Coverage::empty;
      } else if (coverage == Coverage::trimmed && culls) {
        constexpr float rounding = 0x1p-21F;
        const glm::vec2 corner = tile.origin + size * glm::vec2(step, span.row);
        coverage = faces[tile.face].cover.over(corner - rounding, corner + size + rounding);
      }
      classes[below] = coverage;
      counts.complete += coverage == Coverage::complete ? 2 : 0;
      counts.trimmed += coverage == Coverage::trimmed ? 2 : 0;
    }
    return counts;
  }
};

struct WriteGridTriangles {
  GridSpans spans;
  int spanCount;
  DeviceSpan<const Coverage> classes;
  DeviceSpan<const ClassCounts> offsets;
  DeviceSpan<glm::ivec3> triangles;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const ClassCounts first = offsets[index];
    if (first.complete == offsets[index + 1].complete && first.trimmed == offsets[index + 1].trimmed) return;
    const GridSpan span = spans[index];
    int complete = first.complete, trimmed = offsets[spanCount].complete + first.trimmed;
    for (int below = span.rowStart + span.first; below < span.rowStart + span.pastCells(); ++below) {
      if (classes[below] == Coverage::empty) continue;
      const int next = (classes[below] == Coverage::complete ? complete += 2 : trimmed += 2) - 2;
      const int above = below + span.side.x;
      triangles[next] = {below, below + 1, above + 1};
      triangles[next + 1] = {below, above + 1, above};
    }
  }
};

}  // namespace trimlab::techniques::grid
