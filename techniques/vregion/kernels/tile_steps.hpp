// Gives each tile steps of its own, and finds its neighbours. A tile is the paper's patch after subdivision.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.1.
#pragma once

#include "core/vregion/vregion_view.hpp"
#include "cuda/kernels/tiles.hpp"

namespace trimlab::techniques::vregion {

/// Equal steps across an interval.
struct Steps {
  double from;
  double to;
  int count;

  TRIMLAB_HOST_DEVICE double operator[](int index) const {
    return between(from, to, static_cast<double>(index) / count);
  }
  /// The last step that starts at or before `t`, or else the first.
  TRIMLAB_HOST_DEVICE int holding(double t) const {
    return partitionPoint(1, count, [&](int index) { return (*this)[index] <= t; }) - 1;
  }
};

/// A tile's borders, anticlockwise.
enum Border : std::uint8_t { bottomBorder, rightBorder, topBorder, leftBorder };
constexpr int borderCount = 4;

TRIMLAB_HOST_DEVICE inline int axisAlong(int border) { return border % 2; }

constexpr int noTile = -1;

/// The share of the tolerance that goes to the grid of a trimmed tile. The rest goes to the trim points, whose number
/// grows more slowly as their share shrinks.
TRIMLAB_HOST_DEVICE inline double gridShareOf(const FaceView& face) {
  return face.flat != 0 ? face.surfaceShare : 0.75;
}

struct SteppedTile {
  Box2 uv;
  /// How many steps keep the tolerance, before rounding.
  glm::vec2 needs;
  /// Zero for a tile that makes no triangles.
  glm::ivec2 counts;
  /// The tile across each `Border`, or `noTile`.
  std::array<int, borderCount> neighbours;
  int placement;
  bool trimmed;

  TRIMLAB_HOST_DEVICE Steps stepsAlong(int axis) const { return {uv.min[axis], uv.max[axis], counts[axis]}; }
  /// The other parameter, which is the same all along a border.
  TRIMLAB_HOST_DEVICE double levelOf(int border) const {
    return (border == bottomBorder || border == leftBorder ? uv.min : uv.max)[1 - axisAlong(border)];
  }
  /// Section 4.2.4: a region has equal steps of its own between its bases.
  TRIMLAB_HOST_DEVICE Steps rowsBetween(const glm::dvec2& bases) const {
    const double from = glm::max(bases.x, uv.min.y), to = glm::min(bases.y, uv.max.y);
    return {from, to, stepsFor(needs.y * ((to - from) / uv.size().y), counts.y)};
  }
};

/// For each placement, the tile at each crossing of its columns and rows.
struct TileTable {
  BandsView bands;
  DeviceSpan<const int> firstEntries;
  /// One more than the tile's number, so that a cleared entry is `noTile`.
  DeviceSpan<int> entries;
  DeviceSpan<SteppedTile> tiles;

  TRIMLAB_HOST_DEVICE int& entry(int placement, const Tile& at) const {
    const PlacementBands range = bands.ranges[placement];
    const int columns = range.firstRow - range.firstColumn;
    return entries[firstEntries[placement] + (at.y - range.firstRow) * columns + at.x - range.firstColumn];
  }
  TRIMLAB_HOST_DEVICE int tileAt(int placement, const Tile& at) const { return entry(placement, at) - 1; }

  TRIMLAB_HOST_DEVICE int firstTile(int placement) const {
    int index = firstEntries[placement];
    while (entries[index] == 0) ++index;
    return entries[index] - 1;
  }

  TRIMLAB_HOST_DEVICE int neighbourOf(int placement, Tile at, int border) const {
    const int axis = 1 - axisAlong(border);
    const int way = border == bottomBorder || border == leftBorder ? -1 : 1;
    const BandRange range = bands.along(placement, axis);
    const Band& own = range.bands[at[axis]];
    for (at[axis] += way; at[axis] >= range.first && at[axis] < range.last; at[axis] += way) {
      const Band& next = range.bands[at[axis]];
      if (way > 0 ? next.from != own.to : next.to != own.from) break;
      if (next.width() > 0) return tileAt(placement, at);
    }
    return noTile;
  }

  /// Calls `visit(tile)` for each trimmed one that touches the box.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachTrimmed(int placement, const Box2& box, const Visit& visit) const {
    bands.along(placement, 1).forEachInView(box.min.y, box.max.y, [&](const Band& row) {
      bands.along(placement, 0).forEachInView(box.min.x, box.max.x, [&](const Band& column) {
        const int tile = tileAt(placement, Tile(&column - bands.bands.data, &row - bands.bands.data));
        if (tile != noTile && tiles[tile].trimmed) visit(tile);
      });
    });
  }
};

struct SizeTileTables {
  DeviceSpan<const PlacementBands> ranges;

  TRIMLAB_HOST_DEVICE int operator()(int placement) const {
    const PlacementBands range = ranges[placement];
    const std::int64_t entries = std::int64_t{range.firstRow - range.firstColumn} * (range.end - range.firstRow);
    return static_cast<int>(entries < countCeiling ? entries : countCeiling);
  }
};

struct EnterTiles {
  DeviceSpan<const TileExtent> extents;
  TileTable table;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    table.entry(extents[index].placement, extents[index].bands) = index + 1;
  }
};

struct ChooseSteps {
  SceneView scene;
  DeviceSpan<const VregionFaceView> faces;
  DeviceSpan<const TileExtent> extents;
  int completeTiles;
  TileTable table;
  double tolerancePixels;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const TileExtent& extent = extents[index];
    SteppedTile tile{.uv = extent.uv,
                     .needs = extent.steps,
                     .counts = {0, 0},
                     .neighbours = {noTile, noTile, noTile, noTile},
                     .placement = extent.placement,
                     .trimmed = index >= completeTiles || hasLedgeEnd(faces[extent.face], extent.uv)};
    if (isSmallerThanTolerance(tile.placement)) {
      combine(tile, index);
    } else {
      const FaceView& face = scene.faceOf(tile.placement);
      tile.needs *= static_cast<float>(glm::sqrt(face.surfaceShare / (tile.trimmed ? gridShareOf(face) : 1)));
      // The regions then give this tile the same points on its straight borders as its trimmed neighbours have.
      if (isStraightAlong(face, 1) && table.bands.bands[extent.bands.y].trimmed != 0) tile.trimmed = true;
      chooseCounts(tile, extent);
      for (int border = 0; border < borderCount; ++border)
        tile.neighbours[border] = table.neighbourOf(tile.placement, extent.bands, border);
    }
    table.tiles[index] = tile;
  }

  /// A loop that runs along a border leaves the tile whole. But where it turns off, the tile needs a vertex.
  TRIMLAB_HOST_DEVICE static bool hasLedgeEnd(const VregionFaceView& face, const Box2& uv) {
    const Box2 outer = uv.grown(face.slack), inner = uv.grown(-face.slack);
    int end = partitionPoint(0, face.ledgeEndCount, [&](int i) { return face.ledgeEnds[i].x < outer.min.x; });
    for (; end < face.ledgeEndCount && face.ledgeEnds[end].x <= outer.max.x; ++end) {
      const glm::dvec2 at = face.ledgeEnds[end];
      const bool isOffCorners =
          (inner.min.x < at.x && at.x < inner.max.x) || (inner.min.y < at.y && at.y < inner.max.y);
      if (isOffCorners && outer.contains(at)) return true;
    }
    return false;
  }

  TRIMLAB_HOST_DEVICE static bool isStraightAlong(const FaceView& face, int axis) {
    return face.flat != 0 || face.surface.knots[axis].degree == 1;
  }

  /// A tile has its own steps along an axis, or else the most that any tile of its column or row has.
  TRIMLAB_HOST_DEVICE void chooseCounts(SteppedTile& tile, const TileExtent& extent) const {
    constexpr float leastWidthPixels = 0.1F;
    const glm::ivec2 finest = extent.levels, own(stepsFor(tile.needs.x, finest.x), stepsFor(tile.needs.y, finest.y));
    tile.counts = own;
    for (int axis = 0; axis < 2; ++axis) {
      // A few more steps can take fewer triangles than the stitching strips that they save.
      const bool savesTriangles =
          tile.trimmed && own[axis] < finest[axis] && own[1 - axis] * (finest[axis] - own[axis]) <= own[axis];
      // Stitching along a straight border, or blending in a tile with no width, makes triangles that are lines in
      // space. A rasteriser's rounding can still give one a pixel, at any depth and lit from either side.
      const bool wouldDegenerate = (tile.trimmed && isStraightAlong(scene.faceOf(tile.placement), axis)) ||
                                   extent.facingPixels[1 - axis] < leastWidthPixels;
      if (!savesTriangles && !wouldDegenerate) continue;
      tile.counts[axis] = finest[axis];
      tile.needs[axis] = static_cast<float>(finest[axis]);
    }
  }

  TRIMLAB_HOST_DEVICE bool isSmallerThanTolerance(int placement) const {
    const PlacementBands range = table.bands.ranges[placement];
    double pixels = 0;
    for (int band = range.firstColumn; band < range.end && pixels <= tolerancePixels; ++band)
      pixels += table.bands.bands[band].pixels();
    return pixels <= tolerancePixels;
  }

  /// Section 4.1.2: the face's first tile stands for all of them, as one untrimmed quadrilateral.
  TRIMLAB_HOST_DEVICE void combine(SteppedTile& tile, int index) const {
    tile.trimmed = false;
    if (index != table.firstTile(tile.placement)) return;
    tile.counts = {1, 1};
    for (int axis = 0; axis < 2; ++axis) {
      const BandRange range = table.bands.along(tile.placement, axis);
      tile.uv.min[axis] = range.bands[range.first].from;
      tile.uv.max[axis] = range.bands[range.last - 1].to;
    }
  }
};

}  // namespace trimlab::techniques::vregion
