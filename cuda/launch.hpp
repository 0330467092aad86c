// A kernel is a struct that is called with the index of an item. A launch is a kernel with its type taken away, so that
// any processor can be given it.
#pragma once

#include <type_traits>
#include <utility>

#include "core/nurbs/basis.hpp"
#include "core/support/parallel.hpp"
#include "cuda/device_span.hpp"

namespace trimlab {

/// A kernel that returns a count for each item, with a prefix sum in the same launch. Each offset is the sum of the
/// counts before its item. The total follows the last offset, and is also given to `totals.set`.
template <class CountItem, class Totals>
struct Summing {
  using Count = std::invoke_result_t<CountItem, int>;

  CountItem countItem;
  DeviceSpan<Count> offsets;
  Totals totals;
};

/// A kernel whose stack holds basis functions says so with this member; see `highestLowDegree`.
template <class Kernel>
constexpr bool evaluatesSplines = requires { Kernel::evaluatesSplines; };
template <class CountItem, class Totals>
constexpr bool evaluatesSplines<Summing<CountItem, Totals>> = evaluatesSplines<CountItem>;

struct Launch {
  using HostRange = void (*)(const void* kernel, int first, int last);

  const char* label;
  Extent extent;
  const void* kernel;
  std::size_t kernelBytes;
  HostRange onHost;
  HostRange onHostWithAvx2;
  /// Sums the counts that a `Summing` kernel's items left in place of the offsets. It is null for other kernels.
  void (*sumOnHost)(const void* kernel, int count) = nullptr;
  /// The function for `cudaLaunchKernel`, or null in a build without CUDA. `cuda/gpu/launch.cuh` has its arguments.
  const void* onGpu = nullptr;
};

/// Defined in `cuda/gpu/launch.cuh`, and instantiated for each kernel in a file that nvcc compiles.
template <class Kernel, int DegreeRoom>
const void* gpuFunction();

/// How the host runs a kernel.
template <class Kernel>
struct OnHost {
  static void run(const Kernel& kernel, int index) { kernel(index); }
  static constexpr void (*sum)(const void*, int) = nullptr;
};

template <class CountItem, class Totals>
struct OnHost<Summing<CountItem, Totals>> {
  using Kernel = Summing<CountItem, Totals>;

  static void run(const Kernel& kernel, int index) { kernel.offsets[index] = kernel.countItem(index); }
  /// Many counts are summed in parts, on all threads. That reads each twice, which for a few would not pay.
  static void sum(const void* erased, int count) {
    using Count = typename Kernel::Count;
    constexpr int fewestInPart = 1 << 15, mostParts = 64;
    const Kernel& kernel = *static_cast<const Kernel*>(erased);
    const auto offsets = kernel.offsets;
    const int parts = std::clamp(count / fewestInPart, 1, mostParts), length = groupsFor(count, parts);
    std::array<Count, mostParts> starts{};
    const auto sumPart = [&](int part) {
      Count total{};
      for (int index = part * length; index < (part + 1) * length; ++index) total = AddCounts()(total, offsets[index]);
      starts[part + 1] = total;
    };
    const auto placePart = [&](int part) {
      Count total = starts[part];
      for (int index = part * length, past = std::min(index + length, count); index < past; ++index)
        total = AddCounts()(total, std::exchange(offsets[index], total));
      if (part == parts - 1) offsets[count] = total;
    };
    if (parts > 1) forEachInParallel(parts - 1, sumPart);
    for (int part = 1; part < parts; ++part) starts[part] = AddCounts()(starts[part - 1], starts[part]);
    forEachInParallel(parts, std::cref(placePart));
    kernel.totals.set(offsets[count]);
  }
};

template <class Kernel>
void runOnHost(const void* kernel, int first, int last) {
  const Kernel local = *static_cast<const Kernel*>(kernel);
  for (int index = first; index < last; ++index) OnHost<Kernel>::run(local, index);
}

#ifdef __x86_64__
#define TRIMLAB_AVX2 __attribute__((target("avx2"), flatten))
#else
#define TRIMLAB_AVX2
#endif

template <class Kernel>
TRIMLAB_AVX2 void runOnHostWithAvx2(const void* kernel, int first, int last) {
  runOnHost<Kernel>(kernel, first, last);
}

/// It refers to the kernel. No surface or curve that the kernel evaluates has a degree above `highestDegree`.
template <class Kernel>
Launch launchOf(const char* label, const Extent& extent, const Kernel& kernel,
                [[maybe_unused]] int highestDegree = maxDegree) {
  Launch launch{
      label, extent, &kernel, sizeof(Kernel), runOnHost<Kernel>, runOnHostWithAvx2<Kernel>, OnHost<Kernel>::sum};
#ifdef TRIMLAB_HAS_CUDA
  launch.onGpu = gpuFunction<Kernel, maxDegree>();
  if constexpr (evaluatesSplines<Kernel>) {
    if (highestDegree <= highestLowDegree) launch.onGpu = gpuFunction<Kernel, highestLowDegree>();
  }
#endif
  return launch;
}

}  // namespace trimlab
