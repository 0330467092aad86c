// The lanes of `lanes.hpp`, as Highway's vectors. `one_lane.hpp` says what each function does.
#pragma once

#define HWY_COMPILE_ONLY_STATIC
#include <hwy/highway.h>

#include "cuda/portable/glsl.hpp"

#define TRIMLAB_BEGIN_LANES \
  HWY_BEFORE_NAMESPACE();   \
  namespace trimlab::raster::HWY_NAMESPACE {
#define TRIMLAB_END_LANES \
  }                       \
  HWY_AFTER_NAMESPACE();

TRIMLAB_BEGIN_LANES

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::ScalableTag<float>;
using IntTag = hn::ScalableTag<int>;

constexpr int widthBits = 2, heightBits = std::countr_zero(hn::MaxLanes(FloatTag())) - widthBits;

// A single number turns into these by itself, so that formulas read as they do for one lane.
struct Floats {
  hn::Vec<FloatTag> lanes;

  Floats() = default;
  HWY_INLINE Floats(hn::Vec<FloatTag> vector) : lanes(vector) {}
  HWY_INLINE Floats(float value) : lanes(hn::Set(FloatTag(), value)) {}
};

struct Ints {
  hn::Vec<IntTag> lanes;

  HWY_INLINE Ints(hn::Vec<IntTag> vector) : lanes(vector) {}
  HWY_INLINE Ints(int value) : lanes(hn::Set(IntTag(), value)) {}
};

using Flags = hn::Mask<IntTag>;

HWY_INLINE Floats operator+(Floats a, Floats b) { return hn::Add(a.lanes, b.lanes); }
HWY_INLINE Floats operator-(Floats a, Floats b) { return hn::Sub(a.lanes, b.lanes); }
HWY_INLINE Floats operator*(Floats a, Floats b) { return hn::Mul(a.lanes, b.lanes); }
HWY_INLINE Floats operator/(Floats a, Floats b) { return hn::Div(a.lanes, b.lanes); }
HWY_INLINE Flags operator>(Floats a, Floats b) { return hn::RebindMask(IntTag(), hn::Gt(a.lanes, b.lanes)); }
HWY_INLINE Flags operator==(Floats a, Floats b) { return hn::RebindMask(IntTag(), hn::Eq(a.lanes, b.lanes)); }
HWY_INLINE Floats min(Floats a, Floats b) { return hn::Min(a.lanes, b.lanes); }
HWY_INLINE Floats max(Floats a, Floats b) { return hn::Max(a.lanes, b.lanes); }
HWY_INLINE Floats abs(Floats values) { return hn::Abs(values.lanes); }
HWY_INLINE Floats sqrt(Floats values) { return hn::Sqrt(values.lanes); }

HWY_INLINE Ints operator+(Ints a, Ints b) { return hn::Add(a.lanes, b.lanes); }
HWY_INLINE Ints operator*(Ints a, Ints b) { return hn::Mul(a.lanes, b.lanes); }
HWY_INLINE Ints operator|(Ints a, Ints b) { return hn::Or(a.lanes, b.lanes); }
HWY_INLINE Ints operator&(Ints a, Ints b) { return hn::And(a.lanes, b.lanes); }
HWY_INLINE Flags operator>(Ints a, Ints b) { return hn::Gt(a.lanes, b.lanes); }
HWY_INLINE Flags operator==(Ints a, Ints b) { return hn::Eq(a.lanes, b.lanes); }
template <int Bits>
HWY_INLINE Ints shiftedLeft(Ints values) {
  return hn::ShiftLeft<Bits>(values.lanes);
}
template <int Bits>
HWY_INLINE Ints shiftedRight(Ints values) {
  return hn::ShiftRight<Bits>(values.lanes);
}
HWY_INLINE Floats toFloats(Ints values) { return hn::ConvertTo(FloatTag(), values.lanes); }
HWY_INLINE Ints toInts(Floats values) { return hn::ConvertTo(IntTag(), values.lanes); }

HWY_INLINE Ints laneNumbers() { return hn::Iota(IntTag(), 0); }
HWY_INLINE Floats load(const float* source) { return hn::LoadU(FloatTag(), source); }
HWY_INLINE Ints load(const int* source) { return hn::LoadU(IntTag(), source); }
HWY_INLINE void store(Floats values, float* target) { hn::StoreU(values.lanes, FloatTag(), target); }
HWY_INLINE void store(Ints values, int* target) { hn::StoreU(values.lanes, IntTag(), target); }

template <class Tag, class T>
HWY_INLINE void storeHalves(Tag tag, hn::Vec<Tag> values, T* target, int stride) {
  constexpr int rows = hn::MaxLanes(Tag()) >> widthBits;
  if constexpr (rows == 1) {
    hn::StoreU(values, tag, target);
  } else {
    const hn::Half<Tag> half;
    storeHalves(half, hn::LowerHalf(half, values), target, stride);
    storeHalves(half, hn::UpperHalf(half, values), target + rows / 2 * stride, stride);
  }
}
HWY_INLINE void storeRows(Floats values, float* target, int stride) {
  storeHalves(FloatTag(), values.lanes, target, stride);
}
HWY_INLINE void storeRows(Ints values, int* target, int stride) { storeHalves(IntTag(), values.lanes, target, stride); }
HWY_INLINE void storeChosen(Ints values, Flags chosen, int* target) {
  store(hn::Compress(values.lanes, chosen), target);
}
HWY_INLINE void storeChosen(Floats values, Flags chosen, float* target) {
  store(hn::Compress(values.lanes, hn::RebindMask(FloatTag(), chosen)), target);
}

HWY_INLINE Ints select(Flags flags, Ints ifSet, Ints otherwise) {
  return hn::IfThenElse(flags, ifSet.lanes, otherwise.lanes);
}
HWY_INLINE Floats select(Flags flags, Floats ifSet, Floats otherwise) {
  return hn::IfThenElse(hn::RebindMask(FloatTag(), flags), ifSet.lanes, otherwise.lanes);
}
HWY_INLINE Flags noLanes() { return hn::FirstN(IntTag(), 0); }
HWY_INLINE Flags both(Flags a, Flags b) { return hn::And(a, b); }
HWY_INLINE Flags either(Flags a, Flags b) { return hn::Or(a, b); }
HWY_INLINE Flags without(Flags flags, Flags dropped) { return hn::AndNot(dropped, flags); }
HWY_INLINE bool any(Flags flags) { return !hn::AllFalse(IntTag(), flags); }
HWY_INLINE int countOf(Flags flags) { return static_cast<int>(hn::CountTrue(IntTag(), flags)); }
HWY_INLINE int firstOf(Flags flags) { return static_cast<int>(hn::FindKnownFirstTrue(IntTag(), flags)); }

HWY_INLINE Flags bitsAt(const std::uint64_t* words, Ints bits) {
  const Ints halves = hn::GatherIndex(IntTag(), reinterpret_cast<const int*>(words), shiftedRight<5>(bits).lanes);
  return hn::TestBit(halves.lanes, hn::Shl(Ints(1).lanes, (bits & 31).lanes));
}

TRIMLAB_END_LANES
