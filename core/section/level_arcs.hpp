// Where a polynomial over a rectangle is zero. The rectangle is halved until the polynomial only rises or only falls
// along one axis. The zeros there are graphs over the other axis, so each of their points is one root of one
// polynomial.
#pragma once

#include <memory>
#include <vector>

#include "core/math/box.hpp"

namespace trimlab {

struct BezierField {
  glm::ivec2 degrees{0};
  Box2 domain;
  /// Bernstein coefficients, along u first.
  std::vector<double> values;
};

/// A stretch of the zeros, which meets each line across `axis` once.
struct LevelArc {
  std::shared_ptr<const BezierField> field;
  int axis = 0;
  /// Its ends, in the order of `axis`.
  glm::dvec2 from{0};
  glm::dvec2 to{0};

  /// Its point with that coordinate on `axis`.
  glm::dvec2 at(double along) const;
};

/// The field must not be zero along a whole side, or touch zero without crossing it. Callers shift it a little for
/// that.
std::vector<LevelArc> findLevelArcs(BezierField field);

}  // namespace trimlab
