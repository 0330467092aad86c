// The lanes of `lanes.hpp`, as plain numbers.
#pragma once

#include "cuda/portable/glsl.hpp"

#define TRIMLAB_BEGIN_LANES namespace trimlab::raster::one_lane {
#define TRIMLAB_END_LANES }

TRIMLAB_BEGIN_LANES

/// A vector is a rectangle of pixels, whose sides are these powers of two.
constexpr int widthBits = 0, heightBits = 0;

using Floats = float;
using Ints = int;
using Flags = bool;
using glm::abs, glm::sqrt;

/// Each lane's own number.
TRIMLAB_FN Ints laneNumbers() { return 0; }
template <class T>
TRIMLAB_FN T load(const T* source) {
  return *source;
}
template <class T>
TRIMLAB_FN void store(T values, T* target) {
  *target = values;
}
/// Into an image whose rows are `stride` apart.
template <class T>
TRIMLAB_FN void storeRows(T values, T* target, int /*stride*/) {
  *target = values;
}
/// Stores the chosen lanes side by side, and may write a whole vector.
template <class T>
TRIMLAB_FN void storeChosen(T values, Flags /*chosen*/, T* target) {
  *target = values;
}

// With a NaN, both give the second.
TRIMLAB_FN Floats min(Floats a, Floats b) { return a < b ? a : b; }
TRIMLAB_FN Floats max(Floats a, Floats b) { return a > b ? a : b; }
TRIMLAB_FN Floats toFloats(Ints values) { return static_cast<float>(values); }
/// Towards zero. The values are within an int's range.
TRIMLAB_FN Ints toInts(Floats values) { return static_cast<int>(values); }
template <int Bits>
TRIMLAB_FN Ints shiftedLeft(Ints values) {
  return values << Bits;
}
template <int Bits>
TRIMLAB_FN Ints shiftedRight(Ints values) {
  return values >> Bits;
}

template <class T>
TRIMLAB_FN T select(Flags flags, T ifSet, T otherwise) {
  return flags ? ifSet : otherwise;
}
TRIMLAB_FN Flags noLanes() { return false; }
TRIMLAB_FN Flags both(Flags a, Flags b) { return a && b; }
TRIMLAB_FN Flags either(Flags a, Flags b) { return a || b; }
TRIMLAB_FN Flags without(Flags flags, Flags dropped) { return flags && !dropped; }
TRIMLAB_FN bool any(Flags flags) { return flags; }
TRIMLAB_FN int countOf(Flags flags) { return flags ? 1 : 0; }
/// The lowest lane that is set. There is one.
TRIMLAB_FN int firstOf(Flags /*flags*/) { return 0; }
/// Whether those bits of an array are set.
TRIMLAB_FN Flags bitsAt(const std::uint64_t* words, Ints bits) { return (words[bits >> 6] >> (bits & 63) & 1) != 0; }

TRIMLAB_END_LANES
