#pragma once

#include "core/cad/mesher.hpp"
#include "core/camera.hpp"

struct GLUnurbs;

namespace trimlab {

/// A face in the form that GLU takes: floats, a unit domain, and loops that keep the face on their left.
struct GluFace {
  GluFace() = default;
  GluFace(const Face& face, const CompiledFace& compiled);

  glm::dvec3 origin{0};
  glm::ivec2 counts{0};
  std::array<std::vector<float>, 2> knots;
  std::vector<glm::vec4> points;
  /// Weighted Bézier curves.
  std::vector<std::vector<std::vector<glm::vec3>>> loops;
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

}  // namespace trimlab
