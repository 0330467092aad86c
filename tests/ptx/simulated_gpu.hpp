// A GPU that is made of the PTX machine. `cuda_runtime.cpp` puts it behind CUDA's own functions, so a program that is
// linked with both runs trimlab's whole CUDA path: its host code, its interop, and the code that nvcc made.
#pragma once

#include <functional>

#include "tests/ptx/machine.hpp"

namespace trimlab::ptx {

struct LaunchRecord {
  const Function* kernel;
  int blocks;
  int blockSize;
  LaunchCost cost;
};

/// What the program has asked of the device.
struct DeviceLog {
  std::vector<LaunchRecord> launches;
  /// A driver clears memory with a kernel of its own.
  int clears = 0;
  /// Synchronisations of the stream.
  int waits = 0;
  /// Of device memory, pinned memory and registrations.
  int allocations = 0;

  /// The sum of the launches' bounds.
  double milliseconds() const;
};

class SimulatedGpu {
 public:
  /// The one that CUDA's functions go to. It reads the PTX of this build when first asked for.
  static SimulatedGpu& instance();
  static std::string ptxOfThisBuild(int file);
  static std::vector<Module> modulesOfThisBuild();

  /// The kernels of all PTX files.
  std::vector<const Function*> kernels() const;
  /// The one that the host knows by that address.
  const Function& kernelAt(const void* hostFunction) const;
  /// For the mangled name of a kernel. It is called before `main`.
  static void registerKernel(const void* hostFunction, const char* name) { names()[hostFunction] = name; }

  std::vector<Module> modules = modulesOfThisBuild();
  Machine machine;
  DeviceLog log;
  /// Downloads reach the host only when it waits, as they may on a GPU.
  std::vector<std::function<void()>> arriving;

 private:
  static std::map<const void*, std::string>& names();
};

/// Such as `SplitPatches` or `FillIndexed<BandSamples>`.
std::string shortNameOf(const Function& kernel);

}  // namespace trimlab::ptx
