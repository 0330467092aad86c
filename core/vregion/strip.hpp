// Triangulates one strip of a Vregion: its part between two rows of the grid.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.4.
//
// Every triangle lies within one cell of the grid, so the grid's error bound holds for it. All regions of a face share
// one grid, so two that meet have the same points on their common base.
#pragma once

#include <cstdint>

#include "core/vregion/side_cursor.hpp"

namespace trimlab {

struct VregionGrid {
  GridLines columns;
  GridLines rows;
  SideFineness sides;
  /// For each patch, along u first, whether it is culled. May be null.
  const std::uint8_t* culled;
  int patchesPerRow;
};

/// The rows of the grid that divide a region into strips, as the first and the one after the last.
TRIMLAB_HOST_DEVICE inline glm::ivec2 rowsWithin(const VregionFaceView& face, const Vregion& region,
                                                 const GridLines& rows) {
  const int first = rows.firstAbove(region.bases.x + face.slack.y);
  return {first, glm::max(first, rows.firstFrom(region.bases.y - face.slack.y))};
}

/// `Sink` has `int vertex(uv)`, which numbers vertices consecutively, and `triangle(a, b, c)`, anticlockwise in (u, v).
template <class Sink>
class StripTriangulator {
 public:
  TRIMLAB_HOST_DEVICE StripTriangulator(const VregionFaceView& face, const Vregion& region, const VregionGrid& grid,
                                        Sink& sink)
      : face_(face), region_(region), grid_(grid), sink_(sink) {}

  TRIMLAB_HOST_DEVICE void run(int strip) {
    const glm::ivec2 inner = rowsWithin(face_, region_, grid_.rows);
    const int row = inner.x + strip - 1;
    if (row < 0 || grid_.rows[row].rate == 0) return;
    patchRow_ = grid_.rows[row].patch;
    const glm::dvec2 limits(strip == 0 ? region_.bases.x : grid_.rows[row].at,
                            row + 1 == inner.y ? region_.bases.y : grid_.rows[row + 1].at);
    SideCursor left(face_.sides, region_, 0, limits, grid_.columns, grid_.rows[row].rate, grid_.sides);
    SideCursor right(face_.sides, region_, 1, limits, grid_.columns, grid_.rows[row].rate, grid_.sides);
    bool anyShown = false;
    for (int i = grid_.columns.firstAbove(left.leastU()) - 1; i < grid_.columns.firstFrom(right.mostU()) && !anyShown;
         ++i)
      anyShown = isShown(i);
    if (!anyShown) return;
    const int parting = grid_.columns.firstAbove(left.mostU());
    if (parting < grid_.columns.count && grid_.columns[parting].at < right.leastU()) {
      triangulateZones(left, right);
    } else {
      triangulateDoublyTrimmed(left, right);
    }
  }

 private:
  struct Corner {
    int id;
    double u;
  };

  /// Its two ends, and the columns strictly between.
  struct Row {
    double v;
    double left;
    double right;
    int firstColumn;
    int last;
    int firstVertex;
  };

  TRIMLAB_HOST_DEVICE bool isShown(int column) const {
    if (column < 0 || grid_.columns[column].rate == 0) return false;
    return grid_.culled == nullptr || grid_.culled[patchRow_ * grid_.patchesPerRow + grid_.columns[column].patch] == 0;
  }

  TRIMLAB_HOST_DEVICE Corner cornerOf(const Row& row, int i) const {
    return {row.firstVertex + i,
            i == 0 ? row.left : (i == row.last ? row.right : grid_.columns[row.firstColumn + i - 1].at)};
  }

  TRIMLAB_OUTLINED Row makeRow(double v, double left, double right) {
    Row row{v, left, glm::max(left, right), grid_.columns.firstAbove(left), 0, sink_.vertex({left, v})};
    if (right > left) row.last = grid_.columns.firstFrom(right) - row.firstColumn + 1;
    for (int i = 1; i <= row.last; ++i) sink_.vertex({cornerOf(row, i).u, v});
    return row;
  }

  TRIMLAB_OUTLINED void triangle(const Corner& a, const Corner& b, const Corner& c) {
    const double middle = (glm::min(a.u, glm::min(b.u, c.u)) + glm::max(a.u, glm::max(b.u, c.u))) / 2;
    if (isShown(grid_.columns.firstAbove(middle) - 1)) sink_.triangle(a.id, b.id, c.id);
  }

  /// The triangle on a row's i-th interval, as a fan if gap vertices lie on that.
  TRIMLAB_OUTLINED void standOn(const Row& row, int i, const Corner& apex, bool apexIsAbove) {
    const int base = apexIsAbove ? 0 : 1;
    const glm::ivec2 gaps = row.v == region_.bases[base] ? region_.gaps[base] : glm::ivec2(0);
    Corner from = cornerOf(row, i);
    const Corner end = cornerOf(row, i + 1);
    for (int gap = partitionPoint(gaps.x, gaps.y, [&](int g) { return face_.gaps[g] <= from.u; }); from.id != end.id;
         ++gap) {
      const Corner to = gap < gaps.y && face_.gaps[gap] < end.u
                            ? Corner{sink_.vertex({face_.gaps[gap], row.v}), face_.gaps[gap]}
                            : end;
      apexIsAbove ? triangle(from, to, apex) : triangle(to, from, apex);
      from = to;
    }
  }

  /// The paper's Send: a strip between two rows, from `first` to `last` on each, in order of u.
  TRIMLAB_OUTLINED void sendRows(const Row& bottom, const Row& top, glm::ivec2 first, const glm::ivec2& last) {
    while (first != last) {
      const bool below =
          first.y == last.y || (first.x < last.x && cornerOf(bottom, first.x + 1).u <= cornerOf(top, first.y + 1).u);
      below ? standOn(bottom, first.x, cornerOf(top, first.y), true)
            : standOn(top, first.y, cornerOf(bottom, first.x), false);
      ++(below ? first.x : first.y);
    }
  }

  /// Each trimmed cell is a star round the corner that sees all of the side. Returns where the untrimmed zone starts or
  /// ends on the two rows.
  TRIMLAB_OUTLINED glm::ivec2 star(SideCursor& side, bool isLeft, const Row& bottom, const Row& top) {
    const bool onBottom = (side.end.x >= side.point.x) == isLeft;
    const Row& row = onBottom ? bottom : top;
    glm::ivec2 reached = isLeft ? glm::ivec2(0) : glm::ivec2(bottom.last, top.last);
    Corner from = cornerOf(bottom, reached.x);
    const Corner end = cornerOf(top, reached.y);
    for (int apex = -1; !side.isAtEnd();) {
      side.advance();
      const Corner to = side.isAtEnd() ? end : Corner{sink_.vertex(side.point), side.point.x};
      const int next =
          isLeft ? partitionPoint(1, row.last, [&](int i) { return cornerOf(row, i).u < glm::max(from.u, to.u); })
                 : partitionPoint(1, row.last, [&](int i) { return cornerOf(row, i).u <= glm::min(from.u, to.u); }) - 1;
      for (int i = glm::min(apex, next); apex >= 0 && i < glm::max(apex, next); ++i) standOn(row, i, from, onBottom);
      if (onBottom ? apex < 0 : side.isAtEnd()) {
        // This step touches the row.
        for (int i = isLeft ? 0 : next; i < (isLeft ? next : row.last); ++i)
          standOn(row, i, onBottom ? to : from, onBottom);
      } else {
        isLeft ? triangle(from, cornerOf(row, next), to) : triangle(from, to, cornerOf(row, next));
      }
      if (onBottom || apex < 0) reached[onBottom ? 0 : 1] = next;
      apex = next;
      from = to;
    }
    return reached;
  }

  /// A column parts the two sides.
  TRIMLAB_HOST_DEVICE void triangulateZones(SideCursor& left, SideCursor& right) {
    const Row bottom = makeRow(left.point.y, left.point.x, right.point.x);
    const Row top = makeRow(left.end.y, left.end.x, right.end.x);
    const glm::ivec2 first = star(left, true, bottom, top);
    sendRows(bottom, top, first, star(right, false, bottom, top));
  }

  /// Both sides pass through one cell. Cutting it at every point of either leaves trapezoids, which cannot fold.
  TRIMLAB_HOST_DEVICE void triangulateDoublyTrimmed(SideCursor& left, SideCursor& right) {
    for (Row bottom = makeRow(left.point.y, left.point.x, right.point.x); bottom.v < left.end.y;) {
      if (left.point.y <= bottom.v) left.advance();
      if (right.point.y <= bottom.v) right.advance();
      const double v = glm::min(left.point.y, right.point.y);
      const Row top = makeRow(v, left.uAt(v), right.uAt(v));
      sendRows(bottom, top, glm::ivec2(0), {bottom.last, top.last});
      bottom = top;
    }
  }

  const VregionFaceView& face_;
  const Vregion& region_;
  const VregionGrid& grid_;
  Sink& sink_;
  int patchRow_ = 0;
};

}  // namespace trimlab
