// A side of a region as a line through its trim points, and where it crosses the lines of a grid. Two tiles that ask
// about their common border get the same answer to the last bit; those are the paper's Q-points.
#pragma once

#include "techniques/vregion/kernels/trim_points.hpp"

namespace trimlab::techniques::vregion {

/// The values strictly between two others.
struct OpenRange {
  static constexpr double endless = 1e300;

  double from;
  double to;

  TRIMLAB_HOST_DEVICE bool holds(double t) const { return from < t && t < to; }
  TRIMLAB_HOST_DEVICE bool isEmpty() const { return !(from < to); }
  TRIMLAB_HOST_DEVICE OpenRange operator&(const OpenRange& other) const {
    return {glm::max(from, other.from), glm::min(to, other.to)};
  }
};

/// Its points rise in v, and are monotone in u.
class SideLine {
 public:
  TRIMLAB_HOST_DEVICE SideLine(const SidePoints& all, int side)
      : points_(&all.points[all.firsts[side].vertices]),
        count_(all.countOf(side)),
        way_(points_[count_ - 1].uv.x >= points_[0].uv.x ? 1 : -1) {}

  TRIMLAB_HOST_DEVICE const TrimPoint& operator[](int index) const { return points_[index]; }
  TRIMLAB_HOST_DEVICE int firstAbove(double v) const {
    return partitionPoint(0, count_, [&](int i) { return points_[i].uv.y <= v; });
  }

  TRIMLAB_HOST_DEVICE double uAt(double v) const {
    const int next = glm::clamp(firstAbove(v), 1, count_ - 1);
    const glm::dvec2 a = points_[next - 1].uv, b = points_[next].uv;
    return between(a.x, b.x, (v - a.y) / (b.y - a.y));
  }

  /// The v at which it is to the left of `u`, and those at which it is to the right.
  TRIMLAB_HOST_DEVICE OpenRange leftOf(double u) const { return way_ > 0 ? before(u) : beyond(u); }
  TRIMLAB_HOST_DEVICE OpenRange rightOf(double u) const { return way_ > 0 ? beyond(u) : before(u); }

 private:
  TRIMLAB_HOST_DEVICE OpenRange before(double u) const {
    return {-OpenRange::endless, crossing(u, partitionPoint(0, count_, [&](int i) { return pastBy(i, u) < 0; }))};
  }
  TRIMLAB_HOST_DEVICE OpenRange beyond(double u) const {
    return {crossing(u, partitionPoint(0, count_, [&](int i) { return pastBy(i, u) <= 0; })), OpenRange::endless};
  }
  TRIMLAB_HOST_DEVICE double pastBy(int point, double u) const { return way_ * (points_[point].uv.x - u); }

  /// Where the step that ends at `next` crosses `u`.
  TRIMLAB_HOST_DEVICE double crossing(double u, int next) const {
    if (next == 0 || next == count_) return next == 0 ? -OpenRange::endless : OpenRange::endless;
    const glm::dvec2 a = points_[next - 1].uv, b = points_[next].uv;
    return between(a.y, b.y, (u - a.x) / (b.x - a.x));
  }

  const TrimPoint* points_;
  int count_;
  double way_;
};

/// A side as one column of cells has it: pressed onto the column's walls wherever it is outside.
struct SideInColumn {
  const SideLine& line;
  OpenRange walls;
  OpenRange pastLeftWall = line.rightOf(walls.from);
  OpenRange shortOfRightWall = line.leftOf(walls.to);

  TRIMLAB_HOST_DEVICE OpenRange betweenWalls() const { return pastLeftWall & shortOfRightWall; }
  TRIMLAB_HOST_DEVICE double uAt(double v) const {
    if (!pastLeftWall.holds(v)) return walls.from;
    return shortOfRightWall.holds(v) ? glm::clamp(line.uAt(v), walls.from, walls.to) : walls.to;
  }
};

}  // namespace trimlab::techniques::vregion
