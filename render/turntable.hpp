#pragma once

#include "render/settings.hpp"

namespace trimlab {

constexpr int mostTurntableViews = 100'000;

/// The settings with the eye turned by `step` of `count` equal steps, anticlockwise about `up`. Unless they give an
/// eye, all of `bounds` stays in the picture at every step. Throws a UsageError for a step or a count that is out of
/// range.
Settings turnedView(Settings settings, const Box3& bounds, int step, int count);

}  // namespace trimlab
