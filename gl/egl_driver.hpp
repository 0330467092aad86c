#pragma once

#include "gl/gpu_choice.hpp"

namespace trimlab {

/// A context with the surfaces that it draws to, as EGL's handles.
struct EglBinding {
  void* display = nullptr;
  void* context = nullptr;
  void* drawn = nullptr;
  void* read = nullptr;

  /// What is current, whoever made it.
  static std::optional<EglBinding> ofThisThread();
  /// Returns whether it worked.
  bool makeCurrent() const;

  bool operator==(const EglBinding&) const = default;
};

/// The system's EGL. It owns the context that it has opened.
class EglDriver final : public Egl {
 public:
  EglDriver();
  ~EglDriver();
  EglDriver(const EglDriver&) = delete;
  EglDriver& operator=(const EglDriver&) = delete;

  std::vector<EglGpu> gpus() override;
  Refusal openGpu(int index) override;
  Refusal openDefault() override;
  Refusal openSoftware() override;
  /// Of the context that one of those opened.
  EglBinding binding() const { return {display_, context_}; }

 private:
  Refusal open(unsigned platform, void* device);
  bool makeContext(int major, int minor);
  void dropContext();

  // EGL's handles.
  bool isInstalled_;
  std::vector<void*> gpus_;
  void* softwareDevice_ = nullptr;
  void* display_ = nullptr;
  void* context_ = nullptr;
};

/// The CUDA device behind the current context, if EGL made that and its driver says.
std::optional<int> cudaDeviceOfEglContext();

}  // namespace trimlab
