// The kernel rasteriser's part of the comparison of two back ends, which `trimlab doctor` and the tests run.
#pragma once

#include <optional>
#include <string>

#include "cuda/backend.hpp"

namespace trimlab {

/// Draws small pictures on both, with every technique that runs in kernels and every kind of pass. Returns which
/// picture differs, if any does by a single bit. The second's CPU takes at most `mostLanes` pixels at once.
std::optional<std::string> findPictureDifference(Backend& first, Backend& second, int mostLanes = 16);

}  // namespace trimlab
