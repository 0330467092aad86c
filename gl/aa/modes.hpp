#pragma once

#include "gl/settings.hpp"

namespace trimlab {

struct AaMode : Choice {
  enum class Kind : std::uint8_t { none, fxaa, samples, msaa, coverage };

  Kind kind;
  /// For `samples`: the trim tests along each side of a pixel.
  int samplesAcross = 1;
};

const std::vector<AaMode>& aaModes();

/// The mode that runs in place of the one that the settings name. `hasPlan` is false for the peers and the reference.
const AaMode& aaModeFor(const Settings& settings, bool hasPlan, bool transparent);

}  // namespace trimlab
