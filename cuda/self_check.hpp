#pragma once

#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"
#include "cuda/backend.hpp"

namespace trimlab {

/// Runs every kernel on two back ends, and compares all that they hand to OpenGL byte for byte.
class KernelComparison {
 public:
  KernelComparison(Backend& first, Backend& second);
  ~KernelComparison();
  KernelComparison(const KernelComparison&) = delete;
  KernelComparison& operator=(const KernelComparison&) = delete;

  /// Where they first differ in the default view, `zoom` times as near; or nothing.
  std::optional<std::string> findDifference(const Scene& scene, const glm::ivec2& size, double zoom);

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> first_;
  std::unique_ptr<Pipeline> second_;
};

/// A `KernelComparison` on generated scenes that reach every kernel, from far and near.
std::optional<std::string> findKernelDifference(Backend& first, Backend& second);

}  // namespace trimlab
