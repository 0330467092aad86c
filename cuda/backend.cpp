#include "cuda/backend.hpp"

#include <fmt/core.h>

#include <thread>

#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// Kernels write straight into persistently mapped buffers.
class HostBackend final : public Backend {
 public:
  using Backend::Backend;

  void map(std::span<SharedBuffer* const> buffers) override {
    if (!buffers.empty()) graphics().waitForDraws();
    for (SharedBuffer* buffer : buffers) buffer->mapped = buffer->link.get();
  }
  void unmap(std::span<SharedBuffer* const> buffers) override {
    for (SharedBuffer* buffer : buffers) buffer->mapped = nullptr;
  }

 private:
  std::shared_ptr<void> allocate(GraphicsBuffer& buffer, std::size_t bytes) override {
    return {buffer.allocate(bytes, true), [](void*) {}};
  }
};

class CudaBackend : public Backend {
 public:
  using Backend::Backend;

 protected:
  CudaApi& cuda() const { return static_cast<CudaApi&>(processor()); }
};

/// Kernels write into OpenGL's own buffers, which are registered with CUDA.
class InteropBackend final : public CudaBackend {
 public:
  using CudaBackend::CudaBackend;

  void map(std::span<SharedBuffer* const> buffers) override {
    if (buffers.empty()) return;
    cuda().map(resourcesOf(buffers));
    for (SharedBuffer* buffer : buffers) buffer->mapped = cuda().mappedPointer(buffer->link.get());
  }
  void unmap(std::span<SharedBuffer* const> buffers) override {
    for (SharedBuffer* buffer : buffers) buffer->mapped = nullptr;
    if (!buffers.empty()) cuda().unmap(resourcesOf(buffers));
  }

 private:
  void requireContext() const {
    if (!graphics().isCurrent()) throw Error("the OpenGL context is not current on this thread");
  }

  std::shared_ptr<void> allocate(GraphicsBuffer& buffer, std::size_t bytes) override {
    requireContext();
    buffer.allocate(bytes, false);
    return {cuda().registerBuffer(buffer.name()), [this](CudaResource resource) { cuda().unregisterBuffer(resource); }};
  }

  std::span<CudaResource> resourcesOf(std::span<SharedBuffer* const> buffers) {
    requireContext();
    resources_.clear();
    for (const SharedBuffer* buffer : buffers) resources_.push_back(buffer->link.get());
    return resources_;
  }

  std::vector<CudaResource> resources_;
};

/// Kernels write into device memory, and what they wrote is copied through pinned memory.
class CopyBackend final : public CudaBackend {
 public:
  using CudaBackend::CudaBackend;

  void map(std::span<SharedBuffer* const> buffers) override {
    for (SharedBuffer* buffer : buffers) buffer->mapped = buffer->link.get();
  }
  void unmap(std::span<SharedBuffer* const> buffers) override {
    for (SharedBuffer* buffer : buffers) buffer->mapped = nullptr;
  }
  void deliver(std::span<SharedBuffer* const> buffers) override {
    std::size_t bytes = 0;
    for (const SharedBuffer* buffer : buffers) bytes += buffer->usedBytes;
    if (bytes > pinnedBytes_) {
      pinned_ = cuda().allocatePinned(bytes + bytes / 2);
      pinnedBytes_ = bytes + bytes / 2;
    }
    const auto forEachUsed = [&](const auto& copy) {
      std::byte* staged = pinned_.get();
      for (SharedBuffer* buffer : buffers) {
        if (buffer->usedBytes > 0) copy(*buffer, staged);
        staged += buffer->usedBytes;
      }
    };
    forEachUsed(
        [&](SharedBuffer& buffer, void* staged) { cuda().download(staged, buffer.link.get(), buffer.usedBytes); });
    cuda().wait();
    forEachUsed([&](SharedBuffer& buffer, const void* staged) { buffer.graphics->upload(staged, buffer.usedBytes); });
  }

 private:
  std::shared_ptr<void> allocate(GraphicsBuffer& buffer, std::size_t bytes) override {
    buffer.allocate(bytes, false);
    return cuda().allocate(bytes);
  }

  std::shared_ptr<std::byte> pinned_;
  std::size_t pinnedBytes_ = 0;
};

/// Registration can fail for reasons that no query reveals, so one buffer goes through all of it.
void probe(Backend& backend) {
  SharedBuffer buffer;
  const std::array buffers{&buffer};
  backend.reserve(buffer, sizeof(int));
  backend.map(buffers);
  backend.unmap(buffers);
}

std::unique_ptr<Backend> openCudaBackend(const std::string& name, Graphics& graphics, std::unique_ptr<CudaApi> cuda) {
  if (graphics.isPlainMemory()) {
    std::string device = cuda->useDevice(0);
    return std::make_unique<CopyBackend>(name, std::move(device), std::move(cuda), graphics);
  }
  const int ofContext = graphics.cudaDevice().value_or(cuda->deviceOfCurrentContext());
  if (name == "cuda" && ofContext < 0) throw Error("OpenGL does not run on a CUDA device");
  std::string device = cuda->useDevice(std::max(ofContext, 0));
  std::unique_ptr<Backend> backend;
  if (name == "cuda") {
    backend = std::make_unique<InteropBackend>(name, std::move(device), std::move(cuda), graphics);
  } else {
    backend = std::make_unique<CopyBackend>(name, std::move(device), std::move(cuda), graphics);
  }
  probe(*backend);
  return backend;
}

}  // namespace

void Backend::reserve(SharedBuffer& buffer, std::size_t bytes) {
  if (bytes <= buffer.capacityBytes) return;
  if (!buffer.graphics) buffer.graphics = graphics_.makeBuffer();
  buffer.link.reset();
  buffer.capacityBytes = 0;
  buffer.link = allocate(*buffer.graphics, bytes);
  buffer.capacityBytes = bytes;
}

const std::vector<std::string>& backendNames() {
  static const std::vector<std::string> names{"cuda", "cuda-copy", "cpu"};
  return names;
}

std::unique_ptr<Backend> makeHostBackend(std::unique_ptr<Processor> processor, Graphics& graphics) {
  std::string device =
      fmt::format("{} threads{}", std::thread::hardware_concurrency(), cpuHasAvx2() ? " with AVX2" : "");
  return std::make_unique<HostBackend>("cpu", std::move(device), std::move(processor), graphics);
}

std::unique_ptr<Backend> openBackend(const std::string& name, Graphics& graphics, const CudaOpener& openCuda) {
  std::string lastCause;
  for (const std::string& candidate : backendNames()) {
    if (name != candidate && name != "auto") continue;
    try {
      std::unique_ptr<Backend> backend = candidate == "cpu" ? makeHostBackend(makeCpuProcessor(), graphics)
                                                            : openCudaBackend(candidate, graphics, openCuda());
      backend->whyNotBetter = lastCause;
      return backend;
    } catch (const Error& error) {
      if (name != "auto") throw Error(fmt::format("back end {} cannot work: {}", name, error.what()));
      lastCause = error.what();
    }
  }
  throwUnknownName("back end", name, backendNames());
}

std::string describePassedOverGpu(const Backend& backend, bool machineHasNvidiaGpu) {
  if (backend.whyNotBetter.empty()) return {};
  if (backend.name() != "cpu") {
    return fmt::format("kernels run on {}, but their results are copied through the host: {}", backend.device(),
                       backend.whyNotBetter);
  }
  return machineHasNvidiaGpu ? "there is an NVIDIA GPU, but kernels run on the CPU: " + backend.whyNotBetter : "";
}

#ifdef TRIMLAB_HAS_CUDA
bool cudaCompiled() { return true; }
#else
bool cudaCompiled() { return false; }
std::unique_ptr<CudaApi> openCudaRuntime() {
  throw Error("trimlab was built without CUDA, as " TRIMLAB_NO_CUDA_REASON);
}
#endif

}  // namespace trimlab
