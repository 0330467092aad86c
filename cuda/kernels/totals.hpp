#pragma once

#include <array>
#include "cuda/device_span.hpp"

namespace trimlab {

/// A count in device memory that a kernel sets, with room for at most `capacity` items.
struct TallySlot {
  int* count;
  int* overflows;
  int capacity;

  TRIMLAB_HOST_DEVICE void set(int value) const {
    *count = value;
    if (value > capacity) ++*overflows;
  }
};

/// Sets a tally to `factor` times the total of a prefix sum. Runs as one item.
struct RecordTotal {
  DeviceSpan<const int> offsets;
  Extent over;
  int factor;
  TallySlot tally;

  TRIMLAB_HOST_DEVICE void operator()(int /*index*/) const {
    const int total = offsets[over.get()];
    tally.set(total < countCeiling / factor ? total * factor : countCeiling);
  }
};

/// The same for the first lanes of a sum of four.
template <int Lanes>
struct RecordTotals {
  DeviceSpan<const glm::ivec4> offsets;
  Extent over;
  std::array<TallySlot, Lanes> tallies;

  TRIMLAB_HOST_DEVICE void operator()(int /*index*/) const {
    for (int lane = 0; lane < Lanes; ++lane) tallies[lane].set(offsets[over.get()][lane]);
  }
};

struct ClearCounts {
  DeviceSpan<int> counts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const { counts[index] = 0; }
};

/// Keeps the items that were marked with 1 before a prefix sum.
template <class Item>
struct KeepMarked {
  DeviceSpan<const Item> items;
  DeviceSpan<const int> offsets;
  DeviceSpan<Item> kept;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    if (offsets[index + 1] > offsets[index]) kept[offsets[index]] = items[index];
  }
};

}  // namespace trimlab
