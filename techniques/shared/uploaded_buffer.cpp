#include "techniques/shared/uploaded_buffer.hpp"

namespace trimlab {

void UploadedBuffer::allocate(std::size_t bytes) {
  memoryBytes_ = 0;
  memory_.reset();
  memory_ = processor_->allocate(bytes);
  memoryBytes_ = bytes;
}

void UploadedBuffer::reserve(std::size_t bytes) {
  if (processor_ == nullptr) return buffer_.reserve(bytes);
  if (bytes <= memoryBytes_) return;
  std::vector<std::byte> kept(memoryBytes_);
  if (!kept.empty()) processor_->download(kept.data(), memory_.get(), kept.size());
  processor_->wait();
  allocate(bytes);
  write(0, kept.data(), kept.size());
}

void UploadedBuffer::write(std::size_t offset, const void* source, std::size_t bytes) {
  if (processor_ == nullptr) return buffer_.write(offset, source, bytes);
  if (bytes > 0) processor_->upload(memory_.get() + offset, source, bytes);
}

}  // namespace trimlab
