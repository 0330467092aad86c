#pragma once

#include <memory>
#include <vector>

#include "cuda/launch.hpp"

namespace trimlab {

/// Runs kernels and copies in the order given, and owns the memory that they use. Only `wait` holds the host up.
class Processor {
 public:
  Processor() = default;
  virtual ~Processor() = default;
  Processor(const Processor&) = delete;
  Processor& operator=(const Processor&) = delete;

  /// Aligned for any kernel's data. Both throw an Error if there is not enough.
  virtual std::shared_ptr<std::byte> allocate(std::size_t bytes) = 0;
  /// Host memory that a download can fill while the host goes on.
  virtual std::shared_ptr<std::byte> allocatePinned(std::size_t bytes) = 0;

  /// Sets the bytes to zero.
  virtual void clear(void* target, std::size_t bytes) = 0;
  /// The source is free again when this returns.
  virtual void upload(void* target, const void* source, std::size_t bytes) = 0;
  /// The target is filled by the end of the next `wait`.
  virtual void download(void* target, const void* source, std::size_t bytes) = 0;
  /// Runs the kernel for each index in the extent, in any order and at once.
  virtual void launch(const Launch& launch) = 0;
  /// Returns when all that was asked for is done.
  virtual void wait() = 0;

  /// Whether kernels can be given any memory of the host, which saves a copy of what does not change.
  virtual bool readsHostMemory() const { return false; }

  /// How many neighbours in a row of vertices or pixels one item should take. They share some work, but a GPU needs
  /// many short items to be busy. No result depends on it.
  virtual int spanLength() const = 0;

  /// Notes when the kernels so far finish, if this processor has a clock of its own.
  virtual void markTime() {}
  /// The milliseconds from each mark to the next. The marks are then dropped.
  virtual std::vector<double> takeIntervals() { return {}; }
};

/// TBB's threads, with AVX2 if this CPU has it.
std::unique_ptr<Processor> makeCpuProcessor();
bool cpuHasAvx2();

}  // namespace trimlab
