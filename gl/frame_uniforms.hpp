#pragma once

#include "cuda/frame_record.hpp"
#include "gl/objects.hpp"

namespace trimlab {

/// The block `frame` of `shaders/common.glsl`. Each call leaves it bound.
class FrameUniforms {
 public:
  void begin(const PictureRequest& request) {
    record_ = frameRecordFor(request);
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
