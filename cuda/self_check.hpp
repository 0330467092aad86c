#pragma once

#include "cuda/backend.hpp"

namespace trimlab {

/// Runs every kernel on both back ends, on generated scenes from far and near, and compares all that they hand to
/// OpenGL byte for byte. Returns where they first differ, or nothing.
std::optional<std::string> findKernelDifference(Backend& first, Backend& second);

}  // namespace trimlab
