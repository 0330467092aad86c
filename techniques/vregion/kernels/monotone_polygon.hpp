// Triangulates a polygon that is monotone in v, in one sweep upwards (after Garey, Johnson, Preparata and Tarjan). This
// is how Abi-Ezzi and Subramaniam fill a doubly trimmed cell, in their Figure 19.
#pragma once

#include "core/math/box.hpp"
#include "cuda/device_span.hpp"

namespace trimlab::techniques::vregion {

/// What later kernels need to know of a vertex. They do not read the buffer that is drawn, which may be slow to read.
struct VertexNote {
  glm::dvec2 uv;
  glm::vec3 inEye;
  bool facesEye;
  /// It shows the inside of a solid.
  bool isHidden;
  /// The sweep's stack has no bound on its depth, so it is a list through the vertices.
  int below;
};

/// The vertices from `first` up to `past` run anticlockwise. The first is the lowest, and of those the leftmost; `top`
/// is the highest, and of those the rightmost.
struct MonotonePolygon {
  int first;
  int top;
  int past;

  TRIMLAB_HOST_DEVICE int triangleCount() const { return glm::max(past - first - 2, 0); }
};

/// Calls `add(a, b, c)` for each triangle, anticlockwise.
template <class Add>
TRIMLAB_HOST_DEVICE void triangulateMonotone(const MonotonePolygon& polygon, const DeviceSpan<VertexNote>& vertices,
                                             const Add& add) {
  constexpr int none = -1;
  const auto isLower = [&](int a, int b) {
    const glm::dvec2 p = vertices[a].uv, q = vertices[b].uv;
    return p.y < q.y || (p.y == q.y && p.x < q.x);
  };
  int right = polygon.first + 1, left = polygon.past - 1, stack = polygon.first;
  bool stackIsRight = false;
  vertices[stack].below = none;
  while (right <= left) {
    const bool isRight = left == polygon.top || (right < polygon.top && isLower(right, left));
    const int next = isRight ? right++ : left--;
    const int last = stack;
    // A vertex of the other chain sees all of the stack, and one of the same chain sees it up to a reflex corner.
    const bool seesAll = isRight != stackIsRight || next == polygon.top;
    for (int below = vertices[stack].below; below != none; stack = below, below = vertices[stack].below) {
      const double turn = cross2(vertices[stack].uv - vertices[below].uv, vertices[next].uv - vertices[stack].uv);
      if (!seesAll && (stackIsRight ? turn <= 0 : turn >= 0)) break;
      add(below, stackIsRight ? stack : next, stackIsRight ? next : stack);
    }
    if (seesAll) vertices[stack = last].below = none;
    vertices[next].below = stack;
    stack = next;
    stackIsRight = isRight;
  }
}

}  // namespace trimlab::techniques::vregion
