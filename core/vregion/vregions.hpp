// The view-independent compilation of a face into Vregions.
// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", section 3.
//
// The paper's conventions nudge each special case into an ordinary one. Here that is one rule: values that are equal to
// within rounding are made equal, and sides are ordered in the middle of each slab, where no vertex lies. A horizontal
// segment is then only a base. Loops may cross: a crossing is one more vertex.
#pragma once

#include "core/compile/compiled_face.hpp"
#include "core/vregion/vregion_view.hpp"

namespace trimlab {

struct VregionFace {
  std::vector<glm::dvec3> points;
  std::vector<SidePiece> pieces;
  std::vector<Vregion> regions;
  std::vector<double> gaps;
  NormalHint hint;
  glm::dvec2 slack{0};
  /// Sorted by u, the ends of the pieces that are parallel to an axis, but for those on the sides of the domain.
  std::vector<glm::dvec2> ledgeEnds;

  VregionFaceView view() const {
    return {
        {points.data(), pieces.data()}, regions.data(), gaps.data(), hint, slack, ledgeEnds.data(), sizeOf(ledgeEnds)};
  }
};

VregionFace compileVregions(const Face& face, const CompiledFace& compiled);

/// Unknown unless the face is of such a kind and the hint agrees with its true normals, also where they are degenerate.
NormalHint findNormalHint(const Face& face, const Box2& domain);

}  // namespace trimlab
