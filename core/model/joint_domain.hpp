// Several patches trimmed by one set of loops.
// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces", on jointly trimming multiple patches.
#pragma once

#include "core/model/model.hpp"

namespace trimlab {

struct JointDomain {
  /// A patch, and the affine map from its own (u, v) into the joint domain.
  struct Chart {
    Surface surface;
    glm::dmat2 linear{1};
    glm::dvec2 offset{0};
  };

  std::vector<Chart> charts;
  /// In the joint domain. They may cross from one patch into another.
  std::vector<TrimLoop> loops;

  /// One face for each chart that the loops leave something of. The paper maps each fragment into the joint domain.
  /// Mapping the loops back instead is exact for these charts, gives the same answer, and suits every technique.
  std::vector<Face> faces() const;
};

}  // namespace trimlab
