// Approximation by rational cubics, with a proven error.
// Geiger, "Tessellation of Trimmed NURBS Surfaces using Multipass Shader Algorithms on the GPU", section 3.2.1.
//
// A degree below 3 is raised, which is exact. One above is lowered to the cubic with the same ends and end derivatives.
// That is linear in the control points, so two patches that share a border share its approximation too.
#pragma once

#include "core/model/model.hpp"

namespace trimlab {

struct BicubicPatch {
  Surface surface;
  /// No point is further than this from the original at the same (u, v). Infinite if a weight came out as 0 or less.
  double error = 0;
  /// The axis along which halving helps the more.
  int worseAxis = 0;
};

BicubicPatch toBicubic(const Surface& bezier);

/// The loops with each curve above degree 3 replaced by a chain of cubics, halved until they are within `error`.
std::vector<TrimLoop> cubicLoops(const std::vector<TrimLoop>& loops, double error);

}  // namespace trimlab
