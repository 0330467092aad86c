// The lines along which curved faces turn away from the eye, found by marching squares on each tile's grid.
#pragma once

#include "cuda/kernels/boundary.hpp"
#include "cuda/kernels/tiles.hpp"

namespace trimlab {

/// The facing at each vertex of a plan's grids; see `facingOf`. Flat faces may have none.
struct FacingGrids {
  SceneView scene;
  DeviceSpan<const Band> bands;
  DeviceSpan<const Tile> tiles;
  GridSpans spans;
  DeviceSpan<const float> facings;

  TRIMLAB_HOST_DEVICE int placementOf(int tile) const { return bands[tiles[tile].x].placement; }

  /// The facings at the corners of the cell above and to the right of a vertex, anticlockwise from that vertex.
  TRIMLAB_HOST_DEVICE glm::vec4 cornersOf(int vertex, int stride) const {
    return {facings[vertex], facings[vertex + 1], facings[vertex + stride + 1], facings[vertex + stride]};
  }
};

/// Where a silhouette crosses one cell of a tile's grid.
struct CellCrossing {
  int tile;
  glm::ivec2 cell;
  /// The two sides on which the facing changes its sign. Side k runs from corner k to the next.
  std::array<int, 2> sides;
};

/// Calls `visit` for each crossing of the cells of one span.
template <class Visit>
TRIMLAB_HOST_DEVICE void forEachCrossing(const FacingGrids& grids, const GridSpan& span, const Visit& visit) {
  if (grids.scene.faceOf(grids.placementOf(span.tile)).flat != 0) return;
  for (int step = span.first; step < span.pastCells(); ++step) {
    const glm::vec4 corners = grids.cornersOf(span.rowStart + step, span.side.x);
    int entry = -1;
    for (int side = 0; side < 4; ++side) {
      if ((corners[side] > 0) == (corners[(side + 1) % 4] > 0)) continue;
      if (entry >= 0) visit(CellCrossing{span.tile, {step, span.row}, {entry, side}});
      entry = entry >= 0 ? -1 : side;
    }
  }
}

struct CountCrossings {
  FacingGrids grids;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    int count = 0;
    forEachCrossing(grids, grids.spans[index], [&](const CellCrossing&) { ++count; });
    return count;
  }
};

struct ListCrossings {
  FacingGrids grids;
  DeviceSpan<const int> offsets;
  DeviceSpan<CellCrossing> crossings;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    int next = offsets[index];
    if (next == offsets[index + 1]) return;
    forEachCrossing(grids, grids.spans[index], [&](const CellCrossing& crossing) { crossings[next++] = crossing; });
  }
};

/// Puts one crossing on the surface, as a line of two vertices.
struct WriteSilhouettes {
  static constexpr bool evaluatesSplines = true;

  FacingGrids grids;
  View view;
  /// Otherwise it is left to the picture to tell which parts are on the face.
  bool trims;
  DeviceSpan<const CellCrossing> crossings;
  DeviceSpan<LineVertex> vertices;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const CellCrossing crossing = crossings[index];
    const int placement = grids.placementOf(crossing.tile);
    const int stride = grids.spans.sides[crossing.tile].x;
    const glm::vec4 corners = grids.cornersOf(
        grids.spans.offsets[crossing.tile].vertices + crossing.cell.y * stride + crossing.cell.x, stride);
    const Box2 uv{uvAt(crossing.tile, crossing.cell), uvAt(crossing.tile, crossing.cell + 1)};
    std::array<glm::dvec2, 2> places;
    for (int end = 0; end < 2; ++end) {
      const int side = crossing.sides[end], after = (side + 1) % 4;
      const double share = corners[side] / (corners[side] - corners[after]);
      places[end] = glm::mix(cornerOf(uv, side), cornerOf(uv, after), share);
    }
    if (trims) trimLine(grids.scene.faceOf(placement), places);
    const std::array<SurfacePoint, 2> ends{pointAt(placement, places[0]), pointAt(placement, places[1])};
    const glm::dvec2 slope =
        glm::dvec2(corners.y - corners.x + corners.z - corners.w, corners.w - corners.x + corners.z - corners.y) /
        uv.size();
    writeLine(ends, slope, placement, 2 * index);
  }

  /// Moves the ends of a line inwards until they are on the face. They meet if it has no part of the line.
  TRIMLAB_OUTLINED static void trimLine(const FaceView& face, std::array<glm::dvec2, 2>& ends) {
    constexpr int samples = 8, halvings = 8;
    for (int end = 0; end < 2; ++end) {
      const glm::dvec2 step = (ends[1 - end] - ends[end]) / double{samples};
      int first = 0;
      while (first < samples && !face.encloses(ends[end] + step * (first + 0.0))) ++first;
      ends[end] += step * (first + 0.0);
      glm::dvec2 back = step / 2.0;
      for (int halving = 0; halving < halvings && first > 0; ++halving, back /= 2.0) {
        if (face.encloses(ends[end] - back)) ends[end] -= back;
      }
    }
  }

  /// Anticlockwise from the least.
  TRIMLAB_HOST_DEVICE static glm::dvec2 cornerOf(const Box2& box, int corner) {
    return box.corner(corner ^ corner >> 1);
  }

  /// The parameters of a vertex of the grid. They lie just inside the tile, as its border may be a crease or a pole.
  TRIMLAB_HOST_DEVICE glm::dvec2 uvAt(int tile, const glm::ivec2& place) const {
    const glm::dvec2 share = glm::clamp(glm::dvec2(place) / glm::dvec2(grids.spans.sides[tile] - 1), 1e-6, 1 - 1e-6);
    const Band& column = grids.bands[grids.tiles[tile].x];
    const Band& row = grids.bands[grids.tiles[tile].y];
    return {between(column.from, column.to, share.x), between(row.from, row.to, share.y)};
  }

  /// A point of the surface with its derivatives, in eye space.
  TRIMLAB_HOST_DEVICE SurfacePoint pointAt(int placement, const glm::dvec2& uv) const {
    const SurfacePoint point = grids.scene.faceOf(placement).surface.evaluate(uv);
    const Pose& pose = grids.scene.poseOf(placement);
    return {pose(point.position), pose.linear * point.alongU, pose.linear * point.alongV};
  }

  /// `slope` is the gradient of the facing in the domain.
  TRIMLAB_HOST_DEVICE void writeLine(const std::array<SurfacePoint, 2>& ends, const glm::dvec2& slope, int placement,
                                     int first) const {
    const SurfacePoint& start = ends[0];
    const glm::dvec3 sight = glm::normalize(view.towardsEye(start.position));
    const glm::dvec3 normal = glm::cross(start.alongU, start.alongV);
    // If the facing grows towards the eye, the surface bends away from its normal.
    const glm::dvec2 towardsEye(glm::dot(glm::cross(sight, start.alongV), normal),
                                glm::dot(glm::cross(start.alongU, sight), normal));
    const double away = glm::dot(slope, towardsEye) > 0 ? 1 : -1;
    const bool forwards = glm::dot(glm::cross(sight, ends[1].position - start.position), normal) * away < 0;
    const SilhouetteMark mark =
        silhouetteMarkOf(grids.scene.faceOf(placement), grids.scene.poseOf(placement), view, trims);
    for (int end = 0; end < 2; ++end) {
      const glm::dvec3 outwards = glm::cross(ends[end].alongU, ends[end].alongV) * away;
      // The normal a little way inside, which is what the pixel shows.
      const glm::dvec3 shown = glm::normalize(outwards / (glm::length(outwards) + 1e-300) + 0.1 * sight);
      vertices[first + (forwards ? end : 1 - end)] = {ends[end].position, packNormalOf(mark, shown),
                                                      grids.scene.placements[placement].colour, placement};
    }
  }
};

}  // namespace trimlab
