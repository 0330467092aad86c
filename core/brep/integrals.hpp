// Integrals over a trimmed face. By Green's theorem, each is one along the trim loops of an integral along u.
#pragma once

#include "core/compile/compiled_face.hpp"

namespace trimlab {

/// Gauss's rule: nodes in [0, 1], with their weights.
std::vector<glm::dvec2> gaussRule(int count);

/// Positions count from the origin that they were found for.
struct FaceIntegrals {
  double area = 0;
  /// Of the position, over the area.
  glm::dvec3 areaMoment{0};
  /// Of the cone from the origin to the face, negative where its inside is towards the origin; and of the position,
  /// over that cone.
  double volume = 0;
  glm::dvec3 volumeMoment{0};

  void add(const FaceIntegrals& other, double factor = 1);
};

/// Gauss's rule is applied within each knot span, and along the loops it is halved until it agrees with itself to
/// 10⁻⁸. The face's points are taken as `linear` times their offset from `origin`.
FaceIntegrals integrateFace(const Face& face, const CompiledFace& compiled, const glm::dvec3& origin,
                            const glm::dmat3& linear = glm::dmat3(1));

}  // namespace trimlab
