#include "gl/line_vertices.hpp"

namespace trimlab {

VertexArray lineVertexArray() {
  VertexArray array;
  array.addFloats(0, 3, offsetof(LineVertex, position));
  array.addFloats(0, 4, offsetof(LineVertex, normal), GL_BYTE);
  array.addIntegers(0, 2, offsetof(LineVertex, colour), GL_UNSIGNED_INT);
  return array;
}

void useMeshProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex, bool culls) {
  glUseProgram(programs.get({{"mesh.vert", "surface.frag"},
                             style.prelude() + (culls ? "#define CULLS\n" : ""),
                             ShaderText::including("untrimmed.glsl"),
                             {}}));
  glUniformMatrix4fv(0, 1, GL_FALSE, &eyeFromVertex[0][0]);
}

void useLineProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex, bool dark) {
  glUseProgram(programs.get({.files = {"lines.vert", "lines.frag"}, .prelude = style.prelude()}));
  glUniformMatrix4fv(0, 1, GL_FALSE, &eyeFromVertex[0][0]);
  glUniform1i(1, dark ? 1 : 0);
}

}  // namespace trimlab
