#include "gl/objects.hpp"

#include <fmt/core.h>

#include "core/support/error.hpp"

namespace trimlab {

GlHandle makeVertexArray() {
  GLuint name = 0;
  glCreateVertexArrays(1, &name);
  return {name, [](GLuint old) { glDeleteVertexArrays(1, &old); }};
}

GlHandle makeFramebuffer() {
  GLuint name = 0;
  glCreateFramebuffers(1, &name);
  return {name, [](GLuint old) { glDeleteFramebuffers(1, &old); }};
}

GlHandle makeQuery() {
  GLuint name = 0;
  glGenQueries(1, &name);
  return {name, [](GLuint old) { glDeleteQueries(1, &old); }};
}

GlHandle makeNearestSampler() {
  GLuint name = 0;
  glCreateSamplers(1, &name);
  glSamplerParameteri(name, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glSamplerParameteri(name, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  return {name, [](GLuint old) { glDeleteSamplers(1, &old); }};
}

GlHandle makeTexture(GLenum target) {
  GLuint name = 0;
  glCreateTextures(target, 1, &name);
  return {name, [](GLuint old) { glDeleteTextures(1, &old); }};
}

GlHandle makeImage(GLenum format, const glm::ivec2& size) {
  const int limit = glLimit(GL_MAX_TEXTURE_SIZE);
  if (size.x > limit || size.y > limit) {
    throw Error(fmt::format("{}x{} is more than this OpenGL's limit of {} pixels a side", size.x, size.y, limit));
  }
  GlHandle texture = makeTexture(GL_TEXTURE_2D);
  glTextureStorage2D(texture, 1, format, size.x, size.y);
  glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  checkGl("making an image");
  return texture;
}

void copyImage(GLuint source, GLuint target, const glm::ivec2& size) {
  glCopyImageSubData(source, GL_TEXTURE_2D, 0, 0, 0, 0, target, GL_TEXTURE_2D, 0, 0, 0, 0, size.x, size.y, 1);
}

void checkGl(const char* during) {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY) throw Error(fmt::format("{}: OpenGL is out of memory", during));
  if (error != GL_NO_ERROR) throw Error(fmt::format("{}: OpenGL error {:#x}", during, error));
}

int glLimit(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

void waitForFence() {
  constexpr GLuint64 second = 1'000'000'000;
  GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
  while (glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, second) == GL_TIMEOUT_EXPIRED) continue;
  glDeleteSync(fence);
}

void* Buffer::allocate(std::size_t bytes, bool mapToHost) {
  GLuint name = 0;
  glCreateBuffers(1, &name);
  handle_ = {name, [](GLuint old) { glDeleteBuffers(1, &old); }};
  bytes_ = 0;
  // Asking to read as well gets cached memory, which scattered writes need.
  const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
  const auto size = static_cast<GLsizeiptr>(bytes);
  glNamedBufferStorage(name, size, nullptr, mapToHost ? access : GL_DYNAMIC_STORAGE_BIT);
  void* mapping = mapToHost ? glMapNamedBufferRange(name, 0, size, access) : nullptr;
  checkGl("making a buffer");
  bytes_ = bytes;
  return mapping;
}

void Buffer::write(std::size_t offset, const void* source, std::size_t bytes) {
  if (bytes > 0) glNamedBufferSubData(handle_, static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(bytes), source);
}

void Buffer::download(void* target, std::size_t bytes) const {
  glGetNamedBufferSubData(handle_, 0, static_cast<GLsizeiptr>(bytes), target);
}

void Buffer::reserve(std::size_t bytes) {
  if (bytes <= bytes_) return;
  const GlHandle old = std::move(handle_);
  const auto kept = static_cast<GLsizeiptr>(bytes_);
  allocate(bytes, false);
  if (kept > 0) glCopyNamedBufferSubData(old, handle_, 0, 0, kept);
}

void BufferTexture::bind(int unit, const GraphicsBuffer& buffer, std::size_t texels) const {
  if (texture_ == 0) {
    texture_ = makeTexture(GL_TEXTURE_BUFFER);
    mostTexels_ = glLimit(GL_MAX_TEXTURE_BUFFER_SIZE);
  }
  if (texels > mostTexels_) {
    throw Error(fmt::format("a table of {} entries is more than this OpenGL's limit of {}", texels, mostTexels_));
  }
  glTextureBuffer(texture_, format_, buffer.name());
  glBindTextureUnit(unit, texture_);
}

}  // namespace trimlab
