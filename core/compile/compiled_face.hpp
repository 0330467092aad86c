#pragma once

#include "core/compile/cover_map.hpp"
#include "core/compile/patch_grid.hpp"

namespace trimlab {

/// All that is worked out for a face once, whatever the view.
struct CompiledFace {
  MonotoneLoops loops;
  PatchGrid grid;
  /// Holds every patch that is not empty.
  Box3 bounds;
  /// See `CoverMap`.
  std::vector<std::uint64_t> cover;
};

/// Throws an Error that names the field at fault if the face is not well formed.
CompiledFace compileFace(const Face& face);

/// Throws an Error if the face's loops miss its surface, or cancel out. A surface that has collapsed is no fault: some
/// exporters close the tips of wings with such faces.
void requireSomethingLeft(const Face& face, const CompiledFace& compiled);

/// `compileFace`, and then `requireSomethingLeft`.
std::shared_ptr<const CompiledFace> compileDrawable(const Face& face);

/// Whether each patch is flat, to within rounding. There may be creases between them.
bool hasFlatPatches(const CompiledFace& compiled);

/// Whether the whole face is one affine map of its domain.
bool isAffine(const Face& face, const CompiledFace& compiled);

/// Points on the face's loops and on a grid within them.
std::vector<glm::dvec3> samplePoints(const Face& face, const CompiledFace& compiled);

/// The extent of those under `transform`: tight, where `CompiledFace::bounds` is safe.
Box3 sampledBounds(const Face& face, const CompiledFace& compiled, const glm::dmat4& transform);

}  // namespace trimlab
