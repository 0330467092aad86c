#pragma once

#include <memory>
#include <vector>

#include "cuda/device_span.hpp"

namespace trimlab {

/// Thrust's stream and allocator for a GPU.
struct GpuQueue;

/// One kernel with its arguments, compiled for each kind of processor.
struct Launch {
  using HostRange = void (*)(const void* kernel, int first, int last);

  const char* label;
  Extent extent;
  const void* kernel;
  std::size_t kernelBytes;
  HostRange onHost;
  HostRange onHostWithAvx2;
  /// Null in a build without CUDA.
  void (*onGpu)(GpuQueue& queue, const Launch& launch);
};

/// Runs kernels in the order given, and owns the memory that they use.
class Processor {
 public:
  Processor() = default;
  virtual ~Processor() = default;
  Processor(const Processor&) = delete;
  Processor& operator=(const Processor&) = delete;

  /// Aligned for any kernel's data. Throws an Error if there is not enough.
  virtual std::shared_ptr<std::byte> allocate(std::size_t bytes) = 0;
  virtual void upload(void* target, const void* source, std::size_t bytes) = 0;
  /// Waits for the kernels before it.
  virtual void download(void* target, const void* source, std::size_t bytes) = 0;

  virtual void launch(const Launch& launch) = 0;
  /// Replaces each count with the sum of those before it, and writes the total after the last.
  virtual void prefixSum(DeviceSpan<int> counts, const Extent& extent) = 0;
  virtual void prefixSum(DeviceSpan<glm::ivec4> counts, const Extent& extent) = 0;
  virtual void sort(DeviceSpan<std::uint64_t> keys, const Extent& extent) = 0;

  /// Notes when the kernels so far finish, if this processor has a clock of its own.
  virtual void markTime() {}
  /// The milliseconds from each mark to the next. The marks are then dropped.
  virtual std::vector<double> takeIntervals() { return {}; }
};

/// TBB's threads, with AVX2 if this CPU has it.
std::unique_ptr<Processor> makeCpuProcessor();
bool cpuHasAvx2();

/// Defined in `cuda/gpu/launch.cuh`, and instantiated for each kernel in a file that nvcc compiles.
template <class Kernel>
void launchOnGpu(GpuQueue& queue, const Launch& launch);

template <class Kernel>
void runOnHost(const void* kernel, int first, int last) {
  const Kernel local = *static_cast<const Kernel*>(kernel);
  for (int index = first; index < last; ++index) local(index);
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

/// Calls `kernel(index)` for each index in the extent, in any order and at once.
template <class Kernel>
void parallelFor(Processor& processor, const char* label, const Extent& extent, const Kernel& kernel) {
  if (extent.capacity == 0) return;
  Launch launch{label, extent, &kernel, sizeof(Kernel), runOnHost<Kernel>, runOnHostWithAvx2<Kernel>, nullptr};
#ifdef TRIMLAB_HAS_CUDA
  launch.onGpu = launchOnGpu<Kernel>;
#endif
  processor.launch(launch);
}

}  // namespace trimlab
