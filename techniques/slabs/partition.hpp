// The baseline of Schollmeyer and Froehlich, "Efficient and Anti-aliased Trimming for Rendering Large NURBS Models",
// figure 2 and table 3, after their "Direct Trimming of NURBS Surfaces on the GPU".
#pragma once

#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::slabs {

/// A stretch of a slab from the cell before up to and including `right`.
struct SlabCell {
  double right;
  /// The parity of the curves that lie wholly further right.
  bool parity;
  /// The curves that pass through the cell, counted over all loops in order.
  std::vector<int> curves;
};

/// A stretch of v from the slab before up to and including `top`. Any curve in it goes right through.
struct Slab {
  double top;
  std::vector<SlabCell> cells;
};

/// Cuts the unit square at the v of every joint.
std::vector<Slab> buildSlabs(const std::vector<MonotoneLoop>& loops);

}  // namespace trimlab::techniques::slabs
