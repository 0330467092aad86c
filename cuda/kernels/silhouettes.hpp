// The lines along which curved faces turn away from the eye, found by marching squares on each tile's grid.
#pragma once

#include "cuda/kernels/boundary.hpp"
#include "cuda/kernels/tiles.hpp"

namespace trimlab {

/// One point of a tile's grid, and the cell above it and to its right.
struct GridCell {
  int placement;
  Box2 uv;
  /// How many points a row of the grid has.
  int stride;
};

struct TileGrids {
  SceneView scene;
  DeviceSpan<const Band> bands;
  DeviceSpan<const Tile> tiles;
  int tileCount;
  TileOffsets offsets;
  View view;

  TRIMLAB_HOST_DEVICE glm::ivec2 pointsOf(int tile) const {
    const int rows = offsets[tile + 1].w - offsets[tile].w;
    return {(offsets[tile + 1].y - offsets[tile].y) / rows, rows};
  }

  /// Just inside the tile, as its border may be a crease or a pole.
  TRIMLAB_HOST_DEVICE glm::dvec2 uvAt(int tile, const glm::ivec2& place) const {
    const glm::dvec2 share = glm::clamp(glm::dvec2(place) / glm::dvec2(pointsOf(tile) - 1), 1e-6, 1 - 1e-6);
    const Band& column = bands[tiles[tile].x];
    const Band& row = bands[tiles[tile].y];
    return {between(column.from, column.to, share.x), between(row.from, row.to, share.y)};
  }

  TRIMLAB_HOST_DEVICE GridCell cellAt(int vertex) const {
    const int tile = ownerOf(vertex, tileCount, [&](int i) { return offsets[i].y; });
    const int stride = pointsOf(tile).x;
    const glm::ivec2 place((vertex - offsets[tile].y) % stride, (vertex - offsets[tile].y) / stride);
    return {bands[tiles[tile].x].placement, {uvAt(tile, place), uvAt(tile, place + 1)}, stride};
  }

  /// In eye space.
  TRIMLAB_OUTLINED_ON_GPU SurfacePoint pointAt(int placement, const glm::dvec2& uv) const {
    const SurfacePoint point = scene.faceOf(placement).surface.evaluate(uv);
    const Pose& pose = scene.poseOf(placement);
    return {pose(point.position), pose.linear * point.alongU, pose.linear * point.alongV};
  }
};

/// For one row of a grid: the cosine between the normal and the way to the eye at each point, unless `facings` is
/// empty, and the stride of the point's cell, or 0 if it has none that can hold a silhouette.
struct MeasureFacing {
  TileGrids grids;
  DeviceSpan<float> facings;
  DeviceSpan<int> strides;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int tile = ownerOf(index, grids.tileCount, [&](int i) { return grids.offsets[i].w; });
    const int placement = grids.bands[grids.tiles[tile].x].placement;
    const bool flat = grids.scene.faceOf(placement).flat != 0;
    const glm::ivec2 points = grids.pointsOf(tile);
    const int row = index - grids.offsets[tile].w;
    for (int step = 0, vertex = grids.offsets[tile].y + row * points.x; step < points.x; ++step, ++vertex) {
      strides[vertex] = flat || step + 1 == points.x || row + 1 == points.y ? 0 : points.x;
      if (flat || facings.size == 0) continue;
      const SurfacePoint point = grids.pointAt(placement, grids.uvAt(tile, {step, row}));
      const glm::dvec3 normal = glm::cross(point.alongU, point.alongV);
      facings[vertex] = cosineBetween(normal, grids.view.towardsEye(point.position));
    }
  }
};

/// A cell's facings, anticlockwise from its first corner.
TRIMLAB_HOST_DEVICE inline glm::vec4 cornerFacings(const DeviceSpan<const float>& facings, int index, int stride) {
  return {facings[index], facings[index + 1], facings[index + stride + 1], facings[index + stride]};
}

/// Two for each line: one for each side of the cell on which the facing changes its sign.
struct CountSilhouettePoints {
  DeviceSpan<const float> facings;
  DeviceSpan<const int> strides;
  DeviceSpan<int> counts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    counts[index] = 0;
    if (strides[index] == 0) return;
    const glm::vec4 corners = cornerFacings(facings, index, strides[index]);
    for (int side = 0; side < 4; ++side) counts[index] += (corners[side] > 0) != (corners[(side + 1) % 4] > 0) ? 1 : 0;
  }
};

struct WriteSilhouettes {
  TileGrids grids;
  DeviceSpan<const float> facings;
  DeviceSpan<const int> offsets;
  DeviceSpan<LineVertex> vertices;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index] == offsets[index + 1]) return;
    const GridCell cell = grids.cellAt(index);
    const glm::vec4 corners = cornerFacings(facings, index, cell.stride);
    const glm::dvec2 slope =
        glm::dvec2(corners.y - corners.x + corners.z - corners.w, corners.w - corners.x + corners.z - corners.y) /
        cell.uv.size();
    std::array<SurfacePoint, 2> ends;
    for (int side = 0, next = offsets[index]; side < 4; ++side) {
      const int after = (side + 1) % 4;
      if ((corners[side] > 0) == (corners[after] > 0)) continue;
      const double share = corners[side] / (corners[side] - corners[after]);
      ends[next % 2] = grids.pointAt(
          cell.placement, glm::mix(cell.uv.corner(side ^ side >> 1), cell.uv.corner(after ^ after >> 1), share));
      if (++next % 2 == 0) writeLine(ends, slope, cell.placement, next - 2);
    }
  }

  /// `slope` is the gradient of the facing in the domain.
  TRIMLAB_HOST_DEVICE void writeLine(const std::array<SurfacePoint, 2>& ends, const glm::dvec2& slope, int placement,
                                     int first) const {
    const SurfacePoint& start = ends[0];
    const glm::dvec3 sight = glm::normalize(grids.view.towardsEye(start.position));
    const glm::dvec3 normal = glm::cross(start.alongU, start.alongV);
    // If the facing grows towards the eye, the surface bends away from its normal.
    const glm::dvec2 towardsEye(glm::dot(glm::cross(sight, start.alongV), normal),
                                glm::dot(glm::cross(start.alongU, sight), normal));
    const double away = glm::dot(slope, towardsEye) > 0 ? 1 : -1;
    const bool forwards = glm::dot(glm::cross(sight, ends[1].position - start.position), normal) * away < 0;
    for (int end = 0; end < 2; ++end) {
      const glm::dvec3 outwards = glm::cross(ends[end].alongU, ends[end].alongV) * away;
      // The normal a little way inside, which is what the pixel shows.
      const glm::dvec3 shown = glm::normalize(outwards / (glm::length(outwards) + 1e-300) + 0.1 * sight);
      vertices[first + (forwards ? end : 1 - end)] = {ends[end].position, packNormal(shown, -1),
                                                      grids.scene.placements[placement].colour, placement};
    }
  }
};

}  // namespace trimlab
