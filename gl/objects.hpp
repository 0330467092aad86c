// Owners of OpenGL objects. Each needs a current context for as long as it lives.
#pragma once

#include <epoxy/gl.h>

#include <glm/glm.hpp>
#include <span>
#include <utility>

#include "cuda/workspace.hpp"

namespace trimlab {

/// A move-only name, with the function that deletes it.
class GlHandle {
 public:
  using Deleter = void (*)(GLuint);

  GlHandle() = default;
  GlHandle(GLuint name, Deleter deleter) : name_(name), deleter_(deleter) {}
  GlHandle(GlHandle&& other) noexcept : name_(std::exchange(other.name_, 0)), deleter_(other.deleter_) {}
  GlHandle& operator=(GlHandle&& other) noexcept {
    std::swap(name_, other.name_);
    std::swap(deleter_, other.deleter_);
    return *this;
  }
  ~GlHandle() {
    if (name_ != 0) deleter_(name_);
  }

  operator GLuint() const { return name_; }

 private:
  GLuint name_ = 0;
  Deleter deleter_ = nullptr;
};

/// Turns a capability on or off for a scope.
class GlSwitch {
 public:
  GlSwitch(GLenum capability, bool on) : capability_(capability), was_(glIsEnabled(capability) == GL_TRUE) { set(on); }
  ~GlSwitch() { set(was_); }
  GlSwitch(const GlSwitch&) = delete;
  GlSwitch& operator=(const GlSwitch&) = delete;

 private:
  void set(bool on) const { on ? glEnable(capability_) : glDisable(capability_); }

  GLenum capability_;
  bool was_;
};

GlHandle makeVertexArray();
GlHandle makeFramebuffer();
GlHandle makeQuery();
GlHandle makeNearestSampler();
GlHandle makeTexture(GLenum target);
/// Makes a two-dimensional texture with one level and no filtering. Throws an Error if it is too large.
GlHandle makeImage(GLenum format, const glm::ivec2& size);
/// Both are such images, of that size.
void copyImage(GLuint source, GLuint target, const glm::ivec2& size);

/// Throws an Error that starts with `during` if OpenGL has reported one since the last check.
void checkGl(const char* during);
int glLimit(GLenum name);
/// Returns when the commands so far have been carried out.
void waitForFence();

class Buffer final : public GraphicsBuffer {
 public:
  void* allocate(std::size_t bytes, bool mapToHost) override;
  unsigned name() const override { return handle_; }
  void upload(const void* source, std::size_t bytes) override { write(0, source, bytes); }
  void download(void* target, std::size_t bytes) const override;

  void write(std::size_t offset, const void* source, std::size_t bytes);
  /// Grows, keeping the contents.
  void reserve(std::size_t bytes);
  /// Replaces the contents, growing if they do not fit.
  template <class T>
  void assign(std::span<const T> items) {
    if (items.size_bytes() >= bytes_) allocate(items.size_bytes() + items.size_bytes() / 2 + sizeof(T), false);
    upload(items.data(), items.size_bytes());
  }
  std::size_t bytes() const { return bytes_; }

 private:
  GlHandle handle_;
  std::size_t bytes_ = 0;
};

/// Lets a shader read a buffer with `texelFetch`, which on Mesa is three times as fast as a storage buffer.
class BufferTexture {
 public:
  explicit BufferTexture(GLenum format) : format_(format) {}

  /// Throws an Error if `texels` of the buffer are more than this OpenGL can address.
  void bind(int unit, const GraphicsBuffer& buffer, std::size_t texels) const;
  template <class T>
  void bind(int unit, const Output<T>& output) const {
    bind(unit, output.buffer(), output.usedBytes() / sizeof(T));
  }

 private:
  GLenum format_;
  // They are set when it is first bound, so that one which is not needs no context.
  mutable GlHandle texture_;
  mutable std::size_t mostTexels_ = 0;
};

/// Attributes take the locations from 0 on, in the order in which they are added.
class VertexArray {
 public:
  void addFloats(int binding, int count, std::size_t offset, GLenum type = GL_FLOAT) {
    glVertexArrayAttribFormat(handle_, attributes_, count, type, type == GL_FLOAT ? GL_FALSE : GL_TRUE, offset);
    enableNext(binding);
  }
  void addIntegers(int binding, int count, std::size_t offset, GLenum type = GL_INT) {
    glVertexArrayAttribIFormat(handle_, attributes_, count, type, offset);
    enableNext(binding);
  }
  /// Attaches the buffers, and binds the array.
  void bind(int binding, const GraphicsBuffer& vertices, int stride, const GraphicsBuffer* indices = nullptr) const {
    glVertexArrayVertexBuffer(handle_, binding, vertices.name(), 0, stride);
    if (indices != nullptr) glVertexArrayElementBuffer(handle_, indices->name());
    glBindVertexArray(handle_);
  }
  operator GLuint() const { return handle_; }

 private:
  void enableNext(int binding) {
    glVertexArrayAttribBinding(handle_, attributes_, binding);
    glEnableVertexArrayAttrib(handle_, attributes_++);
  }

  GlHandle handle_ = makeVertexArray();
  int attributes_ = 0;
};

/// Covers the picture, for a program that starts with `screen.vert`.
class ScreenTriangle {
 public:
  void draw() const {
    const GlSwitch uncut(GL_CLIP_DISTANCE0, false);
    glBindVertexArray(noVertices_);
    glDrawArrays(GL_TRIANGLES, 0, 3);
  }

 private:
  GlHandle noVertices_ = makeVertexArray();
};

/// Runs the compute program in use, which has `shaders/compute.glsl`, for that many items.
inline void dispatchItems(std::int64_t items) {
  constexpr int groupSize = 64, groupsInRow = 32768;
  const std::int64_t groups = (items + groupSize - 1) / groupSize;
  if (groups > 0)
    glDispatchCompute(std::min<std::int64_t>(groups, groupsInRow), (groups + groupsInRow - 1) / groupsInRow, 1);
}

/// An offset into a bound buffer, in the form that OpenGL's older calls take.
inline const void* bufferOffset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace trimlab
