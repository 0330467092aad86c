// Wu and Peters, on anti-aliasing: each hardware sample has a trim test of its own.
#pragma once

#include "gl/render_target.hpp"

namespace trimlab {

/// Colours and depths with four samples for each pixel.
class MultisampleTarget {
 public:
  static constexpr int samples = 4;

  explicit MultisampleTarget(const glm::ivec2& size) : size_(size) {
    glTextureStorage2DMultisample(colours_, samples, GL_RGBA8, size.x, size.y, GL_TRUE);
    glTextureStorage2DMultisample(depths_, samples, GL_DEPTH_COMPONENT32F, size.x, size.y, GL_TRUE);
    glNamedFramebufferTexture(framebuffer_, GL_COLOR_ATTACHMENT0, colours_, 0);
    glNamedFramebufferTexture(framebuffer_, GL_DEPTH_ATTACHMENT, depths_, 0);
    checkGl("making a multisampled image");
  }

  /// Binds and clears these images in place of the target. Returns where the samples lie, from the pixel's centre.
  std::array<glm::vec2, samples> begin(const glm::vec4& background) const {
    constexpr float farthest = 0;
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glClearBufferfv(GL_COLOR, 0, &background.x);
    glClearBufferfv(GL_DEPTH, 0, &farthest);
    std::array<glm::vec2, samples> offsets{};
    for (int sample = 0; sample < samples; ++sample) {
      glGetMultisamplefv(GL_SAMPLE_POSITION, sample, &offsets[sample].x);
      offsets[sample] -= 0.5F;
    }
    return offsets;
  }

  /// Calls `draw` with the images bound for `aa/multisample.frag`.
  template <class Draw>
  void withImages(const Draw& draw) const {
    glBindTextureUnit(0, colours_);
    glBindTextureUnit(1, depths_);
    // A multisampled texture cannot be given a filter, and its default one is not valid for depths on Vulkan.
    glBindSampler(1, unfiltered_);
    draw();
    glBindSampler(1, 0);
  }

  const glm::ivec2& size() const { return size_; }
  std::size_t bytes() const { return std::size_t{8} * samples * size_.x * size_.y; }

 private:
  glm::ivec2 size_;
  GlHandle colours_ = makeTexture(GL_TEXTURE_2D_MULTISAMPLE);
  GlHandle depths_ = makeTexture(GL_TEXTURE_2D_MULTISAMPLE);
  GlHandle unfiltered_ = makeNearestSampler();
  GlHandle framebuffer_ = makeFramebuffer();
};

}  // namespace trimlab
