#pragma once

#include "core/solid/draft.hpp"

namespace trimlab {

/// The part's faces and bodies after an edit that has added or removed faces, which have been trimmed. A cut can open
/// a void, or part the solid into lumps; each lump is a body of its own.
PartLayout layoutOf(const Draft& draft);

}  // namespace trimlab
