// The tiles: their records, and their control points in eye space. Complete tiles come first, as they need no trim
// test.
#pragma once

#include "cuda/kernels/basis_grid.hpp"

namespace trimlab {
namespace glsl {

using glm::ivec2;
using glm::uint;
using glm::vec2;
#include "cuda/kernels/tile_record.inc"

}  // namespace glsl

using glsl::TileRecord;
static_assert(sizeof(TileRecord) == 80);

/// Where the vertices of a tile lie, for its levels.
enum class GridPattern : std::uint8_t {
  plain,
  /// The vertices lie as a hardware tessellator has them; see `gridSteps`.
  tessellator
};

/// A tile's column and row.
using Tile = glm::ivec2;

/// A tile, for a technique that chooses its own steps or resolution.
struct TileExtent {
  Box2 uv;
  /// Bounds on its screen length along u and v, and the same if it faced the eye.
  glm::vec2 pixels;
  glm::vec2 facingPixels;
  double pixelsPerUnit;
  Tile bands;
  glm::ivec2 levels;
  /// The steps that it needs by itself, before rounding. The `levels` are the most in its column and its row.
  glm::vec2 steps;
  int face;
  int placement;
};

/// How much data a tile has, or where it starts.
struct TileSizes {
  int netPoints;
  int vertices;
  /// The tile's vertices again if it needs no trim test, and otherwise 0.
  int completeVertices;
  int triangles;
  /// See `GridSpan`.
  int spans;
};
using TileOffsets = DeviceSpan<const TileSizes>;

/// The control points of a band's spline.
TRIMLAB_HOST_DEVICE inline int pointsOfBand(const BandOffsets& offsets, int band) {
  return offsets[band + 1].points - offsets[band].points;
}

TRIMLAB_HOST_DEVICE inline int tessellatedTriangles(const glm::ivec2& levels) {
  if (levels == glm::ivec2(1)) return 2;
  const glm::ivec2 inner = glm::max(levels, 2) - 2;
  return 2 * (inner.x * inner.y + inner.x + inner.y + levels.x + levels.y);
}

/// Finds each tile among those of its leaf, and sizes its data.
struct WriteTiles {
  GridPattern pattern;
  int spanLength;
  SceneView scene;
  DeviceSpan<const Leaf> leaves;
  Extent leafCount;
  DeviceSpan<const LeafBands> leafBands;
  DeviceSpan<const ClassCounts> leafOffsets;
  DeviceSpan<const Band> bands;
  BandOffsets bandOffsets;
  DeviceSpan<Tile> tiles;
  /// The vertices along each side of a tile.
  DeviceSpan<glm::ivec2> sides;
  /// Empty if they are not asked for.
  DeviceSpan<TileExtent> extents;

  TRIMLAB_HOST_DEVICE TileSizes operator()(int index) const {
    const int completeTiles = leafOffsets[leafCount.get()].complete;
    const bool complete = index < completeTiles;
    const auto firstOf = [&](int leaf) {
      return complete ? leafOffsets[leaf].complete : completeTiles + leafOffsets[leaf].trimmed;
    };
    const int owner = ownerOf(index, leafCount.get(), firstOf);
    const int place = index - firstOf(owner);
    const LeafBands range = leafBands[owner];
    const Tile tile = range.first + glm::ivec2(place % range.count.x, place / range.count.x);

    const Band& column = bands[tile.x];
    const Band& row = bands[tile.y];
    const glm::ivec2 levels(column.level, row.level);
    const bool tessellated = pattern == GridPattern::tessellator;
    const glm::ivec2 side = (tessellated ? glm::max(levels, 2) : levels) + 1;
    const Box2 uv{{column.from, row.from}, {column.to, row.to}};
    const Leaf& leaf = leaves[owner];
    tiles[index] = tile;
    sides[index] = side;
    if (extents.size > 0) {
      extents[index] = {uv,
                        glm::vec2(column.pixels(), row.pixels()),
                        leaf.facingRates * uv.size(),
                        leaf.pixelsPerUnit,
                        tile,
                        levels,
                        glm::dvec2(leaf.steps) * uv.size() / leaf.size,
                        scene.placements[leaf.placement].face,
                        leaf.placement};
    }
    return {.netPoints = pointsOfBand(bandOffsets, tile.x) * pointsOfBand(bandOffsets, tile.y),
            .vertices = side.x * side.y,
            .completeVertices = complete ? side.x * side.y : 0,
            .triangles = tessellated ? tessellatedTriangles(levels) : 2 * levels.x * levels.y,
            .spans = groupsFor(side.x, spanLength) * side.y};
  }
};

struct TileTotals {
  CounterSlot netPoints;
  CounterSlot vertices;
  CounterSlot completeVertices;
  CounterSlot triangles;
  CounterSlot spans;
  CounterSlot facings;
  bool hasFacings;

  TRIMLAB_HOST_DEVICE void set(const TileSizes& totals) const {
    netPoints.set(totals.netPoints);
    vertices.set(totals.vertices);
    completeVertices.set(totals.completeVertices);
    triangles.set(totals.triangles);
    spans.set(totals.spans);
    facings.set(hasFacings ? totals.vertices : 0);
  }
};

/// Neighbouring vertices in one row of a tile's grid, which one item takes.
struct GridSpan {
  int tile;
  /// The vertices along each side of the tile.
  glm::ivec2 side;
  int row;
  /// The number of the row's first vertex.
  int rowStart;
  /// The span's first vertex within the row, and the one after its last.
  int first;
  int past;

  /// A cell lies above a vertex and to its right. The span's cells run from `first` up to this.
  TRIMLAB_HOST_DEVICE int pastCells() const { return row + 1 < side.y ? glm::min(past, side.x - 1) : first; }
};

/// The spans of all tiles.
struct GridSpans {
  DeviceSpan<const glm::ivec2> sides;
  TileOffsets offsets;
  Extent tileCount;
  int length;

  TRIMLAB_HOST_DEVICE GridSpan operator[](int index) const {
    const int tile = ownerOf(index, tileCount.get(), [&](int i) { return offsets[i].spans; });
    const glm::ivec2 side = sides[tile];
    int row = index - offsets[tile].spans, first = 0;
    if (side.x > length) {
      const int spansInRow = groupsFor(side.x, length);
      first = row % spansInRow * length;
      row /= spansInRow;
    }
    return {tile, side, row, offsets[tile].vertices + row * side.x, first, glm::min(first + length, side.x)};
  }
};

/// Through a very narrow lens, a tile is so small beside its depth that floats would lose its slope. So there its
/// control points count from the least depth of their placement. Tiles that meet have the same, and still agree to the
/// bit.
struct NetAnchors {
  /// The pixels for each unit of length at depth 1; or 0 if depths count from the eye.
  double pixelsPerUnit;

  static NetAnchors of(const View& view) {
    return {!view.orthographic && view.focalPixels > 1e5 ? view.focalPixels * std::hypot(1.0, view.steepestRay) : 0};
  }
  TRIMLAB_HOST_DEVICE float depthOf(const SceneView& scene, const BandsView& bands, int placement) const {
    if (pixelsPerUnit == 0) return 0;
    return static_cast<float>(scene.poseOf(placement).scale * pixelsPerUnit /
                              glm::intBitsToFloat(bands.ranges[placement].scaleBits));
  }
};

struct WriteTileRecords {
  SceneView scene;
  BandsView bands;
  NetAnchors anchors;
  BandOffsets bandOffsets;
  DeviceSpan<const Tile> tiles;
  TileOffsets offsets;
  DeviceSpan<TileRecord> records;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Tile tile = tiles[index];
    const int placement = bands.bands[tile.x].placement;
    const FaceView& face = scene.faceOf(placement);
    TileRecord record{};
    for (int axis = 0; axis < 2; ++axis) {
      const Band& band = bands.bands[tile[axis]];
      record.levels[axis] = band.level;
      record.degrees[axis] = face.surface.knots[axis].degree;
      record.grids[axis] = bandOffsets[tile[axis]].texels;
      record.origin[axis] = static_cast<float>((band.from - face.domain.min[axis]) / face.domain.size()[axis]);
      record.size[axis] = static_cast<float>(band.width() / face.domain.size()[axis]);
    }
    record.firstPoint = offsets[index].netPoints;
    record.pointsAlongU = pointsOfBand(bandOffsets, tile.x);
    record.column = tile.x - bands.ranges[placement].firstColumn;
    record.row = tile.y;
    record.placement = placement;
    record.face = scene.placements[placement].face;
    record.colour = scene.placements[placement].colour;
    record.index = index;
    record.outwards = outwardSide(face, scene.poseOf(placement));
    record.netDepth = anchors.depthOf(scene, bands, placement);

    records[index] = record;
  }
};

/// Writes one control point of a tile: weighted, in eye space.
struct WriteNets {
  SceneView scene;
  BandsView bands;
  NetAnchors anchors;
  BandOffsets bandOffsets;
  DeviceSpan<const Blend> blends;
  DeviceSpan<const double> weights;
  DeviceSpan<const Tile> tiles;
  Extent tileCount;
  TileOffsets offsets;
  DeviceSpan<glm::vec4> nets;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int owner = ownerOf(index, tileCount.get(), [&](int tile) { return offsets[tile].netPoints; });
    const Tile tile = tiles[owner];
    const int stride = pointsOfBand(bandOffsets, tile.x);
    const int point = index - offsets[owner].netPoints;
    const Blend& alongU = blends[bandOffsets[tile.x].points + point % stride];
    const Blend& alongV = blends[bandOffsets[tile.y].points + point / stride];
    const int placement = bands.bands[tile.x].placement;
    const SurfaceView& surface = scene.faceOf(placement).surface;
    glm::dvec4 sum(0);
    for (int j = 0; j < alongV.count; ++j) {
      glm::dvec4 row(0);
      for (int i = 0; i < alongU.count; ++i) {
        row +=
            weights[alongU.firstWeight + i] * weighted(surface.point(alongU.firstSource + i, alongV.firstSource + j));
      }
      sum += weights[alongV.firstWeight + j] * row;
    }
    const Pose& pose = scene.poseOf(placement);
    const glm::dvec3 offset = pose.offset + glm::dvec3(0, 0, anchors.depthOf(scene, bands, placement));
    // Dividing by one weight of the face keeps any scale of weights within a float's range.
    nets[index] = glm::dvec4(pose.linear * glm::dvec3(sum) + offset * sum.w, sum.w) / surface.points[0].w;
  }
};

}  // namespace trimlab
