// Every cut of a leaf is carried across its whole face, which divides the face into bands: columns and rows. A tile is
// where a column crosses a row, and it takes its levels from them. Two tiles that meet therefore share a band, with
// its level and its basis grid, and there is no crack between them.
#pragma once

#include "cuda/kernels/split.hpp"

namespace trimlab {

/// Runs from one cut to the next. The last in a lane has no width, and stands for the gap up to the next lane.
struct Band {
  double from;
  double to;
  int placement;
  int axis;
  /// The most steps that any of its leaves asks for; 0 if none is in view.
  int level;
  /// The bits of a float: the most screen pixels across the band in any of its leaves.
  int pixelBits;
  /// Whether any of its tiles is trimmed.
  int trimmed;

  TRIMLAB_HOST_DEVICE double width() const { return to - from; }
  TRIMLAB_HOST_DEVICE double pixels() const { return glm::intBitsToFloat(pixelBits); }
};

/// The columns or the rows of one placement, in order.
struct BandRange {
  DeviceSpan<const Band> bands;
  int first;
  int last;

  /// The last band that starts at or before `t`, or first - 1.
  TRIMLAB_HOST_DEVICE int at(double t) const {
    return partitionPoint(first, last, [&](int i) { return bands[i].from <= t; }) - 1;
  }

  /// Calls `visit` for each band in view that touches [from, to].
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachInView(double from, double to, const Visit& visit) const {
    for (int i = glm::max(at(from), first); i < last && bands[i].from <= to; ++i) {
      if (bands[i].level > 0 && bands[i].to >= from) visit(bands[i]);
    }
  }
};

struct BandsView {
  DeviceSpan<const Band> bands;
  /// For each placement, its first column, its first row, and the end of its rows.
  DeviceSpan<const glm::ivec3> ranges;

  TRIMLAB_HOST_DEVICE BandRange along(int placement, int axis) const {
    return {bands, ranges[placement][axis], ranges[placement][axis + 1]};
  }
};

struct MarkDistinctCuts {
  DeviceSpan<const Cut> sorted;
  DeviceSpan<int> marks;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    marks[index] = index == 0 || sorted[index] != sorted[index - 1] ? 1 : 0;
  }
};

/// The distinct cuts in order. Band i starts at cut i.
struct CutList {
  DeviceSpan<const Cut> cuts;
  Extent extent;

  TRIMLAB_HOST_DEVICE int find(Cut cut) const {
    return partitionPointNearLast(0, extent.get(), [&](int i) { return cuts[i] < cut; });
  }
};

struct MakeBands {
  SceneView scene;
  CutList list;
  DeviceSpan<Band> bands;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Cut cut = list.cuts[index];
    const bool continues = index + 1 < list.extent.get() && laneOf(list.cuts[index + 1]) == laneOf(cut);
    const int placement = scene.placementOf(laneOf(cut), laneItem);
    const FaceView& face = scene.faceOf(placement);
    const int lane = laneOf(cut) - scene.firsts[placement][laneItem];
    const int axis = lane < face.patchCounts.x ? 0 : 1;
    const double* breaks = face.breaks[axis] + (lane - axis * face.patchCounts.x);
    bands[index] = {parameterAt(breaks, cut),
                    parameterAt(breaks, continues ? list.cuts[index + 1] : cut),
                    placement,
                    axis,
                    0,
                    0,
                    0};
  }
};

struct FindBandRanges {
  SceneView scene;
  CutList list;
  DeviceSpan<glm::ivec3> ranges;

  TRIMLAB_HOST_DEVICE void operator()(int placement) const {
    const int firstLane = scene.firsts[placement][laneItem];
    const int endLane = scene.firsts[placement + 1][laneItem];
    ranges[placement] = glm::ivec3(0);
    if (firstLane == endLane) return;
    ranges[placement] = {list.find(makeCut(firstLane, 0)),
                         list.find(makeCut(firstLane + scene.faceOf(placement).patchCounts.x, 0)),
                         list.find(makeCut(endLane, 0))};
  }
};

/// Each leaf raises its bands to what it needs, and counts its tiles: complete ones in x, trimmed ones in y.
struct VoteOnBands {
  DeviceSpan<const Leaf> leaves;
  int mostLevel;
  CutList list;
  DeviceSpan<Band> bands;
  /// For each leaf, its first column and row, and then their ends.
  DeviceSpan<glm::ivec4> leafBands;
  DeviceSpan<glm::ivec4> tileCounts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Leaf& leaf = leaves[index];
    glm::ivec4 range(0);
    for (int axis = 0; axis < 2; ++axis) {
      int band = range[axis] = list.find(leaf.from[axis]);
      for (; list.cuts[band] < leaf.to[axis]; ++band) {
        const double share = static_cast<double>(list.cuts[band + 1] - list.cuts[band]) /
                             static_cast<double>(leaf.to[axis] - leaf.from[axis]);
        raiseAtomically(bands[band].level, stepsFor(leaf.steps[axis] * share, mostLevel));
        raiseAtomically(bands[band].pixelBits, glm::floatBitsToInt(static_cast<float>(leaf.pixels[axis] * share)));
        if (leaf.trimmed) raiseAtomically(bands[band].trimmed, 1);
      }
      range[axis + 2] = band;
    }
    const int tiles = (range.z - range.x) * (range.w - range.y);
    leafBands[index] = range;
    tileCounts[index] = {leaf.trimmed ? 0 : tiles, leaf.trimmed ? tiles : 0, 0, 0};
  }
};

}  // namespace trimlab
