#pragma once

#include "cuda/rasteriser.hpp"
#include "render/settings.hpp"

namespace trimlab {

struct AaMode : Choice {
  AntiAliasing method;
};

const std::vector<AaMode>& aaModes();

/// The mode that runs in place of the one that the settings name. `hasPlan` is false for the peers and the reference.
AaMode aaModeFor(const Settings& settings, bool hasPlan, bool transparent);

}  // namespace trimlab
