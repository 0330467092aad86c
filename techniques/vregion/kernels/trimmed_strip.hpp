// Triangulates one strip of a Vregion within one tile: its part between two rows.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.4.
//
//     top row        o-+---+---+---+-o
//                   /  |   |   |   |  \       A cell between the sides is two triangles. One that a side passes
//                 o    |   |   |   |   o      through, or both do, is a monotone polygon. No triangle leaves its
//     bottom row o-+---+---+---+---+----o     cell, so the bound on the error of the tile's grid holds for all.
#pragma once

#include "techniques/vregion/kernels/complete_tile.hpp"
#include "techniques/vregion/kernels/monotone_polygon.hpp"
#include "techniques/vregion/kernels/stitching.hpp"

namespace trimlab::techniques::vregion {

/// A region, with what is known of it in this frame.
struct SteppedRegion {
  const Vregion& shape;
  /// The u of the face's gap vertices.
  const double* gaps;
  SideLine left;
  SideLine right;
};

template <class Sink>
class TrimmedStrip {
 public:
  TRIMLAB_HOST_DEVICE TrimmedStrip(const DeviceSpan<const SteppedTile>& tiles, const SteppedTile& tile,
                                   const SteppedRegion& region, int strip, Sink& sink)
      : tiles_(tiles), tile_(tile), region_(region), rows_(tile.rowsBetween(region.shape.bases)), sink_(sink) {
    height_ = {rows_[strip], rows_[strip + 1]};
  }

  TRIMLAB_HOST_DEVICE void triangulate() {
    const glm::dvec2 lefts(region_.left.uAt(height_.from), region_.left.uAt(height_.to));
    const glm::dvec2 rights(region_.right.uAt(height_.from), region_.right.uAt(height_.to));
    const OpenRange untrimmed{glm::max(lefts.x, lefts.y), glm::min(rights.x, rights.y)};
    const Steps columns = tile_.stepsAlong(0);
    const int last = columns.holding(glm::max(rights.x, rights.y));
    sink_.useLine(bottomRow, 0, height_.from);
    sink_.useLine(topRow, 0, height_.to);
    for (int column = columns.holding(glm::min(lefts.x, lefts.y)); column <= last; ++column) {
      const OpenRange walls{columns[column], columns[column + 1]};
      const bool isPlain = untrimmed.from <= walls.from && walls.to <= untrimmed.to &&
                           gapsOn(bottomRow, walls).x == gapsOn(bottomRow, walls).y &&
                           gapsOn(topRow, walls).x == gapsOn(topRow, walls).y;
      isPlain ? addWholeCell(walls) : addTrimmedCell(walls);
    }
  }

 private:
  static constexpr int bottomRow = 0, topRow = 1;

  struct Corner {
    int vertex;
    glm::dvec2 uv;
  };

  TRIMLAB_HOST_DEVICE double heightOf(int row) const { return row == bottomRow ? height_.from : height_.to; }

  /// The gap vertices of a row within a stretch of it. Only a row that is one of the region's bases has any.
  TRIMLAB_HOST_DEVICE glm::ivec2 gapsOn(int row, const OpenRange& stretch) const {
    const glm::ivec2 all = region_.shape.gaps[row];
    if (heightOf(row) != region_.shape.bases[row]) return {all.x, all.x};
    const int first = partitionPoint(all.x, all.y, [&](int i) { return region_.gaps[i] <= stretch.from; });
    return {first, partitionPoint(first, all.y, [&](int i) { return region_.gaps[i] < stretch.to; })};
  }

  TRIMLAB_HOST_DEVICE static glm::dvec2 uvOf(const glm::dvec2& uv) { return uv; }
  TRIMLAB_HOST_DEVICE static glm::dvec2 uvOf(const TrimPoint& point) { return point.uv; }

  TRIMLAB_HOST_DEVICE Corner addCorner(const TrimPoint& point) { return {sink_.add(point), point.uv}; }
  TRIMLAB_HOST_DEVICE Corner addCorner(const glm::dvec2& uv) {
    if (uv.y != height_.from && uv.y != height_.to) return {sink_.add(uv), uv};
    return {sink_.addOnLine(uv.y == height_.from ? bottomRow : topRow, uv.x), uv};
  }

  TRIMLAB_HOST_DEVICE void addWholeCell(const OpenRange& walls) {
    const bool sharesWall = lastWall_[0].vertex >= 0 && lastWall_[0].uv.x == walls.from;
    const Corner a = sharesWall ? lastWall_[0] : addCorner(glm::dvec2(walls.from, height_.from));
    const Corner d = sharesWall ? lastWall_[1] : addCorner(glm::dvec2(walls.from, height_.to));
    const Corner b = lastWall_[0] = addCorner(glm::dvec2(walls.to, height_.from));
    const Corner c = lastWall_[1] = addCorner(glm::dvec2(walls.to, height_.to));
    sink_.addTriangle(a.vertex, b.vertex, c.vertex);
    sink_.addTriangle(a.vertex, c.vertex, d.vertex);
    stitch(a, b);
    stitch(b, c);
    stitch(c, d);
    stitch(d, a);
  }

  /// Calls `visit` for each corner of the cell's polygon, anticlockwise from the bottom left one. It is given a
  /// `TrimPoint`, or else the corner's (u, v). Returns the place of the top right corner.
  template <class Visit>
  TRIMLAB_HOST_DEVICE int walkCell(const SideInColumn& left, const SideInColumn& right, const OpenRange& height,
                                   const Visit& visit) const {
    int count = 0;
    const auto counted = [&](const auto& corner) {
      visit(corner);
      ++count;
    };
    const OpenRange bottom{left.uAt(height.from), right.uAt(height.from)},
        top{left.uAt(height.to), right.uAt(height.to)};
    counted(glm::dvec2(bottom.from, height.from));
    const glm::ivec2 below = height.from == height_.from ? gapsOn(bottomRow, bottom) : glm::ivec2(0);
    for (int gap = below.x; gap < below.y; ++gap) counted(glm::dvec2(region_.gaps[gap], height.from));
    if (!bottom.isEmpty()) counted(glm::dvec2(bottom.to, height.from));
    walkChain(right, height, 1, counted);
    const int topRight = count;
    if (!top.isEmpty()) counted(glm::dvec2(top.to, height.to));
    const glm::ivec2 above = height.to == height_.to ? gapsOn(topRow, top) : glm::ivec2(0);
    for (int gap = above.y - 1; gap >= above.x; --gap) counted(glm::dvec2(region_.gaps[gap], height.to));
    counted(glm::dvec2(top.from, height.to));
    walkChain(left, height, -1, counted);
    return topRight;
  }

  /// The corners of a side strictly within `height`: where it meets the walls, and its own points. `way` is 1 upwards.
  template <class Visit>
  TRIMLAB_HOST_DEVICE static void walkChain(const SideInColumn& side, const OpenRange& height, int way,
                                            const Visit& visit) {
    const OpenRange inside = side.betweenWalls() & height;
    if (inside.from > inside.to) return;
    const auto meetWall = [&](double v) {
      if (height.holds(v)) visit(glm::dvec2(side.uAt(v), v));
    };
    meetWall(way > 0 ? inside.from : inside.to);
    const int first = side.line.firstAbove(inside.from), past = side.line.firstAbove(inside.to);
    for (int step = 0; step < past - first; ++step) {
      const TrimPoint& point = side.line[way > 0 ? first + step : past - 1 - step];
      if (point.uv.y < inside.to) visit(point);
    }
    meetWall(way > 0 ? inside.to : inside.from);
  }

  TRIMLAB_OUTLINED void addTrimmedCell(const OpenRange& walls) {
    const SideInColumn left{region_.left, walls}, right{region_.right, walls};
    const OpenRange height = height_ & left.shortOfRightWall & right.pastLeftWall;
    if (height.isEmpty()) return;
    const int first = sink_.next.vertices;
    const int topRight = walkCell(left, right, height, [&](const auto& corner) { addCorner(corner); });
    const int past = sink_.next.vertices;
    sink_.addPolygon({first, first + topRight, past});
    if (!hasNeighbours()) return;

    // The strips have vertices of their own, so they come after the polygon's.
    Corner start{first, {}}, last{first - 1, {}};
    walkCell(left, right, height, [&](const auto& corner) {
      const Corner next{last.vertex + 1, uvOf(corner)};
      next.vertex == first ? void(start = next) : stitch(last, next);
      last = next;
    });
    stitch(last, start);
  }

  TRIMLAB_HOST_DEVICE bool hasNeighbours() const {
    const auto& [a, b, c, d] = tile_.neighbours;
    return a != noTile || b != noTile || c != noTile || d != noTile;
  }

  /// If an edge of a cell lies on a border of the tile, joins it to the neighbour there.
  TRIMLAB_HOST_DEVICE void stitch(const Corner& from, const Corner& to) {
    const int axis = from.uv.y == to.uv.y ? 0 : 1;
    const int border = axis + (from.uv[axis] < to.uv[axis] ? 0 : 2);
    const double level = tile_.levelOf(border);
    if (from.uv[1 - axis] != level || to.uv[1 - axis] != level || tile_.neighbours[border] == noTile) return;
    const BorderPoint a{from.vertex, from.uv[axis]}, b{to.vertex, to.uv[axis]};
    if (a.t != b.t) stitchBorder(border, a.t < b.t ? a : b, a.t < b.t ? b : a);
  }

  /// A complete neighbour has the agreed steps all along. A trimmed one shares the points where the region ends, and
  /// of the two the one with fewer steps has the strip.
  TRIMLAB_OUTLINED void stitchBorder(int border, const BorderPoint& from, const BorderPoint& to) {
    const SteppedTile& other = tiles_[tile_.neighbours[border]];
    const double level = tile_.levelOf(border);
    Steps steps = stepsOnBorder(tiles_, tile_, border);
    OpenRange stretch{steps.from, steps.to};
    if (other.trimmed && axisAlong(border) == 0) {
      if (steps.count == tile_.counts.x) return;
      const int row = border == bottomBorder ? bottomRow : topRow;
      stretch = stretch & OpenRange{region_.left.uAt(level), region_.right.uAt(level)};
      const glm::ivec2 before = gapsOn(row, {stretch.from, to.t}), after = gapsOn(row, {from.t, stretch.to});
      if (before.x < before.y) stretch.from = region_.gaps[before.y - 1];
      if (after.x < after.y) stretch.to = region_.gaps[after.x];
    } else if (other.trimmed) {
      steps = other.rowsBetween(region_.shape.bases);
      if (steps.count <= rows_.count) return;
      stretch = OpenRange{steps.from, steps.to} & region_.left.leftOf(level) & region_.right.rightOf(level);
    }
    Stitching{border, level, steps, stretch}.addOn(from, to, sink_);
  }

  const DeviceSpan<const SteppedTile>& tiles_;
  const SteppedTile& tile_;
  const SteppedRegion& region_;
  Steps rows_;
  OpenRange height_{};
  /// The right corners of the last whole cell.
  std::array<Corner, 2> lastWall_{{{-1, {0, 0}}, {-1, {0, 0}}}};
  Sink& sink_;
};

}  // namespace trimlab::techniques::vregion
