#pragma once

#include "core/scene/openings.hpp"
#include "ui/editor/canvas.hpp"
#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Shows in red where bodies that should be closed are open, and how wide.
class OpenEdges {
 public:
  /// Into the current window. `corner` is the picture's upper left one.
  void draw(const Workbench& bench, const View& view, const glm::dvec2& corner);

 private:
  void refresh(const Scene& scene);

  /// Those of the model as it was first seen, which hold for a body until it is edited.
  std::vector<Opening> first_;
  std::vector<Opening> present_;
  Revision loadRevision_ = 0;
  Revision revision_ = 0;
};

}  // namespace trimlab
