#include "core/support/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "core/support/fork_guard.hpp"

namespace trimlab {
namespace {

/// A fork leaves TBB's threads behind, and with them any of its locks that they held just then.
ForkGuard threadPool;

/// TBB would still run at the exit of a forked process. It would take its locks to let go of the one thread that is
/// left, which can hang, and then detach its own threads, which can crash. So a thread leaves TBB before it forks, and
/// an arena that is never destroyed keeps TBB from ending.
void prepareForForks() {
  [[maybe_unused]] static const tbb::task_arena* const kept = [] {
    auto* arena = new tbb::task_arena;
    arena->initialize();
    const auto leave = [] {
      if (threadPool.isInherited()) return;
      tbb::task_scheduler_handle handle(tbb::attach{});
      tbb::finalize(handle, std::nothrow);
    };
    pthread_atfork(leave, nullptr, nullptr);
    return arena;
  }();
}

}  // namespace

void forEachInParallel(int count, const std::function<void(int)>& body) {
  if (count > 1 && threadPool.tryUse()) {
    prepareForForks();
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
