#pragma once

#include "gl/objects.hpp"
#include "render/technique.hpp"

namespace trimlab {

/// Data that the host makes and a rasteriser reads: in a buffer of OpenGL, or in the memory of the kernels' processor.
class UploadedBuffer {
 public:
  explicit UploadedBuffer(const Device& device)
      : processor_(device.usesOpenGl() ? nullptr : &device.backend.processor()) {}

  /// Grows, keeping the contents.
  void reserve(std::size_t bytes);
  void write(std::size_t offset, const void* source, std::size_t bytes);
  /// Replaces the contents, growing if they do not fit.
  template <class T>
  void assign(std::span<const T> items) {
    if (processor_ == nullptr) return buffer_.assign(items);
    if (items.size_bytes() > memoryBytes_) allocate(items.size_bytes() + items.size_bytes() / 2);
    write(0, items.data(), items.size_bytes());
  }
  std::size_t bytes() const { return processor_ == nullptr ? buffer_.bytes() : memoryBytes_; }

  const Buffer& forOpenGl() const { return buffer_; }
  /// Its first `count` items.
  template <class T>
  DeviceSpan<const T> forKernels(std::size_t count) const {
    return {reinterpret_cast<const T*>(memory_.get()), static_cast<int>(count)};
  }

 private:
  void allocate(std::size_t bytes);

  Processor* processor_;
  Buffer buffer_;
  std::shared_ptr<std::byte> memory_;
  std::size_t memoryBytes_ = 0;
};

}  // namespace trimlab
