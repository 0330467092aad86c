#pragma once

#include "core/io/picture.hpp"
#include "experiments/accuracy/truth.hpp"
#include "render/settings.hpp"

namespace trimlab {

/// The colours that the view should have, with the opacity and the background of the settings and no dark edges. Each
/// pixel is the mean of 64 rays, or one ray's colour where it has no boundary and its neighbours are all alike. It
/// shares only the lighting with the rasteriser, and needs no context.
Picture smoothTruth(const Truth& truth, const Settings& settings);

}  // namespace trimlab
