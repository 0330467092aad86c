// Triangulates a tile that no loop passes through. Where a neighbour has more steps along their border, the outermost
// cells become an adjacency strip, which blends the tile's own steps into the neighbour's.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 4.2.3.
//
//     +--+--+--+--+--+--+     The top border has a neighbour's six steps, and the inside has the tile's own three.
//     | \ | /  |  \ | / |
//     +----o-------o----+
//
// Part 0 of the work is the borders and their strips, and part j the j-th inner row with the cells above it.
#pragma once

#include "techniques/vregion/kernels/tile_steps.hpp"

namespace trimlab::techniques::vregion {

/// The steps that the two tiles at a border agree on.
TRIMLAB_HOST_DEVICE inline Steps stepsOnBorder(const DeviceSpan<const SteppedTile>& tiles, const SteppedTile& tile,
                                               int border) {
  Steps steps = tile.stepsAlong(axisAlong(border));
  if (const int other = tile.neighbours[border]; other != noTile)
    steps.count = glm::max(steps.count, tiles[other].counts[axisAlong(border)]);
  return steps;
}

class CompleteTile {
 public:
  TRIMLAB_HOST_DEVICE CompleteTile(const DeviceSpan<const SteppedTile>& tiles, const SteppedTile& tile) : tile_(tile) {
    for (int border = 0; border < borderCount; ++border) borders_[border] = stepsOnBorder(tiles, tile, border);
    for (int axis = 0; axis < 2; ++axis) {
      if (borders_[1 - axis].count == 1 && borders_[3 - axis].count == 1) onlyStripAlong_ = axis;
      inside_[axis] = {tile.uv.min[axis], tile.uv.max[axis], glm::max(tile.counts[axis], 2)};
    }
  }

  TRIMLAB_HOST_DEVICE int partCount() const { return onlyStripAlong_ >= 0 ? 1 : inside_[1].count; }

  /// The parts' vertices follow each other.
  template <class Sink>
  TRIMLAB_HOST_DEVICE void triangulate(int part, Sink& sink) const {
    if (part > 0) return addInnerRow(part, sink);
    if (onlyStripAlong_ >= 0) {
      const Row first = addBorder(onlyStripAlong_, sink);
      return zip(first, addBorder(onlyStripAlong_ + 2, sink), onlyStripAlong_, sink);
    }
    int firstInner = sink.next.vertices;
    for (const Steps& steps : borders_) firstInner += steps.count + 1;
    for (int border = 0; border < borderCount; ++border)
      zip(addBorder(border, sink), innerRowBeside(border, firstInner), border, sink);
  }

 private:
  /// The points from `at` to `last` of `steps` equal ones across the tile.
  struct Row {
    int vertex;
    int stride;
    int at;
    int last;
    int steps;

    TRIMLAB_HOST_DEVICE int advance() {
      ++at;
      return vertex += stride;
    }
  };

  template <class Sink>
  TRIMLAB_HOST_DEVICE Row addBorder(int border, Sink& sink) const {
    const Steps& steps = borders_[border];
    const Row row{sink.next.vertices, 1, 0, steps.count, steps.count};
    sink.useLine(0, axisAlong(border), tile_.levelOf(border));
    for (int i = 0; i <= steps.count; ++i) sink.addOnLine(0, steps[i]);
    return row;
  }

  TRIMLAB_HOST_DEVICE Row innerRowBeside(int border, int firstInner) const {
    const int width = inside_[0].count - 1, steps = inside_[axisAlong(border)].count;
    if (border == rightBorder) firstInner += width - 1;
    if (border == topBorder) firstInner += width * (inside_[1].count - 2);
    return {firstInner, axisAlong(border) == 0 ? 1 : width, 1, steps - 1, steps};
  }

  /// Takes the steps of both rows in the order of their middles, so that no triangle is longer than the longest step.
  template <class Sink>
  TRIMLAB_HOST_DEVICE static void zip(Row outer, Row inner, int border, Sink& sink) {
    const bool runsAnticlockwise = border == bottomBorder || border == rightBorder;
    while (outer.at < outer.last || inner.at < inner.last) {
      const bool outerIsNext =
          inner.at == inner.last ||
          (outer.at < outer.last && (2 * outer.at + 1) * inner.steps <= (2 * inner.at + 1) * outer.steps);
      const int a = outer.vertex, c = inner.vertex;
      const int b = outerIsNext ? outer.advance() : inner.advance();
      sink.addTriangle(a, runsAnticlockwise ? b : c, runsAnticlockwise ? c : b);
    }
  }

  template <class Sink>
  TRIMLAB_HOST_DEVICE void addInnerRow(int row, Sink& sink) const {
    const int width = inside_[0].count - 1;
    sink.useLine(0, 0, inside_[1][row]);
    for (int i = 1; i <= width; ++i) {
      const int vertex = sink.addOnLine(0, inside_[0][i]);
      if (i == width || row + 1 == inside_[1].count) continue;
      sink.addTriangle(vertex, vertex + 1, vertex + width + 1);
      sink.addTriangle(vertex, vertex + width + 1, vertex + width);
    }
  }

  const SteppedTile& tile_;
  std::array<Steps, borderCount> borders_;
  std::array<Steps, 2> inside_;
  /// A tile that is one step across has no inner points: it is one strip between two borders along this axis.
  int onlyStripAlong_ = -1;
};

}  // namespace trimlab::techniques::vregion
