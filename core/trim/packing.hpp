// The three structures on true curves as the words that their shaders read. All are packed alike, so that their sizes
// can be compared: an 8-byte pair for each node, slab, cell or entry, and the curves as below.
//
// A chain of curves is a run of 16-byte joints: u, v, the texel of the inner control points of the curve that starts
// there, and that curve's degree, which is 0 where the chain ends. An inner point is a texel (w du, w dv, w), relative
// to the curve's start, with the weights at its ends made 1. Offsets count from the start of the face's data.
#pragma once

#include <cstdint>

#include "core/trim/kd_tree.hpp"
#include "core/trim/slabs.hpp"

namespace trimlab {

struct PackedFace {
  /// Whole texels of four words.
  std::vector<std::uint32_t> words;
  /// Given to the shader with the face's first texel, such as the number of slabs.
  int count = 0;
};

/// The joints of all loops. `count` is their number.
PackedFace packList(const std::vector<MonotoneLoop>& loops);

/// `count` slabs (top, end of its cells), the cells (right, code), and lists of joints for cells with several curves. A
/// code is parity + 2 × (0, 1 or 2 for several curves) + 8 × (the one joint, or the word where the list starts). A
/// list's words are 2 × joint + whether more follow.
PackedFace packSlabs(const std::vector<MonotoneLoop>& loops, const std::vector<Slab>& slabs);

/// Nodes depth first, with the code in the second word; see `shaders/trims/kdtree.glsl`. An empty leaf is two bits of
/// its parent. `count` is the root's `KdChild`.
PackedFace packKdTree(const KdTree& tree);

enum class KdChild : std::uint8_t { outside, inside, stored };

}  // namespace trimlab
