#pragma once

#include "core/model/joint_domain.hpp"
#include "ui/editor/canvas.hpp"

namespace trimlab {

/// A joint domain in the 3-D view: each of its points is shown on the patch whose chart holds it, or comes nearest.
class JointCanvas final : public Canvas {
 public:
  /// `face` is one of the patches. The other arguments are those of `SurfaceCanvas`.
  JointCanvas(const Model& model, int face, const glm::dmat4& modelFromPart, const View& view,
              const glm::dvec2& corner);

  std::optional<glm::dvec2> toScreen(const glm::dvec2& joint) const override;
  glm::dvec2 toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& guess) const override;

 private:
  struct Member {
    ChartMap chart;
    SurfaceCanvas canvas;
    Box2 domain;
  };

  std::vector<Member> members_;
};

}  // namespace trimlab
