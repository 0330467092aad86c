#pragma once

#include "ui/editor/open_edges.hpp"
#include "ui/editor/review/feature_picker.hpp"
#include "ui/editor/review/section_tool.hpp"
#include "ui/editor/space_tools.hpp"
#include "ui/editor/trim_tools.hpp"

namespace trimlab {

/// The 3-D view: the pictures, the camera, picking, and the tools' handles.
class Viewport {
 public:
  explicit Viewport(Workbench& bench) : bench_(bench), trimTools_(bench), spaceTools_(bench), sectionHandle_(bench) {}

  /// Fills the current window.
  void show();
  /// Draws the pictures into the window's framebuffer, under the interface.
  void present(const glm::ivec2& windowSize) const;

 private:
  int paneCount() const { return bench_.presentation.mode == Presentation::Mode::single ? 1 : 2; }
  bool isReady() const;
  /// The pointer in the pixels of the picture that it is over, from the bottom left.
  glm::dvec2 pointerPixel() const;
  /// What is shown under the pointer.
  std::optional<FacePlacement> placementAtPointer() const;
  /// Calls `use` with the canvases of a form of the selected face: its surface, and the one that its loops lie on.
  void withCanvases(const Face& face, const std::function<void(const SurfaceCanvas&, const Canvas&)>& use) const;
  /// Returns whether the left button is a tool's.
  bool handleTools();
  void drawTools();
  bool dragWipe();
  void navigate(bool leftIsFree);
  void zoom(double notches);
  void pickFace();
  /// A click selects the part, and another its face.
  void select();
  /// Finds what the measuring tool would pick.
  void hover();
  void measure();
  glm::ivec2 placementsOf(const Feature& feature) const;
  void drawMarks();
  void drawLabels() const;

  Workbench& bench_;
  TrimTools trimTools_;
  SpaceTools spaceTools_;
  SectionHandle sectionHandle_;
  FeaturePicker picker_;
  std::optional<Feature> hovered_;
  OpenEdges openEdges_;
  ProgramCache programs_;
  Presenter presenter_{programs_};
  glm::dvec2 corner_{0};
  bool wiping_ = false;
  bool wasSideBySide_ = false;
};

}  // namespace trimlab
