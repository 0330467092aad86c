#include "techniques/texture/gl_canvas.hpp"

#include "gl/context.hpp"

namespace trimlab::techniques::texture {

GlCanvas::GlCanvas(ProgramCache& programs) : programs_(programs) {
  polygonArray_.addFloats(0, 3, 0);
  curveArray_.addFloats(0, 1, offsetof(CurveVertex, t));
  curveArray_.addIntegers(0, 2, offsetof(CurveVertex, firstPoint));
}

void GlCanvas::resize(int side) {
  image_ = makeImage(GL_R32UI, glm::ivec2(side));
  side_ = side;
}

void GlCanvas::useShader(const std::string& file) const {
  glUseProgram(programs_.get({.files = {file, "techniques/texture/fans.frag"}}));
  glUniform1f(0, static_cast<float>(side_));
}

void GlCanvas::drawTriangles(const FanVertices& vertices) {
  useShader("techniques/texture/fans.vert");
  polygonVertices_.assign<glm::vec3>(vertices);
  polygonArray_.bind(0, polygonVertices_, sizeof(glm::vec3));
  glDrawArrays(GL_TRIANGLES, 0, sizeOf(vertices));
}

void GlCanvas::drawCurves(const CurveFans& fans) {
  useShader("techniques/texture/curves.vert");
  curvePoints_.assign<glm::vec4>(fans.points);
  curveTexture_.bind(0, curvePoints_, fans.points.size());
  curveVertices_.assign<CurveVertex>(fans.vertices);
  curveArray_.bind(0, curveVertices_, sizeof(CurveVertex));
  glMultiDrawArrays(GL_TRIANGLE_FAN, fans.firsts.data(), fans.counts.data(), sizeOf(fans.firsts));
}

void GlCanvas::draw(const FanVertices& cleared, const FanVertices& toggled, const CurveFans& curves) {
  glNamedFramebufferTexture(framebuffer_, GL_COLOR_ATTACHMENT0, image_, 0);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, side_, side_);
  const GlSwitch toggling(GL_COLOR_LOGIC_OP, true);
  glLogicOp(GL_AND_INVERTED);
  drawTriangles(cleared);
  // Mesa 25's zink would otherwise keep the first operation.
  glFlush();
  glLogicOp(GL_XOR);
  if (!toggled.empty()) drawTriangles(toggled);
  if (!curves.firsts.empty()) drawCurves(curves);
  // So that this is timed as trim data, and not as drawing. A GPU has timers of its own for that.
  if (isSoftwareRenderer()) waitForFence();
}

}  // namespace trimlab::techniques::texture
