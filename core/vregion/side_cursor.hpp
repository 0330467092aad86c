#pragma once

#include "core/vregion/vregion_view.hpp"

namespace trimlab {

/// A line of constant u or v of a face's tessellation grid, and the interval from it to the next.
struct GridLine {
  double at;
  /// The most units of error for each unit of the parameter; 0 if the interval is out of view.
  double rate;
  /// The interval lies in this column or row of the face's patches.
  int patch;
};

struct GridLines {
  const GridLine* lines;
  int count;

  TRIMLAB_HOST_DEVICE const GridLine& operator[](int index) const { return lines[index]; }
  TRIMLAB_HOST_DEVICE int firstAbove(double t) const {
    return partitionPoint(0, count, [&](int i) { return lines[i].at <= t; });
  }
  TRIMLAB_HOST_DEVICE int firstFrom(double t) const {
    return partitionPoint(0, count, [&](int i) { return lines[i].at < t; });
  }
};

/// How closely the sides of regions are followed.
struct SideFineness {
  /// The greatest error of a step, in the units of the lines' rates.
  double tolerance;
  /// Whether each joint between two pieces has to be a vertex.
  bool keepsJoints;
};

/// Steps up one side of a strip, in steps that keep the tolerance, and to each column that it crosses.
class SideCursor {
 public:
  /// `limits` are the strip's bottom and top.
  TRIMLAB_OUTLINED SideCursor(const SidesView& sides, const Vregion& region, int which, const glm::dvec2& limits,
                              const GridLines& columns, double rowRate, const SideFineness& fineness)
      : sides_(sides), columns_(columns), fineness_(fineness) {
    const VregionSide& side = region.sides[which];
    const double least = glm::min(side.ends.x, side.ends.y);
    const double most = glm::max(side.ends.x, side.ends.y);
    piece_ = sides.pieceAbove(side.firstPiece, side.lastPiece, limits.x);
    lastPiece_ = sides.pieceAbove(piece_, side.lastPiece, limits.y);
    to_ = sides.parameterAt(piece_, limits.x);
    lastT_ = sides.parameterAt(lastPiece_, limits.y);
    point = {limits.x == region.bases.x ? side.ends.x : glm::clamp(sides.at(piece_, to_).x, least, most), limits.x};
    end = {limits.y == region.bases.y ? side.ends.y : glm::clamp(sides.at(lastPiece_, lastT_).x, least, most),
           limits.y};
    previous = target_ = point;
    const int last = glm::min(columns.firstAbove(mostU()), columns.count - 1);
    for (int i = glm::max(columns.firstFrom(leastU()) - 1, 0); i <= last; ++i)
      rates_.x = glm::max(rates_.x, columns[i].rate);
    rates_.y = rates_.x > 0 ? rowRate : 0;
    enterPiece(to_);
  }

  TRIMLAB_HOST_DEVICE double leastU() const { return glm::min(point.x, end.x); }
  TRIMLAB_HOST_DEVICE double mostU() const { return glm::max(point.x, end.x); }
  TRIMLAB_HOST_DEVICE bool isAtEnd() const { return point.y >= end.y; }

  /// Moves strictly upwards.
  TRIMLAB_OUTLINED void advance() {
    previous = point;
    while (target_.y <= point.y) nextTarget();
    const int way = target_.x > point.x ? 1 : -1;
    for (int i = way > 0 ? columns_.firstAbove(point.x) : columns_.firstFrom(point.x) - 1;
         i >= 0 && i < columns_.count && (target_.x - columns_[i].at) * way > 0; i += way) {
      const double v = between(point.y, target_.y, (columns_[i].at - point.x) / (target_.x - point.x));
      if (v <= point.y || v >= target_.y) continue;
      point = {columns_[i].at, v};
      return;
    }
    point = target_;
  }

  /// The side's u at a v within the last step.
  TRIMLAB_HOST_DEVICE double uAt(double v) const {
    return between(previous.x, point.x, (v - previous.y) / (point.y - previous.y));
  }

  glm::dvec2 previous;
  glm::dvec2 point;
  glm::dvec2 end;

 private:
  TRIMLAB_HOST_DEVICE void enterPiece(double from) {
    constexpr double mostSteps = 65536;
    from_ = from;
    to_ = piece_ == lastPiece_ ? lastT_ : 1;
    steps_ = static_cast<int>(
        glm::clamp(glm::ceil((to_ - from_) * glm::sqrt(errorOfChord(piece_) / fineness_.tolerance)), 1.0, +mostSteps));
    step_ = 0;
  }

  TRIMLAB_HOST_DEVICE double errorOfChord(int piece) const { return glm::dot(rates_, sides_.pieces[piece].bend) / 8; }

  /// Goes on to the last piece whose end one chord from `target_` can reach within the tolerance.
  TRIMLAB_HOST_DEVICE void passJoints() {
    constexpr int mostJoints = 12;
    const int first = piece_;
    double curving = errorOfChord(first) * (to_ - from_) * (to_ - from_);
    for (int last = first + 1; last <= glm::min(lastPiece_, first + mostJoints); ++last) {
      const glm::dvec2 chord = rates_ * ((last == lastPiece_ ? end : sides_.at(last, 1)) - target_);
      curving = glm::max(curving, errorOfChord(last));
      const double room = (fineness_.tolerance - curving) * glm::max(glm::abs(chord.x), chord.y);
      for (int joint = first; joint < last; ++joint) {
        if (curving > fineness_.tolerance || glm::abs(cross2(chord, rates_ * (sides_.at(joint, 1) - target_))) > room)
          return;
      }
      piece_ = last;
      enterPiece(0);
    }
  }

  TRIMLAB_HOST_DEVICE void nextTarget() {
    if (step_ == steps_) {
      ++piece_;
      enterPiece(0);
    }
    if (steps_ == 1 && !fineness_.keepsJoints) passJoints();
    const glm::dvec2 next = sides_.at(piece_, between(from_, to_, static_cast<double>(++step_) / steps_));
    const bool isLast = next.y >= end.y || (piece_ == lastPiece_ && step_ == steps_);
    target_ = isLast ? end : glm::dvec2(glm::clamp(next.x, leastU(), mostU()), next.y);
  }

  SidesView sides_;
  GridLines columns_;
  SideFineness fineness_;
  glm::dvec2 rates_{0};
  glm::dvec2 target_;
  int piece_;
  int lastPiece_;
  double lastT_;
  double from_ = 0;
  double to_ = 0;
  int step_ = 0;
  int steps_ = 0;
};

}  // namespace trimlab
