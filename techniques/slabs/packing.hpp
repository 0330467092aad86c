#pragma once

#include "techniques/shared/curve_packing.hpp"
#include "techniques/slabs/partition.hpp"

namespace trimlab::techniques::slabs {

/// `count` slabs (top, end of its cells), the cells (right, code), and lists of joints for cells with several curves. A
/// code is parity + 2 × (0, 1 or 2 for several curves) + 8 × (the one joint, or the word where the list starts). A
/// list's words are 2 × joint + whether more follow.
PackedFace packSlabs(const std::vector<MonotoneLoop>& loops, const std::vector<Slab>& slabs);

}  // namespace trimlab::techniques::slabs
