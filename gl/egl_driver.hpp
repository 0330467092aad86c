#pragma once

#include "gl/gpu_choice.hpp"

namespace trimlab {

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
