#pragma once

#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Saves the first pane's view at the chosen size, with its legend and its measures, under a new name in the current
/// folder. A picture of another shape than the view shows at least as much.
void savePicture(Workbench& bench);

}  // namespace trimlab
