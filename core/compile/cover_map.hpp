// Which parts of a face's domain lie wholly inside its loops, and which wholly outside.

#pragma once

#include <cstdint>
#include <vector>
#include "core/compile/patch_grid.hpp"
#include "core/math/box.hpp"

namespace trimlab {

/// 64 x 64 cells over the domain: a word for each row with a bit for each cell that is inside, and then the same for
/// those that are outside. A cell that a loop touches is neither.
struct CoverMap {
  static constexpr int side = 64;
  /// Null for a face that fills its domain.
  const std::uint64_t* rows;

  /// Of a box in the domain, which runs from 0 to 1. It errs towards `trimmed`.
  TRIMLAB_HOST_DEVICE Coverage over(const Box2& box) const { return over(box.min, box.max); }

  template <class Point>
  TRIMLAB_HOST_DEVICE Coverage over(const Point& min, const Point& max) const {
    if (rows == nullptr) return Coverage::complete;

    const std::uint64_t span = bitsFromTo(cellOf(min.x), cellOf(max.x));
    const int first = cellOf(min.y), last = cellOf(max.y);
    const bool inside = (rows[first] & span) != 0;
    for (int row = first; row <= last; ++row) {
      if ((rows[inside ? row : side + row] & span) != span) return Coverage::trimmed;
    }
    return inside ? Coverage::complete : Coverage::empty;
  }

  TRIMLAB_HOST_DEVICE bool isWholeAt(const glm::vec2& point) const {
    return rows == nullptr || (rows[cellOf(point.y)] >> cellOf(point.x) & 1) != 0;
  }

  TRIMLAB_HOST_DEVICE bool isVoidAt(const glm::vec2& point) const {
    return rows != nullptr && (rows[side + cellOf(point.y)] >> cellOf(point.x) & 1) != 0;
  }

  template <class Real>
  TRIMLAB_HOST_DEVICE static int cellOf(Real t) {
    return glm::clamp(static_cast<int>(t * side), 0, side - 1);
  }
  TRIMLAB_HOST_DEVICE static std::uint64_t bitsFromTo(int first, int last) {
    return ~std::uint64_t{0} >> (side - 1 - last) & ~std::uint64_t{0} << first;
  }
};

/// The rows of a `CoverMap`; none if every patch is complete.
std::vector<std::uint64_t> makeCoverMap(const MonotoneLoops& loops, const PatchGrid& grid);

}  // namespace trimlab
