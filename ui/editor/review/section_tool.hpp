// Placing the section's plane: by key, in its panel, and by its handle in the view.
#pragma once

#include "ui/editor/canvas.hpp"
#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Puts the plane on the selected face, or through its axis if it is round.
void cutAtSelectedFace(Workbench& bench);
/// Takes the section away if there is one. Otherwise it cuts at the selected face, or else through the middle of what
/// is shown, across the axis that points most at the eye.
void toggleSection(Workbench& bench);
void showSectionControls(Workbench& bench);

/// A knob on the plane, which slides it along its normal, and one at the normal's tip, which turns it.
class SectionHandle {
 public:
  explicit SectionHandle(Workbench& bench) : bench_(bench) {}

  /// The last item is the view. Returns whether the left button is the handle's.
  bool handle(const View& view, const glm::dvec2& corner);
  void draw(const View& view, const glm::dvec2& corner) const;

 private:
  /// In the model's space. The foot is on the plane, and beside what is shown so that it hides nothing.
  struct Arrow {
    glm::dvec3 foot;
    glm::dvec3 tip;
  };
  struct Grip {
    bool turns;
    glm::dvec4 section;
    Arrow arrow;
    glm::dvec2 pointer;
  };

  Arrow arrowFor(const View& view, const glm::dvec4& section) const;
  glm::dvec4 dragged(const Grip& grip, const View& view, const glm::dvec2& corner) const;

  Workbench& bench_;
  std::optional<Grip> grip_;
};

}  // namespace trimlab
