// The parts of the window.
#pragma once

#include <functional>

#include "core/math/box.hpp"
#include "ui/editor/look.hpp"

namespace trimlab {

/// A fixed part of the window.
void region(const char* name, const Box2& box, ImGuiWindowFlags flags, const std::function<void()>& content);

/// Where the panels end and the view begins. The user drags these borders.
class PanelBorders {
 public:
  /// The left and the right one, in a window of that width.
  glm::dvec2 placesIn(double width) const;
  /// After the regions, from `top` down to `bottom`. The tree starts lower than the inspector.
  void show(double width, const glm::dvec2& tops, double bottom);

 private:
  /// Of the two panels, in heights of the font; 0 until one has been dragged.
  glm::dvec2 widths_{0};
};

/// The status line, which fills the current window. Text that is too long for it rises over what is above.
void showStatusLine(const std::string& text, bool isFault, const std::string& aside);

}  // namespace trimlab
