// How a technique's kernels join the comparison of two back ends, which `trimlab doctor` and the tests run.
#pragma once

#include <map>

#include "cuda/planner.hpp"

namespace trimlab {

/// What each output of some workspaces holds.
using KernelResults = std::vector<std::vector<std::byte>>;

/// Launches some kernels on one back end. It is kept from one view to the next, so that its buffers have to grow.
class KernelCheck {
 public:
  KernelCheck() = default;
  virtual ~KernelCheck() = default;
  KernelCheck(const KernelCheck&) = delete;
  KernelCheck& operator=(const KernelCheck&) = delete;

  /// The plan is of that scene, on the same back end, and has every product.
  virtual KernelResults run(const Scene& scene, const Planner& plan) = 0;
};

/// The registered checks, by the name that a difference is reported under. Two may have one name, and both then run.
inline auto& kernelChecks() {
  static std::multimap<std::string, std::function<std::unique_ptr<KernelCheck>(Backend&)>> checks;
  return checks;
}

/// Define one beside the code that launches the kernels, so that it is linked whenever they are.
template <class Check>
struct KernelCheckRegistration {
  explicit KernelCheckRegistration(const char* name) {
    kernelChecks().emplace(name, [](Backend& backend) { return std::make_unique<Check>(backend); });
  }
};

}  // namespace trimlab
