#pragma once

#include "core/solid/solid.hpp"

namespace trimlab {

/// Takes away the faces of a hole or a boss, and closes the faces round it over the place. The edges that it broke are
/// joined again, a corner that it took is found again, and a face that it parted becomes one. Throws a Refusal if that
/// is not enough, as where the hole has swallowed a whole edge.
ModelChange removeFeature(const Solid& solid, const std::set<int>& faces);

}  // namespace trimlab
