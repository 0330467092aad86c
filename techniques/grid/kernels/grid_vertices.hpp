// Evaluates surfaces and curves straight into vertex buffers.
// Krishnamurthy, Khardekar and McMains, "Optimized GPU evaluation of arbitrary degree NURBS curves and surfaces",
// sections 5 and 6.
#pragma once

#include "cuda/kernels/grid_points.hpp"

namespace trimlab::techniques::grid {

/// Writes one span of a tile's vertices, and the facing of each.
struct EvaluateGridSpans {
  static constexpr bool evaluatesSplines = true;

  TileGrids grids;
  bool orthographic;
  /// Whether every tile gets its facings, and not only those with a hidden side.
  bool allFacings;
  DeviceSpan<GridVertex> vertices;
  DeviceSpan<float> facings;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const GridSpan span = grids.spans[index];
    const bool needsFacings = allFacings || grids.tiles[span.tile].outwards != 0;
    grids.evaluate(span, orthographic, [&](int number, const GridVertex& vertex, float facing) {
      vertices[number] = vertex;
      if (needsFacings) facings[number] = facing;
    });
  }
};

/// Equal steps over the whole of one curve.
struct CurveSamples {
  KnotsView knots;
  int steps;

  TRIMLAB_HOST_DEVICE BasisSample operator()(int index) const {
    return {{knots, knots.start(), knots.end()}, knots.spanUpTo(knots.end()), index, steps, 0, 0, 0};
  }
};

struct EvaluateCurvePoints {
  int degree;
  DeviceSpan<const glm::vec2> grid;
  DeviceSpan<const glm::dvec4> controlPoints;
  DeviceSpan<glm::vec3> points;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const DeviceSpan<const glm::vec2> basis = grid.from(index * (degree + 2));
    glm::dvec4 sum(0);
    for (int i = 0; i <= degree; ++i)
      sum += static_cast<double>(basis[i + 1].x) * weighted(controlPoints[static_cast<int>(basis[0].x) + i]);
    points[index] = glm::dvec3(sum) / sum.w;
  }
};

}  // namespace trimlab::techniques::grid
