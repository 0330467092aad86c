#pragma once

#include <functional>
#include <memory>

namespace trimlab {

/// Calls `body` for each index below `count` on TBB's threads, and rethrows the first exception. For items that each
/// take some microseconds or more. A process that was forked after those threads began does all on the calling thread.
void forEachInParallel(int count, const std::function<void(int)>& body);

/// The most threads that a parallel step may use now.
int allowedThreads();

/// Limits the threads of every parallel step while it lives; 0 leaves all cores in use.
class ThreadLimit {
 public:
  explicit ThreadLimit(int threads);
  ~ThreadLimit();
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;

 private:
  struct Control;
  std::unique_ptr<Control> control_;
};

}  // namespace trimlab
