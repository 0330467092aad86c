// A grid over one tile whose cells each hold a parity and the few arcs that pass through them. `docs/techniques.md`
// explains the test, and `shaders/trims/cells.glsl` makes it.

#pragma once

#include <vector>
#include "core/compile/monotone_loops.hpp"

namespace trimlab {

struct CellGrid {
  /// The tile runs from 0 to this along each axis.
  static constexpr double extent = 65535;
  /// In a texel's last word. The bits above them are the texel of the cell's next arc, or 0.
  enum Flag : std::uint8_t { parity = 1, flipsAtStart = 2, flipsAtEnd = 4, hasArc = 8 };
  static constexpr int flagBits = 4;

  glm::ivec2 size{1};
  /// The cells row by row, each with its first arc, and then the other arcs. A texel is the arc's start and its end,
  /// each as u + 65536 v; its bow in two signed halves; and the flags.
  std::vector<glm::uvec4> texels;
};

/// For a window of the domain. The arcs are within `error` of the loops, in the units of `CellGrid::extent`.
CellGrid buildCells(const MonotoneLoops& loops, const Box2& window, double error);

}  // namespace trimlab
