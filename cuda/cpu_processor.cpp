#include <fmt/core.h>
#include <sys/mman.h>
#include <tbb/parallel_sort.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>
#include <thrust/system/tbb/execution_policy.h>

#include <cstring>
#include <utility>

#include "core/error.hpp"
#include "cuda/processor.hpp"

namespace trimlab {
namespace {

template <class Count>
void prefixSumOnCpu(Count* counts, int size) {
  // A parallel scan reads everything twice, which pays only for long arrays.
  constexpr int worthThreads = 1 << 19;
  counts[size] = Count(0);
  if (size < worthThreads) {
    Count sum(0);
    for (int i = 0; i <= size; ++i) sum = AddCounts()(sum, std::exchange(counts[i], sum));
  } else {
    thrust::exclusive_scan(thrust::tbb::par, counts, counts + size + 1, counts, Count(0), AddCounts());
  }
}

class CpuProcessor final : public Processor {
 public:
  std::shared_ptr<std::byte> allocate(std::size_t bytes) override {
    // Kernels jump about in a large scene, and with small pages most jumps would miss the TLB.
    constexpr std::size_t hugePage = 1 << 21;
    const bool isLarge = bytes >= hugePage;
    auto* memory =
        static_cast<std::byte*>(isLarge ? std::aligned_alloc(hugePage, (bytes + hugePage - 1) / hugePage * hugePage)
                                        : std::malloc(std::max<std::size_t>(bytes, 1)));
    if (memory == nullptr) throw Error(fmt::format("out of memory: {} bytes were needed", bytes));
    if (isLarge) madvise(memory, bytes, MADV_HUGEPAGE);
    return {memory, std::free};
  }
  void upload(void* target, const void* source, std::size_t bytes) override { std::memcpy(target, source, bytes); }
  void download(void* target, const void* source, std::size_t bytes) override { std::memcpy(target, source, bytes); }

  void launch(const Launch& launch) override {
    // Each of Thrust's items is a run of the kernel's, so that the inner loop is compiled with the kernel.
    constexpr int mostRuns = 256;
    const std::int64_t count = launch.extent.get();
    const int runs = static_cast<int>(std::min<std::int64_t>(count, mostRuns));
    const Launch::HostRange range = avx2_ ? launch.onHostWithAvx2 : launch.onHost;
    const auto run = [&](int index) {
      range(launch.kernel, static_cast<int>(count * index / runs), static_cast<int>(count * (index + 1) / runs));
    };
    if (runs == 1) run(0);
    if (runs > 1) thrust::for_each_n(thrust::tbb::par, thrust::counting_iterator<int>(0), runs, run);
  }

  void prefixSum(DeviceSpan<int> counts, const Extent& extent) override { prefixSumOnCpu(counts.data, extent.get()); }
  void prefixSum(DeviceSpan<glm::ivec4> counts, const Extent& extent) override {
    prefixSumOnCpu(counts.data, extent.get());
  }
  // Thrust's sort on TBB allocates; this one works in place.
  void sort(DeviceSpan<std::uint64_t> keys, const Extent& extent) override {
    tbb::parallel_sort(keys.data, keys.data + extent.get());
  }

 private:
  bool avx2_ = cpuHasAvx2();
};

}  // namespace

bool cpuHasAvx2() {
#ifdef __x86_64__
  return static_cast<bool>(__builtin_cpu_supports("avx2"));
#else
  return false;
#endif
}

std::unique_ptr<Processor> makeCpuProcessor() { return std::make_unique<CpuProcessor>(); }

}  // namespace trimlab
