// The three ways in which kernels run and their results reach OpenGL.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cuda/cuda_api.hpp"
#include "cuda/graphics.hpp"

namespace trimlab {

/// An OpenGL buffer that kernels fill. Its contents last from one mapping to the next, until it grows.
struct SharedBuffer {
  std::unique_ptr<GraphicsBuffer> graphics;
  std::size_t capacityBytes = 0;
  /// How much of it the kernels wrote; set before it is delivered.
  std::size_t usedBytes = 0;
  /// Where kernels write. Null unless mapped.
  void* mapped = nullptr;
  /// The back end's own: a registration, device memory or a persistent mapping. Released before the buffer.
  std::shared_ptr<void> link;
};

class Backend {
 public:
  Backend(std::string name, std::string device, std::unique_ptr<Processor> processor, Graphics& graphics)
      : name_(std::move(name)), device_(std::move(device)), processor_(std::move(processor)), graphics_(graphics) {}
  virtual ~Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;

  const std::string& name() const { return name_; }
  /// What the kernels run on.
  const std::string& device() const { return device_; }
  Processor& processor() const { return *processor_; }
  Graphics& graphics() const { return graphics_; }

  /// If `auto` came to this one: why the one before it could not work.
  std::string whyNotBetter;
  /// Whether the workspaces that are made from now on put their outputs into shared buffers. If kernels do the
  /// drawing, those stay in the processor's own memory.
  bool sharesGeometry = true;

  /// Makes room for `bytes`, dropping the contents if it has to grow.
  void reserve(SharedBuffer& buffer, std::size_t bytes);
  /// From here until `unmap`, the buffers belong to the kernels.
  virtual void map(std::span<SharedBuffer* const> buffers) = 0;
  virtual void unmap(std::span<SharedBuffer* const> buffers) = 0;
  /// Hands the buffers to OpenGL. Call it after `unmap`, once the host knows how much was written.
  virtual void deliver(std::span<SharedBuffer* const> /*buffers*/) {}

 private:
  /// Gives the buffer its storage and returns its `link`.
  virtual std::shared_ptr<void> allocate(GraphicsBuffer& buffer, std::size_t bytes) = 0;

  std::string name_;
  std::string device_;
  std::unique_ptr<Processor> processor_;
  Graphics& graphics_;
};

using CudaOpener = std::function<std::unique_ptr<CudaApi>()>;

/// The back ends, in the order in which `auto` tries them.
const std::vector<std::string>& backendNames();

/// Opens a back end by name, or the first that works for `auto`. Throws an Error that says why one cannot work.
std::unique_ptr<Backend> openBackend(const std::string& name, Graphics& graphics,
                                     const CudaOpener& openCuda = openCudaRuntime);

/// One line that says why `auto` makes less of a GPU than it could; empty if it does not.
std::string describePassedOverGpu(const Backend& backend, bool machineHasNvidiaGpu);

/// The `cpu` back end on another processor that uses the host's memory.
std::unique_ptr<Backend> makeHostBackend(std::unique_ptr<Processor> processor, Graphics& graphics);

}  // namespace trimlab
