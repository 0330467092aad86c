#pragma once

#include "gl/program.hpp"
#include "gl/render_target.hpp"

namespace trimlab {

struct Presentation {
  enum class Mode : std::uint8_t { single, sideBySide, wipe, difference };

  Mode mode = Mode::single;
  /// Where a wipe changes from the first picture to the second, from 0 to 1.
  float wipe = 0.5F;
  /// The placements from x up to y are tinted.
  glm::ivec2 selected{0};
  /// So are those of two features that are measured, and more faintly those under the pointer.
  std::array<glm::ivec2, 3> marked{};
};

/// Puts one or two finished pictures, which have face ids, into the bound framebuffer.
class Presenter {
 public:
  explicit Presenter(ProgramCache& programs) : program_(programs.get({.files = {"screen.vert", "present.frag"}})) {}

  /// `corner` is the lower left one.
  void draw(const RenderTarget& first, const RenderTarget& second, const glm::ivec2& corner,
            const Presentation& how) const {
    const int across = how.mode == Presentation::Mode::sideBySide ? 2 : 1;
    glViewport(corner.x, corner.y, across * first.size().x, first.size().y);
    glDisable(GL_DEPTH_TEST);
    glUseProgram(program_);
    glUniform2i(0, corner.x, corner.y);
    glUniform1i(1, static_cast<int>(how.mode));
    glUniform1f(2, how.wipe);
    glUniform2i(3, how.selected.x, how.selected.y);
    glUniform2iv(4, sizeOf(how.marked), &how.marked[0].x);
    const std::array<GLuint, 4> textures{first.colourTexture(), second.colourTexture(), first.faceTexture(),
                                         second.faceTexture()};
    glBindTextures(0, sizeOf(textures), textures.data());
    screen_.draw();
  }

 private:
  GLuint program_;
  ScreenTriangle screen_;
};

}  // namespace trimlab
