#pragma once

#include "techniques/shared/curve_packing.hpp"

namespace trimlab::techniques::list {

/// The joints of all loops. `count` is their number.
PackedFace packList(const std::vector<MonotoneLoop>& loops);

}  // namespace trimlab::techniques::list
