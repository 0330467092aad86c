// A corner of more than three faces holds together only while their surfaces happen to share a point.
#pragma once

#include <functional>

#include "core/solid/draft.hpp"

namespace trimlab {

/// Finds where three faces meet now, near the corner. It is told which of the corner's edges end there.
using CornerLocator =
    std::function<std::optional<glm::dvec3>(const std::set<int>& faces, const std::vector<int>& edges)>;

/// Parts the corner into corners of three faces each, with short new edges between them. The old edges get their new
/// ends, but not yet their new curves. Returns false, and changes nothing, if every way to do so twists a face.
bool splitCorner(Draft& draft, int vertex, const CornerLocator& locate);

}  // namespace trimlab
