// What a draft must pass to be a valid solid. Each throws a Refusal.
#pragma once

#include "core/solid/draft.hpp"

namespace trimlab {

/// Each edge is run along once in each direction.
void requireClosed(const Draft& draft);

/// In each touched face, no changed curve meets another but at their ends, and each loop has the face on the side that
/// its edges say. The faces have been trimmed.
void requireSoundLoops(const Draft& draft);

/// No touched face passes through another face; see `room.cpp`. The faces have been trimmed.
void requireRoom(const Draft& draft);

}  // namespace trimlab
