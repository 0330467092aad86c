#pragma once

#include <functional>

#include "core/nurbs/curve.hpp"

namespace trimlab {

/// Says whether a fitted point, the second, is close enough to the true one.
using Closeness = std::function<bool(const glm::dvec2&, const glm::dvec2&)>;

/// A chain of polynomial Bézier spans that interpolate `path`, which is smooth between its `breaks`. The degree is the
/// lowest of 1, 3 and 5 that `isClose` accepts between the nodes; at 5, spans are halved until it does.
Curve2 fitCurve(const std::function<glm::dvec2(double)>& path, const std::vector<double>& breaks,
                const Closeness& isClose);

}  // namespace trimlab
