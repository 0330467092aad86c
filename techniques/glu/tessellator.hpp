#pragma once

#include "core/cad/mesher.hpp"
#include "core/scene/camera.hpp"

struct GLUnurbs;
#include "core/compile/monotone_curve.hpp"

namespace trimlab::techniques::glu {

/// A face in the form that GLU takes: floats, a unit domain, and loops that keep the face on their left.
struct GluFace {
  GluFace() = default;
  GluFace(const Face& face, const CompiledFace& compiled);

  glm::dvec3 origin{0};
  glm::ivec2 counts{0};
  std::array<std::vector<float>, 2> knots;
  std::vector<glm::vec4> points;
  std::vector<MonotoneLoop> loops;
  /// For each curve of each loop, a bound on its second derivative once it is on the surface.
  std::vector<std::vector<double>> bends;
  Box3 bounds;
};

/// GLU's NURBS tessellator, handing its triangles back rather than drawing them.
class GluTessellator {
 public:
  GluTessellator();

  /// Returns false if GLU refuses the face, as it does crossing loops and degrees above 23.
  bool tessellate(const GluFace& face, const glm::dmat4& modelFromPart, const View& view, double tolerancePixels,
                  FaceMesh& mesh);

 private:
  std::unique_ptr<GLUnurbs, void (*)(GLUnurbs*)> nurbs_;
};

}  // namespace trimlab::techniques::glu
