#include <fmt/core.h>
#include <sys/mman.h>

#include <cstring>

#include "core/support/error.hpp"
#include "core/support/parallel.hpp"
#include "cuda/processor.hpp"

namespace trimlab {
namespace {

class CpuProcessor final : public Processor {
 public:
  std::shared_ptr<std::byte> allocate(std::size_t bytes) override {
    // Kernels jump about in a large scene, and with small pages most jumps would miss the TLB.
    constexpr std::size_t hugePage = 1 << 21;
    // The last page that is touched is half wasted, which only a large array makes up for.
    const bool isLarge = bytes >= 8 * hugePage;
    auto* memory =
        static_cast<std::byte*>(isLarge ? std::aligned_alloc(hugePage, (bytes + hugePage - 1) / hugePage * hugePage)
                                        : std::malloc(std::max<std::size_t>(bytes, 1)));
    if (memory == nullptr) throw Error(fmt::format("out of memory: {} bytes were needed", bytes));
    if (isLarge) madvise(memory, bytes, MADV_HUGEPAGE);
    return {memory, std::free};
  }
  std::shared_ptr<std::byte> allocatePinned(std::size_t bytes) override { return allocate(bytes); }

  void clear(void* target, std::size_t bytes) override { std::memset(target, 0, bytes); }
  void upload(void* target, const void* source, std::size_t bytes) override { std::memcpy(target, source, bytes); }
  void download(void* target, const void* source, std::size_t bytes) override { std::memcpy(target, source, bytes); }

  void launch(const Launch& launch) override {
    // Each parallel item is a run of the kernel's, so that the inner loop is compiled with the kernel.
    constexpr int mostRuns = 256;
    const std::int64_t count = launch.extent.get();
    const int runs = static_cast<int>(std::min<std::int64_t>(count, mostRuns));
    const Launch::HostRange range = avx2_ ? launch.onHostWithAvx2 : launch.onHost;
    const auto run = [&](int index) {
      range(launch.kernel, static_cast<int>(count * index / runs), static_cast<int>(count * (index + 1) / runs));
    };
    forEachInParallel(runs, std::cref(run));
    if (launch.sumOnHost != nullptr) launch.sumOnHost(launch.kernel, static_cast<int>(count));
  }
  void wait() override {}

  bool readsHostMemory() const override { return true; }
  int spanLength() const override { return 128; }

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
