#include "gl/render_target.hpp"

namespace trimlab {
namespace {

template <class T>
void readImage(GLuint texture, GLenum format, GLenum type, std::size_t count, std::vector<T>& pixels) {
  pixels.resize(count);
  glGetTextureImage(texture, 0, format, type, static_cast<GLsizei>(count * sizeof(T)), pixels.data());
}

}  // namespace

RenderTarget::RenderTarget(const glm::ivec2& size, Layers layers)
    : size_(size),
      layers_(layers),
      colours_(makeImage(GL_RGBA8, size)),
      depths_(makeImage(GL_DEPTH_COMPONENT32F, size)),
      faces_(layers.faces ? makeImage(GL_R32I, size) : GlHandle()) {
  constexpr std::array<GLenum, 2> attachments{GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
  glNamedFramebufferTexture(framebuffer_, GL_COLOR_ATTACHMENT0, colours_, 0);
  glNamedFramebufferTexture(framebuffer_, GL_COLOR_ATTACHMENT1, faces_, 0);
  glNamedFramebufferTexture(framebuffer_, GL_DEPTH_ATTACHMENT, depths_, 0);
  glNamedFramebufferDrawBuffers(framebuffer_, layers.faces ? 2 : 1, attachments.data());
}

void RenderTarget::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, size_.x, size_.y);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_GREATER);
}

void RenderTarget::clearLayers() const {
  constexpr std::array<int, 4> noFace{Picture::noFace};
  constexpr float farthest = 0;
  if (layers_.faces) glClearBufferiv(GL_COLOR, 1, noFace.data());
  glClearBufferfv(GL_DEPTH, 0, &farthest);
}

void RenderTarget::begin(const glm::vec4& background) const {
  bind();
  glClearBufferfv(GL_COLOR, 0, &background.x);
  clearLayers();
}

void RenderTarget::copyFrom(const SharedImages& images) const {
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, images.colours.name());
  glTextureSubImage2D(colours_, 0, 0, 0, size_.x, size_.y, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, images.faces.name());
  glTextureSubImage2D(faces_, 0, 0, 0, size_.x, size_.y, GL_RED_INTEGER, GL_INT, nullptr);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  checkGl("copying the picture");
}

Picture RenderTarget::read(const View& view, Layers layers) const {
  Picture picture{size_, {}, {}, {}};
  readImage(colours_, GL_RGBA, GL_UNSIGNED_BYTE, picture.pixelCount(), picture.colours);
  divideByOpacity(picture);
  if (layers.faces) readImage(faces_, GL_RED_INTEGER, GL_INT, picture.pixelCount(), picture.faces);
  if (layers.depths) readImage(depths_, GL_DEPTH_COMPONENT, GL_FLOAT, picture.pixelCount(), picture.depths);
  for (float& depth : picture.depths) depth = depth > 0 ? static_cast<float>(view.depthFromWindow(depth)) : 0;
  checkGl("reading the picture");
  return picture;
}

std::optional<PixelHit> RenderTarget::hitAt(const glm::ivec2& pixel, const View& view) const {
  if (pixel != glm::clamp(pixel, glm::ivec2(0), size_ - 1)) return std::nullopt;
  int placement = Picture::noFace;
  float depth = 0;
  glGetTextureSubImage(faces_, 0, pixel.x, pixel.y, 0, 1, 1, 1, GL_RED_INTEGER, GL_INT, sizeof(placement), &placement);
  glGetTextureSubImage(depths_, 0, pixel.x, pixel.y, 0, 1, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, sizeof(depth), &depth);
  if (placement == Picture::noFace) return std::nullopt;
  return PixelHit{placement, view.depthFromWindow(depth)};
}

}  // namespace trimlab
