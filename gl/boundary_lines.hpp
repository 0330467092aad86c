#pragma once

#include "gl/technique.hpp"

namespace trimlab {

/// Points a vertex array at `LineVertex` records and their indices, and binds it.
void bindVertices(GLuint vertexArray, const GraphicsBuffer& vertices, const GraphicsBuffer& indices);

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

 private:
  void use(const glm::mat4& eyeFromVertex, bool dark) const;
  static void writeAllLayers(bool all);

  GLuint program_;
};

}  // namespace trimlab
