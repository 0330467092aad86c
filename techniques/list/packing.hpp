#pragma once

#include "techniques/shared/curve_packing.hpp"

namespace trimlab::techniques::list {

/// A bit of `count` that says whether the parity starts odd.
constexpr int startsInside = 1 << 30;

/// The joints of the curves that are not on the sides of the domain. `count` is their number, and `startsInside`.
PackedFace packList(const std::vector<MonotoneLoop>& loops, bool withBridges = true);

}  // namespace trimlab::techniques::list
