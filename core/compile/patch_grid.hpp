// The view-independent partition of a face into patches: rectangles of its domain, each of one or more knot spans or
// a part of one, on which the surface is smooth and one bound on its derivatives is tight.
#pragma once

#include "core/compile/monotone_loops.hpp"
#include "core/nurbs/derivative_bounds.hpp"

namespace trimlab {

enum class Coverage : std::uint8_t { empty, complete, trimmed };

struct Patch {
  Box3 bounds;
  DerivativeBounds derivatives;
  /// A triangulation with at least stepRate / sqrt(e) steps for each unit of u and of v stays within e of the surface.
  glm::dvec2 stepRate{0};
  Coverage coverage = Coverage::empty;
  /// A cone that holds the surface's normals: its unit axis, and the sine of its half angle, or 1 if there is none.
  glm::dvec3 normal{0};
  double normalSpread = 1;
};

struct PatchGrid {
  /// The lines between patches along u and along v, ends included. They cover the trim loops and no more.
  std::array<std::vector<double>, 2> breaks;
  /// Along u first. Empty if the loops enclose nothing of the surface.
  std::vector<Patch> patches;

  int count(int axis) const { return std::max(0, sizeOf(breaks[axis]) - 1); }
  Box2 rectangle(int i, int j) const { return {{breaks[0][i], breaks[1][j]}, {breaks[0][i + 1], breaks[1][j + 1]}}; }
  bool hasTrimmedPatch() const {
    return std::any_of(patches.begin(), patches.end(),
                       [](const Patch& patch) { return patch.coverage == Coverage::trimmed; });
  }
  Box2 domain() const { return {{breaks[0].front(), breaks[1].front()}, {breaks[0].back(), breaks[1].back()}}; }
};

/// See `Patch::stepRate`; `width` is the size of the patch in the domain.
glm::dvec2 stepRateFor(const DerivativeBounds& derivatives, const glm::dvec2& width);

PatchGrid makePatchGrid(const Surface& surface, const MonotoneLoops& loops);

}  // namespace trimlab
