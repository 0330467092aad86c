// Mesa drops geometry from a tessellated draw that yields over 65,000 vertices, and slows down long before that. So
// hardware patches go into one multi-draw, in batches.
#pragma once

#include <vector>

#include "gl/objects.hpp"

namespace trimlab {

constexpr int verticesPerDraw = 2048;

/// Batches that the host makes. A patch is one vertex.
struct PatchBatches {
  std::vector<GLint> firsts;
  std::vector<GLsizei> counts;
  int vertices = 0;

  void add(int patch, int patchVertices) {
    if (firsts.empty() || vertices > verticesPerDraw) {
      firsts.push_back(patch);
      counts.push_back(vertices = 0);
    }
    ++counts.back();
    vertices += patchVertices;
  }

  void draw() const {
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glMultiDrawArrays(GL_PATCHES, firsts.data(), counts.data(), sizeOf(firsts));
  }
};

}  // namespace trimlab
