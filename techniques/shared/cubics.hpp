// Approximation by rational cubics, with a proven error.
// Geiger, "Tessellation of Trimmed NURBS Surfaces using Multipass Shader Algorithms on the GPU", section 3.2.1.
//
// A degree below 3 is raised, which is exact. One above is lowered to a cubic with the same ends, and the same
// directions there. A row of control points is lowered by itself, so two patches that share a border share its
// approximation too.
#pragma once

#include "core/model/model.hpp"

namespace trimlab {

/// How far along those directions the cubic's inner control points lie.
enum class Reduction : std::uint8_t {
  /// So that the derivatives at the ends stay the same.
  tangents,
  /// Equations 18 and 19: so that, raised to the old degree again, they are nearest to the old control points.
  leastSquares
};

struct BicubicPatch {
  Surface surface;
  /// No point is further than this from the original at the same (u, v). Infinite if a weight came out as 0 or less.
  double error = 0;
  /// The axis along which halving helps the more.
  int worseAxis = 0;
};

BicubicPatch toBicubic(const Surface& bezier, Reduction reduction = Reduction::tangents);

/// The loops with each curve above degree 3 replaced by a chain of least-squares cubics, halved until they are within
/// `error`.
std::vector<TrimLoop> cubicLoops(const std::vector<TrimLoop>& loops, double error);

}  // namespace trimlab
