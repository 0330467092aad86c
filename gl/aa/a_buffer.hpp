// Schollmeyer and Froehlich, section 5.3. The shaders are `aa/a_buffer.glsl` and `aa/composite.comp`.
#pragma once

#include "gl/program.hpp"
#include "gl/render_target.hpp"

namespace trimlab {

/// The A-buffer: a list for each pixel of the fragments that cover it partly or are transparent.
class ABuffer {
 public:
  ABuffer(ProgramCache& programs, const glm::ivec2& size);

  /// Lets shaders add fragments. The nodes from 1 to `reserved` are set aside for `linkNode`.
  void bind(std::uint32_t reserved);
  /// Makes what earlier shaders added to the lists visible to later ones.
  static void awaitFragments();
  /// Blends the lists into the target's colours, and empties them.
  void composite(const RenderTarget& target);
  /// Keeps the lists for `bindKeptLists`, until the next `bind`. Call it before `composite`.
  void keepLists();
  /// Binds the kept lists for `aa/nearest.frag`.
  void bindKeptLists() const;
  /// Call this when the picture is finished. It returns true if some fragment had no room, so the frame must be
  /// redrawn.
  bool growIfFull();
  /// Binds the target's images for shaders that include `aa/g_buffer.glsl`.
  static void bindGBuffer(const RenderTarget& target);

  const glm::ivec2& size() const { return size_; }
  std::size_t bytes() const {
    return nodes_.bytes() + pixels_.bytes() + std::size_t{keptHeads_ != 0 ? 12U : 8U} * size_.x * size_.y;
  }

 private:
  void allocate(std::size_t capacity);
  void growFor(std::size_t count);

  ProgramCache& programs_;
  glm::ivec2 size_;
  GlHandle heads_;
  GlHandle keptHeads_;
  GlHandle fillings_;
  GlHandle halfPlanes_;
  Buffer nodes_;
  GlHandle nodeTexture_ = makeTexture(GL_TEXTURE_BUFFER);
  Buffer pixels_;
  GlHandle pixelTexture_ = makeTexture(GL_TEXTURE_BUFFER);
  Buffer counter_;
  std::uint32_t capacity_ = 0;
  /// A frame that threw may have left fragments behind.
  bool empty_ = false;
};

}  // namespace trimlab
