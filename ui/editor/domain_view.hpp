#pragma once

#include "ui/editor/trim_tools.hpp"

namespace trimlab {

/// The selected face's loops in (u, v), over the structure that the trimming technique has for them.
class DomainView final : private Canvas {
 public:
  explicit DomainView(Workbench& bench) : bench_(bench), tools_(bench) {}

  /// A square as wide as the current window. A face must be selected.
  void show();

 private:
  std::optional<glm::dvec2> toScreen(const glm::dvec2& uv) const override;
  glm::dvec2 toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& guess) const override;
  void navigate(bool leftIsFree);
  /// The part of the domain that a sketch has from 0 to 1.
  Box2 sketchedDomain() const;
  void refreshSketch();
  void drawFill() const;
  void drawSketch() const;

  Workbench& bench_;
  TrimTools tools_;
  int face_ = Selection::none;
  /// The part of the domain that is shown, and where.
  Box2 window_;
  Box2 screen_;
  /// The face's domain when the window was last fitted to it.
  Box2 fitted_;
  Sketch sketch_;
  /// What the sketch was made for.
  std::tuple<Revision, Settings, Camera, int, glm::dvec2, glm::dvec2> sketched_;
};

}  // namespace trimlab
