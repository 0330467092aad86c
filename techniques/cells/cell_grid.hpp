// A grid over one tile whose cells each hold a parity and the few arcs that pass through them. `docs/techniques.md`
// explains the test, and `techniques/cells/cells.glsl` makes it.

#pragma once

#include <vector>
#include "core/compile/monotone_loops.hpp"

namespace trimlab::techniques::cells {

struct CellGrid {
  /// The tile runs from 0 to this along each axis.
  static constexpr double extent = 65535;

  /// A cell has its parity in the lowest bit, and above that the number of its first node, or 0.
  unsigned cell(int index) const;

  glm::ivec2 size{1};
  /// The bits of a cell: a power of two, and as few as will do.
  int cellBits = 1;
  int nodeCount = 0;
  /// The nodes from the last down to number 0, which is empty, and then the cells, row by row. A node is an arc's start
  /// and its end, each as u + 65536 v; its bow in two signed halves; and a word with the flags of the two ends in its
  /// lowest bits, and above them the number of the next node, or 0.
  std::vector<glm::uvec4> texels;
};

/// Builds a window of the domain. The arcs are within `error` of the loops, in the units of `CellGrid::extent`.
CellGrid buildCells(const MonotoneLoops& loops, const Box2& window, double error);

}  // namespace trimlab::techniques::cells
