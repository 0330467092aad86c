#pragma once

#include "core/section/contours.hpp"

namespace trimlab {

/// Joins the contours of a closed body's faces end to end, the nearest ends first. They meet only as closely as the
/// faces do, and a gap wider than `tolerance` is left for a straight line to close. `size` is that of the body.
std::vector<TrimLoop> joinContours(std::vector<Contour> contours, double size, double tolerance);

}  // namespace trimlab
