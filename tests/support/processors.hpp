#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <set>
#include <string>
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
  std::shared_ptr<std::byte> allocatePinned(std::size_t bytes) override { return allocate(bytes); }
  void clear(void* target, std::size_t bytes) override { cpu_->clear(target, bytes); }
  void upload(void* target, const void* source, std::size_t bytes) override { cpu_->upload(target, source, bytes); }
  void download(void* target, const void* source, std::size_t bytes) override {
    ++downloads;
    isDownloading_ = true;
    cpu_->download(target, source, bytes);
  }
  void wait() override { waits += std::exchange(isDownloading_, false) ? 1 : 0; }
  /// Unlike both the CPU's and the GPU's.
  int spanLength() const override { return 3; }

  void launch(const Launch& launch) override {
    ++launches;
    labels.insert(launch.label);
    std::vector<int> order(launch.extent.get());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), engine_);
    const auto work = [&](int first) {
      for (int i = first; i < sizeOf(order); i += threads_) launch.onHost(launch.kernel, order[i], order[i] + 1);
    };
    std::vector<std::jthread> workers;
    for (int thread = 1; thread < threads_; ++thread) workers.emplace_back(work, thread);
    work(0);
    workers.clear();
    if (launch.sumOnHost != nullptr) launch.sumOnHost(launch.kernel, sizeOf(order));
  }

  int allocations = 0;
  int downloads = 0;
  /// Those that had a download to wait for.
  int waits = 0;
  int launches = 0;
  std::set<std::string> labels;

 private:
  int threads_;
  bool isDownloading_ = false;
  std::mt19937 engine_{7};
  std::unique_ptr<Processor> cpu_ = makeCpuProcessor();
};

}  // namespace trimlab
