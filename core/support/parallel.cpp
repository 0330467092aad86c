#include "core/support/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "core/support/fork_guard.hpp"

namespace trimlab {
namespace {

/// A fork leaves TBB's threads behind, and with them any of its locks that they held just then.
ForkGuard threadPool;

/// At its exit a process detaches TBB's threads, which crashes one that was forked and never had them. An arena that is
/// never destroyed keeps it from trying.
void keepThreadsAtExit() {
  [[maybe_unused]] static const tbb::task_arena* const kept = [] {
    auto* arena = new tbb::task_arena;
    arena->initialize();
    return arena;
  }();
}

}  // namespace

void forEachInParallel(int count, const std::function<void(int)>& body) {
  if (count > 1 && threadPool.tryUse()) {
    keepThreadsAtExit();
    return tbb::parallel_for(0, count, body);
  }
  for (int index = 0; index < count; ++index) body(index);
}

int allowedThreads() {
  if (!threadPool.tryUse()) return 1;
  return static_cast<int>(tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

struct ThreadLimit::Control : tbb::global_control {
  explicit Control(int threads) : tbb::global_control(max_allowed_parallelism, threads) {}
};

ThreadLimit::ThreadLimit(int threads)
    : control_(threads > 0 && threadPool.tryUse() ? std::make_unique<Control>(threads) : nullptr) {}
ThreadLimit::~ThreadLimit() = default;

}  // namespace trimlab
