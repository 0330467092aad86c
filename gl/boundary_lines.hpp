#pragma once

#include "gl/technique.hpp"

namespace trimlab {

/// For `LineVertex` records, as `shaders/vertex_inputs.glsl` reads them.
VertexArray lineVertexArray();

/// For drawing such vertices as untrimmed triangles or points. With `culls`, their marks tell which side is hidden.
void useMeshProgram(ProgramCache& programs, const Frame& frame, const glm::mat4& eyeFromVertex, bool culls);

/// Draws the boundaries of faces over their triangles, with OpenGL's lines.
class BoundaryLines {
 public:
  explicit BoundaryLines(ProgramCache& programs) : programs_(programs) {}

  /// Sets up each kind of line that the pass needs and calls `drawLines` for it. With `closeGaps`, the pixels between
  /// two faces are filled even when edges are off, and get a depth and a face.
  template <class Draw>
  void draw(const Frame& frame, const glm::mat4& eyeFromVertex, bool closeGaps, const Draw& drawLines) const {
    const bool dark = frame.settings.edges && frame.pass.darkLines;
    // Dark edges cover the same pixels, so they alone will do for colours.
    if (closeGaps && frame.pass.gapLines && (!dark || frame.layers != Layers{})) {
      use(frame, eyeFromVertex, false);
      drawLines();
    }
    if (!dark) return;
    use(frame, eyeFromVertex, true);
    drawLines();
    writeAllLayers(true);
  }

  /// The points and the lines of a plan.
  void draw(const Frame& frame, const Planner& plan) const {
    if (plan.culler().pointCount() > 0) {
      useMeshProgram(programs_, frame, glm::mat4(1), false);
      vertexArray_.bind(0, plan.culler().facePoints().buffer(), sizeof(LineVertex));
      glDrawArrays(GL_POINTS, 0, plan.culler().pointCount());
    }
    vertexArray_.bind(0, plan.lineVertices().buffer(), sizeof(LineVertex), &plan.lines().buffer());
    draw(frame, glm::mat4(1), frame.settings.boundary,
         [&] { glDrawElements(GL_LINES, 2 * plan.lineCount(), GL_UNSIGNED_INT, nullptr); });
  }

 private:
  void use(const Frame& frame, const glm::mat4& eyeFromVertex, bool dark) const;
  static void writeAllLayers(bool all);

  ProgramCache& programs_;
  VertexArray vertexArray_ = lineVertexArray();
};

}  // namespace trimlab
