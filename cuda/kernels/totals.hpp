#pragma once

#include "cuda/launch.hpp"

namespace trimlab {

/// A count in device memory that a kernel sets, with room for at most `capacity` items.
struct CounterSlot {
  int* count;
  int* overflows;
  int capacity;

  TRIMLAB_HOST_DEVICE void set(int value) const {
    *count = value;
    if (value > capacity) ++*overflows;
  }
};

/// Takes the total of a sum, where nothing needs it.
struct NoTotal {
  TRIMLAB_HOST_DEVICE void set(int /*total*/) const {}
};

/// The counts that an earlier kernel left, for a prefix sum.
struct ReadCounts {
  DeviceSpan<const int> counts;

  TRIMLAB_HOST_DEVICE int operator()(int index) const { return counts[index]; }
};

struct ClearCounts {
  DeviceSpan<int> counts;

  TRIMLAB_HOST_DEVICE void operator()(int index) const { counts[index] = 0; }
};

}  // namespace trimlab
