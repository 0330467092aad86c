// What a kernel is made of: spans of device memory, counts that live there, and atomics.
#pragma once

#include <array>
#include <atomic>
#include <cassert>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <glm/glm.hpp>

#include "core/support/portable.hpp"

namespace trimlab {

/// Memory of the processor that runs the kernels. The host must not read it.
template <class T>
struct DeviceSpan {
  T* data = nullptr;
  int size = 0;

  TRIMLAB_HOST_DEVICE T& operator[](int index) const {
    assert(index >= 0 && index < size);
    return data[index];
  }
  TRIMLAB_HOST_DEVICE DeviceSpan from(int first) const { return {data + first, size - first}; }
  template <std::same_as<const T> Constant>
  TRIMLAB_HOST_DEVICE operator DeviceSpan<Constant>() const {
    return {data, size};
  }
};

/// A number of items that an earlier kernel may have worked out, so that the host knows only a bound on it.
struct Extent {
  int capacity = 0;
  /// The count lies in device memory. If this is null, there are `capacity` items.
  const int* count = nullptr;
  /// The number of overflows lies in device memory too, or this is null. After one, every later step has no items.
  const int* overflows = nullptr;

  TRIMLAB_HOST_DEVICE int get() const {
    if (overflows != nullptr && *overflows != 0) return 0;
    return count != nullptr ? *count : capacity;
  }
};

/// Sums of counts stop here and do not wrap.
constexpr int countCeiling = (1 << 30) - 1;

/// Adds two counts: two ints, or each field of two structs that hold nothing but ints.
struct AddCounts {
  template <class Count>
  TRIMLAB_HOST_DEVICE Count operator()(const Count& a, const Count& b) const {
    constexpr int fields = sizeof(Count) / sizeof(int);  // NOLINT(bugprone-sizeof-expression)
    std::array<int, fields> sums, others;
    std::memcpy(sums.data(), &a, sizeof(Count));
    std::memcpy(others.data(), &b, sizeof(Count));
    for (int i = 0; i < fields; ++i) sums[i] = sums[i] + others[i] < countCeiling ? sums[i] + others[i] : countCeiling;
    Count sum;
    std::memcpy(&sum, sums.data(), sizeof(Count));
    return sum;
  }
};

/// How many groups of `size` it takes to hold `count` items.
TRIMLAB_HOST_DEVICE inline int groupsFor(int count, int size) { return (count + size - 1) / size; }

/// The least whole number that is not below `value`, within [1, most]. A NaN gives 1.
template <std::floating_point Real>
TRIMLAB_HOST_DEVICE int stepsFor(Real value, int most) {
  if (!(value > 1)) return 1;
  return value < static_cast<Real>(most) ? static_cast<int>(glm::ceil(value)) : most;
}

/// As `partitionPoint`. A CPU thread takes items in order, so it searches outwards from its last answer.
template <class Predicate>
TRIMLAB_HOST_DEVICE int partitionPointNearLast(int first, int last, const Predicate& isBefore) {
#ifdef __CUDA_ARCH__
  return partitionPoint(first, last, isBefore);
#else
  static thread_local int answer = 0;
  int low = glm::max(glm::min(answer, last), first), high = low;
  for (int stride = 1; low > first && !isBefore(low - 1); stride *= 2)
    high = low - 1, low = glm::max(low - stride, first);
  for (int stride = 1; high < last && isBefore(high); stride *= 2) low = high + 1, high = glm::min(high + stride, last);
  return answer = partitionPoint(low, high, isBefore);
#endif
}

/// The last of `owners` items whose first index, given by `firstOf`, is at most `index`.
template <class FirstOf>
TRIMLAB_HOST_DEVICE int ownerOf(int index, int owners, const FirstOf& firstOf) {
  return partitionPointNearLast(1, owners, [&](int owner) { return firstOf(owner) <= index; }) - 1;
}

/// Asks the CPU for the start of a range that a later item reads. A GPU hides that wait behind its other threads.
TRIMLAB_HOST_DEVICE inline void prefetch([[maybe_unused]] const void* from, [[maybe_unused]] const void* to) {
#ifndef __CUDA_ARCH__
  constexpr std::ptrdiff_t line = 64, mostBytes = 2048;
  const auto* first = static_cast<const std::byte*>(from);
  const std::ptrdiff_t bytes = std::min(static_cast<const std::byte*>(to) - first, mostBytes);
  for (std::ptrdiff_t offset = 0; offset < bytes + line; offset += line) __builtin_prefetch(first + offset);
  // Without this, GCC takes the function to have no effect and drops it.
  asm volatile("");
#endif
}

/// Returns the value before.
TRIMLAB_HOST_DEVICE inline int addAtomically(int& target, int amount) {
#ifdef __CUDA_ARCH__
  return atomicAdd(&target, amount);
#else
  return std::atomic_ref(target).fetch_add(amount, std::memory_order_relaxed);
#endif
}

/// Returns the value before.
TRIMLAB_HOST_DEVICE inline int exchangeAtomically(int& target, int value) {
#ifdef __CUDA_ARCH__
  return atomicExch(&target, value);
#else
  return std::atomic_ref(target).exchange(value, std::memory_order_relaxed);
#endif
}

TRIMLAB_HOST_DEVICE inline void toggleAtomically(std::uint32_t& target, std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  atomicXor(&target, bits);
#else
  std::atomic_ref(target).fetch_xor(bits, std::memory_order_relaxed);
#endif
}

TRIMLAB_HOST_DEVICE inline void clearAtomically(std::uint32_t& target, std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  atomicAnd(&target, ~bits);
#else
  std::atomic_ref(target).fetch_and(~bits, std::memory_order_relaxed);
#endif
}

/// A value that other items may be changing. It can be out of date.
TRIMLAB_HOST_DEVICE inline int peekAt(int& target) {
#ifdef __CUDA_ARCH__
  return target;
#else
  return std::atomic_ref(target).load(std::memory_order_relaxed);
#endif
}

TRIMLAB_HOST_DEVICE inline void raiseAtomically(int& target, int least) {
#ifdef __CUDA_ARCH__
  atomicMax(&target, least);
#else
  const std::atomic_ref shared(target);
  for (int seen = shared.load(std::memory_order_relaxed); seen < least;) {
    if (shared.compare_exchange_weak(seen, least, std::memory_order_relaxed)) break;
  }
#endif
}

}  // namespace trimlab
