#include "gl/boundary_lines.hpp"

namespace trimlab {

VertexArray lineVertexArray() {
  VertexArray array;
  array.addFloats(0, 3, offsetof(LineVertex, position));
  array.addFloats(0, 4, offsetof(LineVertex, normal), GL_BYTE);
  array.addIntegers(0, 2, offsetof(LineVertex, colour), GL_UNSIGNED_INT);
  return array;
}

void useMeshProgram(ProgramCache& programs, const Frame& frame, const glm::mat4& eyeFromVertex, bool culls) {
  glUseProgram(programs.get({{"mesh.vert", "surface.frag"},
                             frame.prelude() + (culls ? "#define CULLS\n" : ""),
                             std::string(shaderFile("untrimmed.glsl")),
                             {}}));
  glUniformMatrix4fv(0, 1, GL_FALSE, &eyeFromVertex[0][0]);
}

void BoundaryLines::use(const Frame& frame, const glm::mat4& eyeFromVertex, bool dark) const {
  glUseProgram(programs_.get({.files = {"lines.vert", "lines.frag"}, .prelude = frame.prelude()}));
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
