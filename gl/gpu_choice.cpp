#include "gl/gpu_choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "core/support/error.hpp"
#include "core/support/portable.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

std::string nameOfGpu(const std::vector<EglGpu>& gpus, int index) {
  return fmt::format("GPU {} ({})", index, gpus[index].name);
}

/// On a shared machine, such a card belongs to another job.
bool isHidden(const EglGpu& gpu, const std::vector<EglGpu>& gpus, const GpuWish& wish) {
  if (!wish.visibleDevices || !gpu.knowsCuda || gpu.cudaDevice) return false;
  // If the list names a card and yet none is found, it is CUDA's driver that is missing.
  const std::string& list = *wish.visibleDevices;
  const bool namesCard = list.find_first_of("0123456789") == 0 || list.starts_with("GPU-") || list.starts_with("MIG-");
  return !namesCard || std::any_of(gpus.begin(), gpus.end(), [](const EglGpu& other) { return other.cudaDevice; });
}

/// CUDA's devices in their order, then NVIDIA's other cards, and then the rest, which are mostly built into the CPU.
std::vector<int> preferredOrder(const std::vector<EglGpu>& gpus) {
  const auto rankOf = [&](int index) {
    return gpus[index].cudaDevice.value_or(sizeOf(gpus) + (gpus[index].knowsCuda ? 0 : 1));
  };
  std::vector<int> order(gpus.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rankOf(a) < rankOf(b); });
  return order;
}

void openAskedGpu(Egl& egl, int index) {
  const std::vector<EglGpu> gpus = egl.gpus();
  if (index >= sizeOf(gpus))
    throw Error(fmt::format("there is no GPU {}: EGL lists {}; see trimlab doctor", index, gpus.size()));
  if (const Egl::Refusal refusal = egl.openGpu(index))
    throw Error(fmt::format("{} {}", nameOfGpu(gpus, index), *refusal));
}

/// Returns what draws, or nothing. Each GPU that is passed over on the way adds its reason.
std::optional<std::string> openBestGpu(Egl& egl, const GpuWish& wish, std::vector<std::string>& reasons) {
  const std::vector<EglGpu> gpus = egl.gpus();
  for (const int index : preferredOrder(gpus)) {
    const Egl::Refusal refusal =
        isHidden(gpus[index], gpus, wish) ? "is hidden by CUDA_VISIBLE_DEVICES" : egl.openGpu(index);
    if (!refusal) return nameOfGpu(gpus, index);
    reasons.push_back(fmt::format("{} {}", nameOfGpu(gpus, index), *refusal));
  }
  // The driver's own pick would be one of those again.
  if (!gpus.empty()) return std::nullopt;
  const Egl::Refusal refusal = egl.openDefault();
  if (!refusal) return "the default driver";
  reasons.push_back("the default driver " + *refusal);
  return std::nullopt;
}

}  // namespace

GpuWish GpuWish::parse(const std::string& what, const std::string& text) {
  if (text == "auto" || text.empty()) return {};
  if (text == "software") return {.software = true};
  if (!parseNumber(text))
    throw UsageError(fmt::format("{} takes auto, software or a GPU's number, not '{}'", what, text));
  return {.index = static_cast<int>(parseInRange(what, text, 0, 1023, true))};
}

GpuWish GpuWish::ofEnvironment() {
  const char* text = std::getenv("TRIMLAB_GPU");
  GpuWish wish = parse("TRIMLAB_GPU", text != nullptr ? text : "");
  if (const char* visible = std::getenv("CUDA_VISIBLE_DEVICES")) wish.visibleDevices = visible;
  return wish;
}

std::string openChosenGpu(Egl& egl, const GpuWish& wish) {
  if (wish.index) {
    openAskedGpu(egl, *wish.index);
    return {};
  }
  std::vector<std::string> reasons;
  std::optional<std::string> opened = wish.software ? std::nullopt : openBestGpu(egl, wish, reasons);
  if (!opened) {
    if (const Egl::Refusal refusal = egl.openSoftware()) {
      reasons.push_back("Mesa's software rasteriser " + *refusal);
      throw Error(fmt::format(
          "EGL offers no OpenGL 4.5 context ({}): install a GPU driver, or Mesa (libegl-mesa0, libgl1-mesa-dri)",
          join(reasons, "; ")));
    }
    opened = "the CPU";
  }
  return reasons.empty() ? "" : fmt::format("OpenGL draws on {}: {}", *opened, join(reasons, "; "));
}

}  // namespace trimlab
