// The `.inc` files of this folder, and the trimming techniques' tests, are compiled both as GLSL and as C++, so that
// the two rasterisers share their arithmetic. This header gives C++ what they need of GLSL.
//
// Such a file has no swizzles, writes `f` after each float, and uses the macros below. One that reads `frame` or a
// buffer is included in a struct that has those as members.
#pragma once

#include <bit>

#include "cuda/device_span.hpp"

#define TRIMLAB_FN TRIMLAB_HOST_DEVICE inline
#define TRIMLAB_CONST static constexpr
#define TRIMLAB_INOUT(Type) Type&  // NOLINT(bugprone-macro-parentheses)
#define TRIMLAB_PRECISE

namespace trimlab::glsl {

using glm::abs, glm::clamp, glm::cross, glm::determinant, glm::dot, glm::floor, glm::fract, glm::inverse, glm::length,
    glm::log2, glm::max;
using glm::ivec2, glm::ivec4, glm::mat2, glm::mat3, glm::mat4, glm::uint, glm::uvec2, glm::uvec3, glm::uvec4;
using glm::min, glm::mix, glm::normalize, glm::radians, glm::sign, glm::smoothstep, glm::sqrt, glm::uintBitsToFloat;
using glm::vec2, glm::vec3, glm::vec4;

TRIMLAB_FN int bitCount(std::uint64_t bits) {
#ifdef __CUDA_ARCH__
  return __popcll(bits);
#else
  return std::popcount(bits);
#endif
}

// Four bytes, as GLSL's `unpackUnorm4x8` and `packUnorm4x8` have them.
TRIMLAB_FN vec4 unpackColour(uint word) {
  return vec4(ivec4(word & 255, word >> 8 & 255, word >> 16 & 255, word >> 24)) * (1.0F / 255);
}

/// A NaN gives 0.
TRIMLAB_FN uint unormByteOf(float value) {
  // It is not negative, so truncating this rounds it, as vectors do.
  const float halfAbove = min(value > 0 ? value : 0, 1.0F) * 255 + 0.5F;
  return static_cast<int>(halfAbove);
}

TRIMLAB_FN uint packColour(const vec4& colour) {
  return unormByteOf(colour.r) | unormByteOf(colour.g) << 8 | unormByteOf(colour.b) << 16 | unormByteOf(colour.a) << 24;
}

/// The libraries of the CPU and of the GPU round differently. This is Abramowitz and Stegun's 4.4.49, good to 2e-8.
TRIMLAB_FN float atan(float y, float x) {
  constexpr float quarterTurn = 1.57079633F;
  const float ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-37F), square = ratio * ratio;
  const float high = ((0.0028662257F * square - 0.0161657367F) * square + 0.0429096138F) * square - 0.0752896400F;
  const float low = (((high * square + 0.1065626393F) * square - 0.1420889944F) * square + 0.1999355085F) * square;
  float angle = ((low - 0.3333314528F) * square + 1) * ratio;
  if (abs(y) > abs(x)) angle = quarterTurn - angle;
  if (x < 0) angle = 2 * quarterTurn - angle;
  return y < 0 ? -angle : angle;
}

// A texture buffer is a span.
using isamplerBuffer = DeviceSpan<const ivec2>;
using usamplerBuffer = DeviceSpan<const uint>;
TRIMLAB_FN uvec4 texelFetch(const usamplerBuffer& buffer, int index) { return {buffer[index], 0, 0, 1}; }
template <int Length, class T>
TRIMLAB_FN glm::vec<Length, T> texelFetch(const DeviceSpan<const glm::vec<Length, T>>& buffer, int index) {
  return buffer[index];
}

/// The masks of `shaders/aa/sample_masks.glsl`, which has no integer of 64 bits.
using SampleMask = std::uint64_t;
constexpr SampleMask noSamples = 0, allSamples = ~noSamples;

TRIMLAB_FN float shareOf(SampleMask mask) { return static_cast<float>(bitCount(mask)) / 64; }

TRIMLAB_FN vec2 leaningOf(SampleMask mask) {
  constexpr SampleMask rightHalf = 0xF0F0F0F0F0F0F0F0, upperHalf = 0xFFFFFFFF00000000;
  return 2.0F * vec2(shareOf(mask & rightHalf), shareOf(mask & upperHalf)) - shareOf(mask);
}

TRIMLAB_FN SampleMask blockOfSamples(const uvec2& first, const uvec2& past) {
  constexpr SampleMask firstColumn = 0x0101010101010101;
  const SampleMask rows = allSamples >> (64 - 8 * (past.y - first.y)) << 8 * first.y;
  return (rows & firstColumn) * ((1U << past.x) - (1U << first.x));
}

using Real = float;
#include "cuda/portable/lighting.inc"

#include "cuda/portable/colours.inc"
#include "cuda/portable/frame_record.inc"
#include "cuda/portable/nodes.inc"
#include "cuda/portable/packing.inc"
static_assert(sizeof(FrameRecord) == 272);

using LookBuffer = DeviceSpan<const uvec4>;
TRIMLAB_FN float fractionOf(float value) { return fract(value); }
#include "cuda/portable/looks.inc"
#include "cuda/portable/paint.inc"

struct FrameFunctions {
  const FrameRecord& frame;
#include "cuda/portable/frame.inc"
};

/// The table of half-planes of `nodes.inc`.
struct HalfPlanes {
  static constexpr int angles = 128, distances = 64;

  DeviceSpan<const SampleMask> masks;

  /// The samples on the inner side of a line, if the pixel's centre is `inside` pixels in from it.
  TRIMLAB_FN SampleMask operator()(int angle, float inside) const {
    return masks[angle * distances + distanceOf(inside)];
  }
};

}  // namespace trimlab::glsl
