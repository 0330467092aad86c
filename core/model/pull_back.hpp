#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// Loops that enclose those points of the unit square that a chart's `map` takes inside `loops`. Like any loops, they
/// may leave the square. Throws an Error if the map folds, in the square or just beside it.
std::vector<TrimLoop> pullBack(const Surface& map, const std::vector<TrimLoop>& loops);

}  // namespace trimlab
