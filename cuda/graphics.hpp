// What the back ends need of OpenGL, without including it.
#pragma once

#include <memory>
#include <optional>

namespace trimlab {

class GraphicsBuffer {
 public:
  GraphicsBuffer() = default;
  virtual ~GraphicsBuffer() = default;
  GraphicsBuffer(const GraphicsBuffer&) = delete;
  GraphicsBuffer& operator=(const GraphicsBuffer&) = delete;

  /// Drops the contents and may change the name. If `mapToHost`, returns where the host can write the new storage for
  /// as long as it lasts.
  virtual void* allocate(std::size_t bytes, bool mapToHost) = 0;
  virtual unsigned name() const = 0;
  virtual void upload(const void* source, std::size_t bytes) = 0;
  virtual void download(void* target, std::size_t bytes) const = 0;
};

class Graphics {
 public:
  Graphics() = default;
  virtual ~Graphics() = default;
  Graphics(const Graphics&) = delete;
  Graphics& operator=(const Graphics&) = delete;

  virtual std::unique_ptr<GraphicsBuffer> makeBuffer() = 0;
  /// Returns when no draw is reading a buffer any more.
  virtual void waitForDraws() = 0;
  virtual bool isCurrent() const = 0;
  /// Whether there is no context behind it, and so no GPU that CUDA has to match.
  virtual bool isPlainMemory() const { return false; }
  /// The CUDA device that a context with no display is on, if its driver says.
  virtual std::optional<int> cudaDevice() const = 0;
};

/// Buffers in plain memory, for running kernels with no OpenGL.
std::unique_ptr<Graphics> makeHostGraphics();

}  // namespace trimlab
