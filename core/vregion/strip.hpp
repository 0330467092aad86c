// Triangulates one strip of a Vregion: its part between two rows of the grid.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.4.
//
//     top row        o---+---+---+---+-o
//                   /|   |   |   |   |  \       The left and the right trimmed zones are stars of triangles,
//                 o  |   |   |   |   |   o      and the untrimmed zone between them is a triangle strip. If no
//     bottom row o---+---+---+---+---+----o     column parts the two sides, the strip is doubly trimmed.
//                 left   untrimmed    right
//
// Every triangle lies within one cell of the grid, so the grid's error bound holds for it. All regions of a face share
// one grid, so two that meet have the same points on their common base.
#pragma once

#include "core/vregion/strip_rows.hpp"

namespace trimlab {

/// The rows of the grid that divide a region into strips.
struct InnerRows {
  int first;
  int past;

  TRIMLAB_HOST_DEVICE int stripCount() const { return past - first + 1; }
};

TRIMLAB_HOST_DEVICE inline InnerRows rowsWithin(const VregionFaceView& face, const Vregion& region,
                                                const GridLines& rows) {
  const int first = rows.firstAbove(region.bases.x + face.slack.y);
  return {first, glm::max(first, rows.firstFrom(region.bases.y - face.slack.y))};
}

enum class Side : std::uint8_t { left, right };

/// The point of the row that a step of a side is joined to: the nearest that lies inwards of the whole step.
template <class Sink>
TRIMLAB_HOST_DEVICE int hubOfStep(const StripWriter<Sink>& out, const StripRow& row, Side side, const StripPoint& from,
                                  const StripPoint& to) {
  if (side == Side::left)
    return partitionPoint(1, row.last, [&](int i) { return out.pointOf(row, i).u < glm::max(from.u, to.u); });
  return partitionPoint(1, row.last, [&](int i) { return out.pointOf(row, i).u <= glm::min(from.u, to.u); }) - 1;
}

/// The paper's figure 17. Each cell that the side passes through is a star of triangles round a hub: the corner of the
/// cell that sees all of the side. The hubs lie on the row that reaches further out. Returns where the zone ends and
/// the untrimmed one begins.
template <class Sink>
TRIMLAB_OUTLINED RowPlaces triangulateTrimmedZone(StripWriter<Sink>& out, SideCursor& cursor, Side side,
                                                  const StripRow& bottom, const StripRow& top) {
  const bool isLeft = side == Side::left;
  const bool hubsAreBelow = (cursor.end.x >= cursor.point.x) == isLeft;
  const Level level = hubsAreBelow ? Level::bottom : Level::top;
  const StripRow& row = hubsAreBelow ? bottom : top;
  RowPlaces border = isLeft ? RowPlaces{0, 0} : RowPlaces{bottom.last, top.last};
  StripPoint from = out.pointOf(bottom, border.bottom);
  const StripPoint end = out.pointOf(top, border.top);
  int lastHub = 0;
  for (bool isFirst = true; !cursor.isAtEnd(); isFirst = false) {
    cursor.advance();
    const StripPoint to = cursor.isAtEnd() ? end : out.addPoint(cursor.point);
    const int hub = hubOfStep(out, row, side, from, to);
    // Where the side enters another cell, one more triangle fills the room between the two stars.
    if (!isFirst) out.addFan(row, level, glm::min(lastHub, hub), glm::max(lastHub, hub), from);
    const bool touchesRow = hubsAreBelow ? isFirst : cursor.isAtEnd();
    if (touchesRow) {
      out.addFan(row, level, isLeft ? 0 : hub, isLeft ? hub : row.last, hubsAreBelow ? to : from);
    } else if (isLeft) {
      out.addTriangle(from, out.pointOf(row, hub), to);
    } else {
      out.addTriangle(from, to, out.pointOf(row, hub));
    }
    // The innermost hub is the last one below, and the first one above.
    if (hubsAreBelow) border.bottom = hub;
    if (!hubsAreBelow && isFirst) border.top = hub;
    lastHub = hub;
    from = to;
  }
  return border;
}

/// The paper's figure 15.
template <class Sink>
TRIMLAB_HOST_DEVICE void triangulateThreeZones(StripWriter<Sink>& out, SideCursor& left, SideCursor& right) {
  const StripRow bottom = out.addRow(left.point.y, left.point.x, right.point.x);
  const StripRow top = out.addRow(left.end.y, left.end.x, right.end.x);
  const RowPlaces untrimmedFrom = triangulateTrimmedZone(out, left, Side::left, bottom, top);
  const RowPlaces untrimmedTo = triangulateTrimmedZone(out, right, Side::right, bottom, top);
  out.send(bottom, top, untrimmedFrom, untrimmedTo);
}

/// The paper's figure 16, where it triangulates a monotone polygon. Here the strip is cut at every point of either
/// side, which leaves trapezoids, and those cannot fold.
template <class Sink>
TRIMLAB_HOST_DEVICE void triangulateDoublyTrimmed(StripWriter<Sink>& out, SideCursor& left, SideCursor& right) {
  for (StripRow bottom = out.addRow(left.point.y, left.point.x, right.point.x); bottom.v < left.end.y;) {
    if (left.point.y <= bottom.v) left.advance();
    if (right.point.y <= bottom.v) right.advance();
    const double v = glm::min(left.point.y, right.point.y);
    const StripRow top = out.addRow(v, left.uAt(v), right.uAt(v));
    out.send(bottom, top, {0, 0}, {bottom.last, top.last});
    bottom = top;
  }
}

/// The paper's steps 2 and 3, for one of a region's strips, counted from the bottom. See `StripWriter` for the sink.
template <class Sink>
TRIMLAB_HOST_DEVICE void triangulateStrip(const VregionFaceView& face, const Vregion& region, const VregionGrid& grid,
                                          int strip, Sink& sink) {
  const InnerRows inner = rowsWithin(face, region, grid.rows);
  const int row = inner.first + strip - 1;
  if (row < 0 || grid.rows[row].rate == 0) return;
  const glm::dvec2 limits(strip == 0 ? region.bases.x : grid.rows[row].at,
                          row + 1 == inner.past ? region.bases.y : grid.rows[row + 1].at);
  SideCursor left(face.sides, region, 0, limits, grid.columns, grid.rows[row].rate, grid.sides);
  SideCursor right(face.sides, region, 1, limits, grid.columns, grid.rows[row].rate, grid.sides);
  StripWriter<Sink> out(face, region, grid, grid.rows[row].patch, sink);

  const int pastColumns = grid.columns.firstFrom(right.mostU());
  int column = grid.columns.firstAbove(left.leastU()) - 1;
  while (column < pastColumns && !out.isShown(column)) ++column;
  if (column >= pastColumns) return;

  const int parting = grid.columns.firstAbove(left.mostU());
  if (parting < grid.columns.count && grid.columns[parting].at < right.leastU()) {
    triangulateThreeZones(out, left, right);
  } else {
    triangulateDoublyTrimmed(out, left, right);
  }
}

}  // namespace trimlab
