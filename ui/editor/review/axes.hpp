// The small axes in the view's corner. A click on an end of one looks from there.
#pragma once

#include "ui/editor/workbench.hpp"

namespace trimlab {

/// The last item is the view, and `corner` is its picture's upper left one. Returns whether the pointer is on an end.
bool handleAxes(Workbench& bench, const View& view, const glm::dvec2& corner);
void drawAxes(const View& view, const glm::dvec2& corner);

}  // namespace trimlab
