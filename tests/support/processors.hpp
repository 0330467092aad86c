#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <thread>
#include <utility>

#include "cuda/cuda_api.hpp"

namespace trimlab {

/// Runs a kernel's items one by one in shuffled order, dealt out to plain threads, and counts what it is asked for.
/// New memory is filled with rubbish.
template <class Base = Processor>
class ShuffledProcessor : public Base {
 public:
  explicit ShuffledProcessor(int threads = 1) : threads_(threads) {}

  std::shared_ptr<std::byte> allocate(std::size_t bytes) override {
    ++allocations;
    std::shared_ptr<std::byte> memory = cpu_->allocate(bytes);
    std::fill_n(memory.get(), bytes, std::byte{0x5B});
    return memory;
  }
  void upload(void* target, const void* source, std::size_t bytes) override { cpu_->upload(target, source, bytes); }
  void download(void* target, const void* source, std::size_t bytes) override {
    ++downloads;
    cpu_->download(target, source, bytes);
  }

  void launch(const Launch& launch) override {
    ++launches;
    std::vector<int> order(launch.extent.get());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), engine_);
    const auto work = [&](int first) {
      for (int i = first; i < sizeOf(order); i += threads_) launch.onHost(launch.kernel, order[i], order[i] + 1);
    };
    std::vector<std::jthread> workers;
    for (int thread = 1; thread < threads_; ++thread) workers.emplace_back(work, thread);
    work(0);
  }
  void prefixSum(DeviceSpan<int> counts, const Extent& extent) override { scan(counts, extent); }
  void prefixSum(DeviceSpan<glm::ivec4> counts, const Extent& extent) override { scan(counts, extent); }
  void sort(DeviceSpan<std::uint64_t> keys, const Extent& extent) override {
    std::sort(keys.data, keys.data + extent.get());
  }

  int allocations = 0;
  int downloads = 0;
  int launches = 0;

 private:
  /// Over the whole capacity, as on a GPU.
  template <class Count>
  static void scan(DeviceSpan<Count> counts, const Extent& extent) {
    for (int i = extent.get(); i <= extent.capacity; ++i) counts[i] = Count(0);
    Count sum(0);
    for (int i = 0; i <= extent.capacity; ++i) sum = AddCounts()(sum, std::exchange(counts[i], sum));
  }

  int threads_;
  std::mt19937 engine_{7};
  std::unique_ptr<Processor> cpu_ = makeCpuProcessor();
};

}  // namespace trimlab
