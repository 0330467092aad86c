#include "core/support/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace trimlab {
namespace {

bool plainThreads = false;

}  // namespace

void usePlainThreads() { plainThreads = true; }

void forEachInParallel(int count, const std::function<void(int)>& body) {
  if (!plainThreads) return tbb::parallel_for(0, count, body);
  std::atomic<int> next = 0;
  const auto work = [&] {
    for (int index = next++; index < count; index = next++) body(index);
  };
  std::vector<std::future<void>> helpers;
  for (int i = 1; i < std::min<int>(count, std::thread::hardware_concurrency()); ++i)
    helpers.push_back(std::async(work));
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

struct ThreadLimit::Control : tbb::global_control {
  explicit Control(int threads) : tbb::global_control(max_allowed_parallelism, threads) {}
};

ThreadLimit::ThreadLimit(int threads) : control_(threads > 0 ? std::make_unique<Control>(threads) : nullptr) {}
ThreadLimit::~ThreadLimit() = default;

}  // namespace trimlab
