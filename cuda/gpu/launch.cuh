// Launching through Thrust on a GPU, with no allocation and no waiting.
#pragma once

#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system/cuda/execution_policy.h>

#include <vector>

#include "cuda/processor.hpp"

namespace trimlab {

/// Lends Thrust its temporary storage. All work is on one stream, so a block can be lent again at once.
class CachingAllocator {
 public:
  using value_type = char;

  explicit CachingAllocator(Processor& processor) : processor_(processor) {}
  char* allocate(std::ptrdiff_t bytes);
  void deallocate(char* memory, std::size_t bytes);

 private:
  struct Block {
    std::shared_ptr<std::byte> memory;
    std::ptrdiff_t bytes = 0;
    bool lent = false;
  };

  Processor& processor_;
  std::vector<Block> blocks_;
};

struct GpuQueue {
  CachingAllocator allocator;
  cudaStream_t stream = nullptr;

  auto policy() { return thrust::cuda::par_nosync(allocator).on(stream); }
};

/// The host knows only the capacity, so the threads past the count return at once.
template <class Kernel>
struct WithinExtent {
  Kernel kernel;
  Extent extent;

  __device__ void operator()(int index) const {
    if (index < extent.get()) kernel(index);
  }
};

template <class Kernel>
void launchOnGpu(GpuQueue& queue, const Launch& launch) {
  thrust::for_each_n(queue.policy(), thrust::counting_iterator<int>(0), launch.extent.capacity,
                     WithinExtent<Kernel>{*static_cast<const Kernel*>(launch.kernel), launch.extent});
}

}  // namespace trimlab

/// Compiles a kernel for the GPU. One that is launched without this line fails to link.
#define TRIMLAB_GPU_KERNEL(...) template void trimlab::launchOnGpu<trimlab::__VA_ARGS__>(GpuQueue&, const Launch&)
