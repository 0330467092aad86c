#include "gl/boundary_lines.hpp"

namespace trimlab {

VertexArray lineVertexArray() {
  VertexArray array;
  array.addFloats(0, 3, offsetof(LineVertex, position));
  array.addFloats(0, 4, offsetof(LineVertex, normal), GL_BYTE);
  array.addIntegers(0, 2, offsetof(LineVertex, colour), GL_UNSIGNED_INT);
  return array;
}

GLuint meshProgram(Device& device, const Frame& frame) {
  return device.programs.get(
      {{"mesh.vert", "surface.frag"}, frame.prelude(), std::string(shaderFile("trims/none.glsl")), {}});
}

BoundaryLines::BoundaryLines(Device& device, const Frame& frame)
    : program_(device.programs.get({.files = {"lines.vert", "lines.frag"}, .prelude = frame.prelude()})) {}

void BoundaryLines::use(const glm::mat4& eyeFromVertex, bool dark) const {
  glUseProgram(program_);
  glUniformMatrix4fv(0, 1, GL_FALSE, &eyeFromVertex[0][0]);
  glUniform1i(1, dark ? 1 : 0);
  // Dark lines are pulled towards the eye, so their depth is not the surface's.
  writeAllLayers(!dark);
}

void BoundaryLines::writeAllLayers(bool all) {
  const GLboolean mask = all ? GL_TRUE : GL_FALSE;
  glDepthMask(mask);
  glColorMaski(1, mask, mask, mask, mask);
}

}  // namespace trimlab
