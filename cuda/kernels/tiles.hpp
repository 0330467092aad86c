// The tiles: their records, their control points in eye space, and the draws that they are batched into. Complete
// tiles come first, as they need no trim test.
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

/// The layout that `glMultiDrawArraysIndirect` reads.
struct DrawCommand {
  int count;
  int instances;
  int first;
  int firstInstance;
};

/// Mesa drops geometry from a tessellated draw that yields over 65,000 vertices, and slows down long before that.
constexpr int verticesPerDraw = 2048;

/// A tile's column and row.
using Tile = glm::ivec2;

/// A tile, for a technique that works on the host.
struct TileExtent {
  Box2 uv;
  /// Bounds on its screen length along u and v, and the same if it faced the eye.
  glm::vec2 pixels;
  glm::vec2 facingPixels;
  double pixelsPerUnit;
  Tile bands;
  glm::ivec2 levels;
  int face;
  int placement;
};

/// Where each tile's data starts: its control points in x, its vertices in y, its triangles in z and its rows in w.
using TileOffsets = DeviceSpan<const glm::ivec4>;

TRIMLAB_HOST_DEVICE inline int tessellatedTriangles(const glm::ivec2& levels) {
  if (levels == glm::ivec2(1)) return 2;
  const glm::ivec2 inner = glm::max(levels, 2) - 2;
  return 2 * (inner.x * inner.y + inner.x + inner.y + levels.x + levels.y);
}

struct RecordTileCounts {
  DeviceSpan<const glm::ivec4> leafOffsets;
  Extent leaves;
  TallySlot complete;
  TallySlot all;

  TRIMLAB_HOST_DEVICE void operator()(int /*index*/) const {
    const glm::ivec4 totals = leafOffsets[leaves.get()];
    complete.set(totals.x);
    all.set(AddCounts()(totals.x, totals.y));
  }
};

struct WriteTiles {
  /// Whether the tessellator makes the triangles, or a plain grid.
  bool tessellated;
  SceneView scene;
  DeviceSpan<const Leaf> leaves;
  DeviceSpan<const glm::ivec4> leafBands;
  DeviceSpan<const glm::ivec4> leafOffsets;
  Extent completeTiles;
  DeviceSpan<const Band> bands;
  BandOffsets bandOffsets;
  DeviceSpan<Tile> tiles;
  DeviceSpan<glm::ivec4> sizes;
  DeviceSpan<TileExtent> extents;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const auto points = [&](int band) { return bandOffsets[band + 1].z - bandOffsets[band].z; };
    const glm::ivec4 range = leafBands[index];
    int next = leaves[index].trimmed ? completeTiles.get() + leafOffsets[index].y : leafOffsets[index].x;
    for (int row = range.y; row < range.w; ++row) {
      for (int column = range.x; column < range.z; ++column, ++next) {
        const glm::ivec2 levels(bands[column].level, bands[row].level);
        const glm::ivec2 side = (tessellated ? glm::max(levels, 2) : levels) + 1;
        const Box2 uv{{bands[column].from, bands[row].from}, {bands[column].to, bands[row].to}};
        const int placement = leaves[index].placement;
        extents[next] = {uv,
                         glm::vec2(bands[column].pixels(), bands[row].pixels()),
                         leaves[index].facingRates * uv.size(),
                         leaves[index].pixelsPerUnit,
                         Tile(column, row),
                         levels,
                         scene.placements[placement].face,
                         placement};
        tiles[next] = {column, row};
        sizes[next] = {points(column) * points(row), side.x * side.y,
                       tessellated ? tessellatedTriangles(levels) : 2 * levels.x * levels.y, side.y};
      }
    }
  }
};

struct RecordTileTotals {
  TileOffsets offsets;
  Extent completeTiles;
  Extent tiles;
  TallySlot netPoints;
  TallySlot vertices;
  TallySlot triangles;

  TallySlot rows;
  TallySlot completeDraws;
  TallySlot draws;

  TRIMLAB_HOST_DEVICE void operator()(int /*index*/) const {
    const glm::ivec4 totals = offsets[tiles.get()];
    const int completeVertices = offsets[completeTiles.get()].y;
    const auto drawsFor = [](int count) { return (count + verticesPerDraw - 1) / verticesPerDraw; };
    netPoints.set(totals.x);
    vertices.set(totals.y);
    triangles.set(totals.z);

    rows.set(totals.w);
    completeDraws.set(drawsFor(completeVertices));
    draws.set(drawsFor(completeVertices) + drawsFor(totals.y - completeVertices));
  }
};

struct WriteTileRecords {
  SceneView scene;
  BandsView bands;
  BandOffsets bandOffsets;
  DeviceSpan<const Tile> tiles;
  TileOffsets offsets;
  DeviceSpan<TileRecord> records;
  /// A second copy for later kernels, or empty.
  DeviceSpan<TileRecord> copies;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Tile tile = tiles[index];
    const int placement = bands.bands[tile.x].placement;
    const FaceView& face = scene.faceOf(placement);
    TileRecord record{};
    for (int axis = 0; axis < 2; ++axis) {
      const Band& band = bands.bands[tile[axis]];
      record.levels[axis] = band.level;
      record.degrees[axis] = face.surface.knots[axis].degree;
      record.grids[axis] = bandOffsets[tile[axis]].y;
      record.origin[axis] = static_cast<float>((band.from - face.domain.min[axis]) / face.domain.size()[axis]);
      record.size[axis] = static_cast<float>(band.width() / face.domain.size()[axis]);
    }
    record.net = {offsets[index].x, bandOffsets[tile.x + 1].z - bandOffsets[tile.x].z};
    record.bands = {tile.x - bands.ranges[placement].x, tile.y};
    record.placement = placement;
    record.face = scene.placements[placement].face;
    record.colour = scene.placements[placement].colour;
    record.index = index;
    record.outwards = outwardSide(face, scene.poseOf(placement));

    records[index] = record;
    if (copies.size > 0) copies[index] = record;
  }
};

/// Writes one control point of a tile: weighted, in eye space.
struct WriteNets {
  SceneView scene;
  DeviceSpan<const Band> bands;
  BandOffsets bandOffsets;
  DeviceSpan<const Blend> blends;
  DeviceSpan<const double> weights;
  DeviceSpan<const Tile> tiles;
  Extent tileCount;
  TileOffsets offsets;
  DeviceSpan<glm::vec4> nets;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int owner = ownerOf(index, tileCount.get(), [&](int tile) { return offsets[tile].x; });
    const Tile tile = tiles[owner];
    const int stride = bandOffsets[tile.x + 1].z - bandOffsets[tile.x].z;
    const int point = index - offsets[owner].x;
    const Blend& alongU = blends[bandOffsets[tile.x].z + point % stride];
    const Blend& alongV = blends[bandOffsets[tile.y].z + point / stride];
    const int placement = bands[tile.x].placement;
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
    // Dividing by one weight of the face keeps any scale of weights within a float's range.
    nets[index] = glm::dvec4(pose.linear * glm::dvec3(sum) + pose.offset * sum.w, sum.w) / surface.points[0].w;
  }
};

/// A draw takes the tiles whose vertices start within its share.
struct WriteDraws {
  TileOffsets offsets;
  Extent completeTiles;
  Extent tiles;
  Extent completeDraws;
  DeviceSpan<DrawCommand> draws;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const bool trimmed = index >= completeDraws.get();
    const int first = trimmed ? completeTiles.get() : 0;
    const int last = trimmed ? tiles.get() : completeTiles.get();
    const int start = offsets[first].y + (trimmed ? index - completeDraws.get() : index) * verticesPerDraw;
    const int from = partitionPoint(first, last, [&](int tile) { return offsets[tile].y < start; });
    const int to = partitionPoint(from, last, [&](int tile) { return offsets[tile].y < start + verticesPerDraw; });
    draws[index] = {to - from, 1, from, 0};
  }
};

}  // namespace trimlab
