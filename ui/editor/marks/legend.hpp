#pragma once

#include "render/settings.hpp"
#include "ui/editor/marks/pen.hpp"

namespace trimlab {

/// Whether the settings show an analysis, and ask for its legend.
bool hasLegend(const Settings& settings);

/// Says what the colours of their analysis mean, in the lower right corner of a picture of their size. It is left out
/// if it would take much of the picture. `bounds` are the scene's.
void drawLegend(Pen& pen, const Settings& settings, const Box3& bounds);

}  // namespace trimlab
