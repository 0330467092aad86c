// Every cut of a leaf is carried across its whole face, which divides the face into bands: columns and rows. A tile is
// where a column crosses a row, and it takes its levels from them. Two tiles that meet therefore share a band, with
// its level and its basis grid, and there is no crack between them.
#pragma once

#include "cuda/kernels/sort.hpp"
#include "cuda/kernels/split.hpp"

namespace trimlab {

/// Runs from one cut to the next. The last in an interval has no width, and stands for the gap up to the next interval.
struct Band {
  double from;
  double to;
  /// `reachBits` for each unit of the band's width. They are set once the leaves have voted, if the band is in view.
  double pixelRate;
  int placement;
  int axis;
  /// The most steps that any of its leaves asks for; 0 if none is in view.
  int level;
  /// The bits of a float: the most screen pixels across the band in any of its leaves.
  int pixelBits;
  /// The same, but at least half of what it would be if it faced the eye. A loop that was followed only as closely as
  /// the screen needs could cut a corner in depth, on a face that is seen edge-on.
  int reachBits;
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

/// Where the bands of one placement lie among all. Its columns come before its rows.
struct PlacementBands {
  int firstColumn;
  int firstRow;
  int end;
  /// The bits of a float: the most pixels for each unit of length in any of its leaves.
  int scaleBits;
};

struct BandsView {
  DeviceSpan<const Band> bands;
  DeviceSpan<const PlacementBands> ranges;

  TRIMLAB_HOST_DEVICE BandRange along(int placement, int axis) const {
    const PlacementBands& range = ranges[placement];
    return {bands, axis == 0 ? range.firstColumn : range.firstRow, axis == 0 ? range.firstRow : range.end};
  }
};

/// A column or a row of the patches of one placement.
struct Interval {
  int placement;
  int axis;
  /// Which column or row it is.
  int place;
  /// Where its distinct cuts lie, in order.
  int firstCut;
};

/// Gathers the cuts of an interval's leaves, sorts them, and counts the distinct ones. Each starts a band.
struct SortCuts {
  /// A leaf has two cuts in its column, and two in its row.
  static constexpr int cutsPerLeaf = 4;

  SceneView scene;
  /// The first leaf of each patch.
  DeviceSpan<const int> firstLeaves;
  DeviceSpan<const Leaf> leaves;
  DeviceSpan<Interval> intervals;
  DeviceSpan<Cut> cuts;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const int placement = scene.placementOf(index, &ItemCounts::intervals);
    const glm::ivec2 counts = scene.faceOf(placement).patchCounts;
    const int inFace = index - scene.firsts[placement].intervals;
    const int axis = inFace < counts.x ? 0 : 1;
    const int place = inFace - axis * counts.x;
    const DeviceSpan<const int> ofFace = firstLeaves.from(scene.firsts[placement].patches);
    const int first = cutsPerLeaf * ofFace[0] + 2 * leavesBefore(ofFace, counts, axis, place);
    intervals[index] = {placement, axis, place, first};

    int last = first;
    for (int across = 0; across < counts[1 - axis]; ++across) {
      const int patch = axis == 0 ? across * counts.x + place : place * counts.x + across;
      for (int leaf = ofFace[patch]; leaf < ofFace[patch + 1]; ++leaf) {
        cuts[last++] = leaves[leaf].from[axis];
        cuts[last++] = leaves[leaf].to[axis];
      }
    }
    sortInPlace(cuts, first, last);
    int distinct = 0;
    for (int i = first; i < last; ++i) {
      if (i == first || cuts[i] != cuts[first + distinct - 1]) cuts[first + distinct++] = cuts[i];
    }
    return distinct;
  }

  /// The leaves of the face's earlier intervals. Each leaf counts once for its column, and once for its row.
  TRIMLAB_HOST_DEVICE static int leavesBefore(const DeviceSpan<const int>& ofFace, const glm::ivec2& counts, int axis,
                                              int place) {
    if (axis == 1) return ofFace[counts.x * counts.y] + ofFace[place * counts.x] - 2 * ofFace[0];
    int sum = 0;
    for (int row = 0; row < counts.y; ++row) sum += ofFace[row * counts.x + place] - ofFace[row * counts.x];
    return sum;
  }
};

/// The distinct cuts of all intervals.
struct IntervalCuts {
  DeviceSpan<const Interval> intervals;
  DeviceSpan<const Cut> cuts;
  /// The first band of each interval, and then the total.
  DeviceSpan<const int> firstBands;

  /// Where a band of the interval starts.
  TRIMLAB_HOST_DEVICE Cut startOf(int interval, int band) const {
    return cuts[intervals[interval].firstCut + band - firstBands[interval]];
  }
  TRIMLAB_HOST_DEVICE int bandFrom(int interval, Cut cut) const {
    return partitionPoint(firstBands[interval], firstBands[interval + 1],
                          [&](int band) { return startOf(interval, band) < cut; });
  }
};

struct MakeBands {
  SceneView scene;
  IntervalCuts list;
  Extent intervalCount;
  DeviceSpan<Band> bands;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int owner = ownerOf(index, intervalCount.get(), [&](int interval) { return list.firstBands[interval]; });
    const Interval interval = list.intervals[owner];
    const double* breaks = scene.faceOf(interval.placement).breaks[interval.axis] + interval.place;
    const int next = glm::min(index + 1, list.firstBands[owner + 1] - 1);
    bands[index] = {.from = parameterAt(breaks, list.startOf(owner, index)),
                    .to = parameterAt(breaks, list.startOf(owner, next)),
                    .placement = interval.placement,
                    .axis = interval.axis};
  }
};

struct FindBandRanges {
  SceneView scene;
  DeviceSpan<const int> firstBands;
  DeviceSpan<PlacementBands> ranges;

  TRIMLAB_HOST_DEVICE void operator()(int placement) const {
    const int firstInterval = scene.firsts[placement].intervals;
    const int endInterval = scene.firsts[placement + 1].intervals;
    ranges[placement] = {};
    if (firstInterval == endInterval) return;
    ranges[placement] = {firstBands[firstInterval], firstBands[firstInterval + scene.faceOf(placement).patchCounts.x],
                         firstBands[endInterval], 0};
  }
};

/// How many tiles or triangles need no trim test, and how many do.
struct ClassCounts {
  int complete;
  int trimmed;
};

struct ClassTotals {
  CounterSlot complete;
  CounterSlot all;

  TRIMLAB_HOST_DEVICE void set(const ClassCounts& totals) const {
    complete.set(totals.complete);
    all.set(AddCounts()(totals.complete, totals.trimmed));
  }
};

/// The columns and the rows that a leaf lies in.
struct LeafBands {
  glm::ivec2 first;
  glm::ivec2 count;
};

/// Each leaf raises its bands to what it needs, and counts its tiles.
struct VoteOnBands {
  DeviceSpan<const Leaf> leaves;
  int mostLevel;
  IntervalCuts list;
  DeviceSpan<Band> bands;
  DeviceSpan<PlacementBands> ranges;
  DeviceSpan<LeafBands> leafBands;

  TRIMLAB_HOST_DEVICE ClassCounts operator()(int index) const {
    const Leaf& leaf = leaves[index];
    LeafBands range{};
    for (int axis = 0; axis < 2; ++axis) {
      const int interval = leaf.intervals[axis];
      int band = range.first[axis] = list.bandFrom(interval, leaf.from[axis]);
      for (; list.startOf(interval, band) < leaf.to[axis]; ++band) {
        // Both widths are mostly powers of two, which floats hold exactly.
        const float share = static_cast<float>(list.startOf(interval, band + 1) - list.startOf(interval, band)) /
                            static_cast<float>(leaf.to[axis] - leaf.from[axis]);
        raiseAtomically(bands[band].level, stepsFor(leaf.steps[axis] * share, mostLevel));
        raiseAtomically(bands[band].pixelBits, glm::floatBitsToInt(leaf.pixels[axis] * share));
        const float reach =
            glm::max(leaf.pixels[axis], static_cast<float>(leaf.facingRates[axis] * leaf.size[axis] / 2));
        raiseAtomically(bands[band].reachBits, glm::floatBitsToInt(reach * share));
        if (leaf.trimmed) raiseAtomically(bands[band].trimmed, 1);
      }
      range.count[axis] = band - range.first[axis];
    }
    raiseAtomically(ranges[leaf.placement].scaleBits, glm::floatBitsToInt(static_cast<float>(leaf.pixelsPerUnit)));
    leafBands[index] = range;
    const int tiles = range.count.x * range.count.y;
    return leaf.trimmed ? ClassCounts{0, tiles} : ClassCounts{tiles, 0};
  }
};

}  // namespace trimlab
