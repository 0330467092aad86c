#pragma once

#include <pthread.h>

#include <atomic>

namespace trimlab {

/// Stands for a library that starts threads of its own, and so cannot be used in a process that is forked afterwards.
class ForkGuard {
 public:
  /// Returns whether this process may use the library. From then on, one that is forked from it may not.
  bool tryUse() {
    if (usedAtDepth_ == unused) {
      [[maybe_unused]] static const int watching = pthread_atfork(nullptr, nullptr, [] { ++forkDepth; });
      usedAtDepth_ = forkDepth.load();
    }
    return !isInherited();
  }
  /// Whether the library was in use before this process was forked.
  bool isInherited() const { return usedAtDepth_ != unused && usedAtDepth_ != forkDepth; }

 private:
  static constexpr int unused = -1;
  /// The forks between this process and the first that used any guard.
  static inline std::atomic<int> forkDepth = 0;

  std::atomic<int> usedAtDepth_ = unused;
};

}  // namespace trimlab
