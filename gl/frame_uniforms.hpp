#pragma once

#include "cuda/rasteriser.hpp"
#include "gl/objects.hpp"

namespace trimlab {
namespace glsl {

using glm::mat4;
using glm::vec2;
using glm::vec4;
#include "shaders/frame_record.inc"
static_assert(sizeof(FrameRecord) == 144);

}  // namespace glsl

/// The block `frame` of `shaders/common.glsl`. Each call leaves it bound.
class FrameUniforms {
 public:
  void begin(const PictureRequest& request) {
    const View& view = request.view;
    record_ = {.projection = view.projection(),
               .section = view.section(),
               .size = view.size,
               .focalPixels = static_cast<float>(view.focalPixels),
               .tolerancePixels = static_cast<float>(request.tolerancePixels),
               .perspective = view.orthographic ? 0.0F : 1.0F,
               .opacity = static_cast<float>(request.opacity),
               .nearDepth = static_cast<float>(view.nearDepth)};
    upload();
  }

  /// Where the hardware's samples lie, from the pixel's centre.
  void setSamples(const std::array<glm::vec2, 4>& samples) {
    record_.samplesX = {samples[0].x, samples[1].x, samples[2].x, samples[3].x};
    record_.samplesY = {samples[0].y, samples[1].y, samples[2].y, samples[3].y};
    upload();
  }

  /// From here on, triangles are drawn as lines.
  void setWires() {
    record_.wirePass = 1;
    upload();
  }

 private:
  void upload() {
    buffer_.assign<glsl::FrameRecord>({&record_, 1});
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer_.name());
  }

  glsl::FrameRecord record_{};
  Buffer buffer_;
};

}  // namespace trimlab
