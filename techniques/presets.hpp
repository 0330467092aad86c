#pragma once

#include "render/registry.hpp"

namespace trimlab {

/// One preset for each paper, and the techniques that `auto` stands for.
void addPresets(Registry& registry);

}  // namespace trimlab
