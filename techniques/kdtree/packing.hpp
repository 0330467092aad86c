#pragma once

#include "techniques/kdtree/kd_tree.hpp"
#include "techniques/shared/curve_packing.hpp"

namespace trimlab::techniques::kdtree {

enum class KdChild : std::uint8_t { outside, inside, stored };

/// Nodes depth first, with the code in the second word; see `kdtree.glsl`. An empty leaf is two bits of its parent.
/// `count` is the root's `KdChild`.
PackedFace packKdTree(const KdTree& tree);

}  // namespace trimlab::techniques::kdtree
