// Where a plane cuts a trimmed face.
#pragma once

#include "core/compile/compiled_face.hpp"

namespace trimlab {

/// A face, in a space whose z is the height above the plane.
struct FaceOverPlane {
  const Face& face;
  const CompiledFace& compiled;
  glm::dmat4 planeFromPart;

  double heightAt(const glm::dvec2& uv) const { return transformPoint(planeFromPart, face.surface.at(uv)).z; }
  /// Whether a box in the part's space comes within `reach` of that height.
  bool comesNear(const Box3& box, double height, double reach) const;
};

/// Head to tail. Each is a line or a conic, as one Bézier curve.
using Contour = std::vector<Curve2>;

/// The curves along which the face has that height, within `tolerance`. Sections of quadrics are conics, and so exact.
/// No edge of the face may lie at that height.
std::vector<Contour> contoursOf(const FaceOverPlane& placed, double height, double tolerance);

/// The least and the greatest height of those stretches of the face's boundary that lie within `reach` of the plane.
Box<1> heightsOfEdgesInPlane(const FaceOverPlane& placed, double reach);

}  // namespace trimlab
