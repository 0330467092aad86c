#pragma once

#include "gl/technique.hpp"

namespace trimlab {

/// For `LineVertex` records, as `shaders/vertex_inputs.glsl` reads them.
VertexArray lineVertexArray();
/// Draws triangles of such vertices, untrimmed. Its uniform 0 takes them into eye space.
GLuint meshProgram(Device& device, const Frame& frame);

/// Draws the boundaries of faces over their triangles.
class BoundaryLines {
 public:
  BoundaryLines(Device& device, const Frame& frame);

  /// Sets up each pass that the frame needs and calls `drawLines` in it. With `closeGaps`, the pixels between two faces
  /// are filled even when edges are off, and get a depth and a face.
  template <class Draw>
  void draw(const Frame& frame, const glm::mat4& eyeFromVertex, bool closeGaps, const Draw& drawLines) const {
    // Dark edges cover the same pixels, so they alone will do for colours.
    if (closeGaps && (!frame.settings.edges || frame.layers != Layers{})) {
      use(eyeFromVertex, false);
      drawLines();
    }
    if (!frame.settings.edges) return;
    use(eyeFromVertex, true);
    drawLines();
    writeAllLayers(true);
  }

  /// The lines of a plan.
  void draw(const Frame& frame, const Planner& plan) const {
    vertexArray_.bind(0, plan.lineVertices().buffer(), sizeof(LineVertex), &plan.lines().buffer());
    draw(frame, glm::mat4(1), frame.settings.boundary,
         [&] { glDrawElements(GL_LINES, 2 * plan.lineCount(), GL_UNSIGNED_INT, nullptr); });
  }

 private:
  void use(const glm::mat4& eyeFromVertex, bool dark) const;
  static void writeAllLayers(bool all);

  GLuint program_;
  VertexArray vertexArray_ = lineVertexArray();
};

}  // namespace trimlab
