#include "gl/line_vertices.hpp"

namespace trimlab {
namespace {

void useUntrimmed(ProgramCache& programs, const std::string& prelude, const glm::mat4& eyeFromVertex) {
  glUseProgram(programs.get({{"mesh.vert", "surface.frag"}, prelude, ShaderText::including("untrimmed.glsl"), {}}));
  glUniformMatrix4fv(0, 1, GL_FALSE, &eyeFromVertex[0][0]);
}

}  // namespace

void LineVertexArray::bind(const GraphicsBuffer& vertices, const GraphicsBuffer* indices) const {
  if (!array_) {
    VertexArray& array = array_.emplace();
    array.addFloats(0, 3, offsetof(LineVertex, position));
    array.addFloats(0, 4, offsetof(LineVertex, normal), GL_BYTE);
    array.addIntegers(0, 2, offsetof(LineVertex, colour), GL_UNSIGNED_INT);
  }
  array_->bind(0, vertices, sizeof(LineVertex), indices);
}

void useMeshProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex) {
  useUntrimmed(programs, style.prelude(), eyeFromVertex);
}

void useFacePointProgram(ProgramCache& programs, const DrawStyle& style, bool drawsAll) {
  useUntrimmed(programs, style.prelude() + (drawsAll ? "" : "#define ONLY_NEAR_CENTRES\n"), glm::mat4(1));
}

void useLineProgram(ProgramCache& programs, const DrawStyle& style, const glm::mat4& eyeFromVertex, LineKind kind) {
  const std::string prelude = style.prelude() +
                              (kind == LineKind::gaps ? "#define DARK false\n" : "#define DARK true\n") +
                              (kind == LineKind::planEdges ? "#define ORIENTED\n" : "");
  glUseProgram(programs.get({.files = {"lines.vert", "lines.frag"}, .prelude = prelude}));
  glUniformMatrix4fv(0, 1, GL_FALSE, &eyeFromVertex[0][0]);
}

}  // namespace trimlab
