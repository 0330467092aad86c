#pragma once

#include "core/nurbs/surface.hpp"

namespace trimlab {

/// For comparison: OpenCASCADE's point and normal at each of (steps + 1)² parameters, row by row on all cores. With
/// `cached` it goes through an adaptor, which keeps the polynomial of the last span.
std::vector<std::array<glm::vec3, 2>> evaluateWithOcct(const Surface& surface, int steps, bool cached);

}  // namespace trimlab
