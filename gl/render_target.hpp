#pragma once

#include "cuda/rasteriser.hpp"
#include "gl/objects.hpp"

namespace trimlab {

/// The images that a frame is drawn into.
class RenderTarget {
 public:
  RenderTarget(const glm::ivec2& size, Layers layers);

  /// Binds it, clears it, and sets the state that every technique starts from. Colours are premultiplied by opacity.
  void begin(const glm::vec4& background) const;
  void bind() const;
  /// Clears the depths and the face ids. The target has to be bound.
  void clearLayers() const;
  /// Takes the colours and the face ids that another rasteriser has drawn, at its own size.
  void copyFrom(const SharedImages& images) const;
  /// The colours, and some of the layers that it was made with.
  Picture read(const View& view, Layers layers) const;

  /// What one pixel shows, if anything. It needs both layers.
  std::optional<PixelHit> hitAt(const glm::ivec2& pixel, const View& view) const;

  const Layers& layers() const { return layers_; }
  GLuint depthTexture() const { return depths_; }
  GLuint faceTexture() const { return faces_; }
  const glm::ivec2& size() const { return size_; }
  GLuint colourTexture() const { return colours_; }
  std::size_t bytes() const { return std::size_t{layers_.faces ? 12U : 8U} * size_.x * size_.y; }

 private:
  glm::ivec2 size_;
  Layers layers_;
  GlHandle colours_;
  GlHandle depths_;
  GlHandle faces_;
  GlHandle framebuffer_ = makeFramebuffer();
};

}  // namespace trimlab
