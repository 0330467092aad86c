#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// Takes what `tool` encloses away from the face, and never adds to it. Loops that the tool does not meet stay as they
/// are, or go if it covers them. Throws an Error if it takes nothing away, or all.
void subtractLoop(Face& face, const TrimLoop& tool);

}  // namespace trimlab
