// Abi-Ezzi and Subramaniam, "Fast Dynamic Tessellation of Trimmed NURBS Surfaces", sections 3.2 and 4.2.1.
#pragma once

#include "core/math/box.hpp"
#include "core/nurbs/bernstein.hpp"

namespace trimlab {

/// A rational Bézier curve that rises in v and is monotone in u.
struct SidePiece {
  int firstPoint;
  int degree;
  /// Bounds on the second derivatives of u and of v.
  glm::dvec2 bend;
};

struct VregionSide {
  int firstPiece;
  int lastPiece;
  /// The side's u at the bottom and at the top.
  glm::dvec2 ends;
};

/// A part of a face between two horizontal bases, with a left and a right side that are monotone in u and v.
struct Vregion {
  /// The v of the bottom and of the top.
  glm::dvec2 bases;
  std::array<VregionSide, 2> sides;
  /// For each base, the range of gap vertices on it: corners of other regions, which would otherwise be T-junctions.
  std::array<glm::ivec2, 2> gaps;
};

/// The normal of a plane, sphere, cylinder or cone, which needs the point alone.
struct NormalHint {
  bool known = false;
  glm::dvec3 centre{0};
  /// Zero for a sphere.
  glm::dvec3 axis{0};
  double radialShare = 0;
  double axialShare = 0;

  TRIMLAB_HOST_DEVICE glm::dvec3 at(const glm::dvec3& point) const {
    const glm::dvec3 radial = point - centre - glm::dot(point - centre, axis) * axis;
    return axialShare * axis +
           (radialShare == 0 ? glm::dvec3(0) : radialShare / (glm::length(radial) + 1e-300) * radial);
  }
};

struct SidesView {
  const glm::dvec3* points;
  const SidePiece* pieces;

  TRIMLAB_HOST_DEVICE glm::dvec2 at(int piece, double t) const {
    return bezierPoint(points + pieces[piece].firstPoint, pieces[piece].degree, t);
  }

  /// The first piece in [first, last] that reaches above `v`, or else the last.
  TRIMLAB_HOST_DEVICE int pieceAbove(int first, int last, double v) const {
    return partitionPoint(first, last, [&](int piece) { return at(piece, 1).y <= v; });
  }

  /// The parameter at which a piece reaches `v`, found by false position with the Illinois rule.
  TRIMLAB_OUTLINED double parameterAt(int piece, double v) const {
    glm::dvec2 low(0, at(piece, 0).y - v), high(1, at(piece, 1).y - v);
    if (low.y >= 0 || high.y <= 0) return low.y >= 0 ? 0 : 1;
    const double enough = 1e-14 * (high.y - low.y + glm::abs(v));
    double t = 0;
    for (int iteration = 0, lastSide = 0; iteration < 80; ++iteration) {
      t = low.x + (high.x - low.x) * low.y / (low.y - high.y);
      const double miss = at(piece, t).y - v;
      if (glm::abs(miss) <= enough) break;
      const int side = miss < 0 ? -1 : 1;
      (side < 0 ? low : high) = {t, miss};
      if (side == lastSide) (side < 0 ? high : low).y /= 2;
      lastSide = side;
    }
    return t;
  }
};

struct VregionFaceView {
  SidesView sides;
  const Vregion* regions;
  /// The u of each gap vertex.
  const double* gaps;
  NormalHint hint;
  /// Lengths in the domain below this are rounding errors.
  glm::dvec2 slack;
  /// See `VregionFace`.
  const glm::dvec2* ledgeEnds;
  int ledgeEndCount;
};

}  // namespace trimlab
