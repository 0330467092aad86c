// Schollmeyer and Froehlich, "Efficient and Anti-aliased Trimming for Rendering Large NURBS Models", sections 4.1
// and 4.2.
#pragma once

#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::kdtree {

/// Connected curves that all go the same way in u, in order of rising v.
struct CurveSet {
  std::vector<MonotoneCurve> curves;

  glm::dvec2 start() const { return curves.front().start(); }
  glm::dvec2 end() const { return curves.back().end(); }
  Box2 bounds() const { return Box2::around(start(), end()); }
};

/// Long runs of the loops. A side that is parallel to an axis is a set by itself.
std::vector<CurveSet> findCurveSets(const std::vector<MonotoneLoop>& loops);

/// Splits sets, the costliest overlap first, for as long as that lowers `expectedFetches`.
std::vector<CurveSet> splitOverlaps(std::vector<CurveSet> sets);

/// The paper's cost: memory accesses for a random point of the unit square.
double expectedFetches(const std::vector<CurveSet>& sets);

}  // namespace trimlab::techniques::kdtree
