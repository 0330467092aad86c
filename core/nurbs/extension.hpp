#pragma once

#include <optional>

#include "core/nurbs/surface.hpp"

namespace trimlab {

/// The surface, continued straight on along `axis` so that its domain holds [from, to]. Its points keep their
/// parameters. A surface of two rows gets no new knots, and any other gets one span at each end that grows. There is
/// nothing if a weight would cease to be positive.
std::optional<Surface> extended(Surface surface, int axis, double from, double to);

}  // namespace trimlab
