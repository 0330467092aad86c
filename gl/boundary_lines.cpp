#include "gl/boundary_lines.hpp"

namespace trimlab {

void bindVertices(GLuint vertexArray, const GraphicsBuffer& vertices, const GraphicsBuffer& indices) {
  glVertexArrayVertexBuffer(vertexArray, 0, vertices.name(), 0, sizeof(LineVertex));
  glVertexArrayElementBuffer(vertexArray, indices.name());
  glVertexArrayAttribFormat(vertexArray, 0, 3, GL_FLOAT, GL_FALSE, offsetof(LineVertex, position));
  glVertexArrayAttribFormat(vertexArray, 1, 4, GL_BYTE, GL_TRUE, offsetof(LineVertex, normal));
  glVertexArrayAttribIFormat(vertexArray, 2, 2, GL_UNSIGNED_INT, offsetof(LineVertex, colour));
  for (int attribute = 0; attribute < 3; ++attribute) {
    glVertexArrayAttribBinding(vertexArray, attribute, 0);
    glEnableVertexArrayAttrib(vertexArray, attribute);
  }
  glBindVertexArray(vertexArray);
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
