// The rows of points that bound a strip of a Vregion, and the triangles that stand on them.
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

/// Which of a strip's two rows, and which of a region's two bases.
enum class Level : std::uint8_t { bottom, top };

struct StripPoint {
  int vertex;
  double u;
};

/// The points at one v: number 0 on the left side, number `last` on the right side, and between them one on each column
/// of the grid.
struct StripRow {
  double v;
  double left;
  double right;
  int firstColumn;
  int last;
  int firstVertex;
};

/// A point on each of a strip's rows, by its number.
struct RowPlaces {
  int bottom;
  int top;
};

/// `Sink` has `int vertex(uv)`, which numbers vertices consecutively, and `triangle(a, b, c)`, anticlockwise in (u, v).
template <class Sink>
class StripWriter {
 public:
  /// The strip lies in that row of the face's patches.
  TRIMLAB_HOST_DEVICE StripWriter(const VregionFaceView& face, const Vregion& region, const VregionGrid& grid,
                                  int patchRow, Sink& sink)
      : face_(face), region_(region), grid_(grid), patchRow_(patchRow), sink_(sink) {}

  /// Whether the cell to the right of a column is in view, and not culled.
  TRIMLAB_HOST_DEVICE bool isShown(int column) const {
    if (column < 0 || grid_.columns[column].rate == 0) return false;
    return grid_.culled == nullptr || grid_.culled[patchRow_ * grid_.patchesPerRow + grid_.columns[column].patch] == 0;
  }

  TRIMLAB_HOST_DEVICE StripPoint pointOf(const StripRow& row, int place) const {
    if (place == 0) return {row.firstVertex, row.left};
    return {row.firstVertex + place, place == row.last ? row.right : grid_.columns[row.firstColumn + place - 1].at};
  }

  TRIMLAB_HOST_DEVICE StripPoint addPoint(const glm::dvec2& uv) { return {sink_.vertex(uv), uv.x}; }

  TRIMLAB_OUTLINED StripRow addRow(double v, double left, double right) {
    StripRow row{v, left, glm::max(left, right), grid_.columns.firstAbove(left), 0, sink_.vertex({left, v})};
    if (right > left) row.last = grid_.columns.firstFrom(right) - row.firstColumn + 1;
    for (int place = 1; place <= row.last; ++place) sink_.vertex({pointOf(row, place).u, v});
    return row;
  }

  /// It is left out if its cell is not shown.
  TRIMLAB_OUTLINED void addTriangle(const StripPoint& a, const StripPoint& b, const StripPoint& c) {
    const double middle = (glm::min(a.u, glm::min(b.u, c.u)) + glm::max(a.u, glm::max(b.u, c.u))) / 2;
    if (isShown(grid_.columns.firstAbove(middle) - 1)) sink_.triangle(a.vertex, b.vertex, c.vertex);
  }

  /// The triangles from `apex` to the stretch of a row between the points `first` and `last`.
  TRIMLAB_HOST_DEVICE void addFan(const StripRow& row, Level level, int first, int last, const StripPoint& apex) {
    for (int place = first; place < last; ++place) addOnInterval(row, level, place, apex);
  }

  /// The paper's Send, of section 4.2.2: the triangles between two rows, taking their points in the order of u.
  TRIMLAB_OUTLINED void send(const StripRow& bottom, const StripRow& top, RowPlaces at, const RowPlaces& end) {
    while (at.bottom != end.bottom || at.top != end.top) {
      const bool bottomIsNext = at.top == end.top || (at.bottom < end.bottom &&
                                                      pointOf(bottom, at.bottom + 1).u <= pointOf(top, at.top + 1).u);
      if (bottomIsNext) {
        addOnInterval(bottom, Level::bottom, at.bottom++, pointOf(top, at.top));
      } else {
        addOnInterval(top, Level::top, at.top++, pointOf(bottom, at.bottom));
      }
    }
  }

 private:
  /// The triangle from `apex` to the interval after a point of a row. On a base of the region, it is split at each gap
  /// vertex in that interval, which is the paper's step 4.
  TRIMLAB_OUTLINED void addOnInterval(const StripRow& row, Level level, int place, const StripPoint& apex) {
    const int base = static_cast<int>(level);
    const int firstGap = region_.gaps[base].x;
    const int pastGaps = row.v == region_.bases[base] ? region_.gaps[base].y : firstGap;
    StripPoint from = pointOf(row, place);
    const StripPoint end = pointOf(row, place + 1);
    int gap = partitionPoint(firstGap, pastGaps, [&](int i) { return face_.gaps[i] <= from.u; });
    for (; from.vertex != end.vertex; ++gap) {
      const bool isGap = gap < pastGaps && face_.gaps[gap] < end.u;
      const StripPoint to = isGap ? addPoint({face_.gaps[gap], row.v}) : end;
      if (level == Level::bottom) {
        addTriangle(from, to, apex);
      } else {
        addTriangle(to, from, apex);
      }
      from = to;
    }
  }

  const VregionFaceView& face_;
  const Vregion& region_;
  const VregionGrid& grid_;
  int patchRow_;
  Sink& sink_;
};

}  // namespace trimlab
