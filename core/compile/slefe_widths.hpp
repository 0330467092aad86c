// What `--estimate=slefe` knows of a face, whatever the view: the sizes of its slefe boxes. See `core/nurbs/slefe.hpp`.
#pragma once

#include "core/compile/compiled_face.hpp"
#include "core/nurbs/slefe.hpp"

namespace trimlab {

struct PatchSlefe {
  /// Along each axis of the part, how far 3 × 3 cells of triangles over the patch can be from it. With n × n, it is
  /// taken to be (3 / n)² of that.
  glm::dvec3 width;
  /// The patch's extent in the domain.
  glm::dvec2 size;
};

struct SlefeWidths {
  /// As `PatchGrid::patches`.
  std::vector<PatchSlefe> patches;
  /// As `MonotoneLoops::pieces`, each with the `bend` at which three chords are a slefe's width from the curve.
  std::vector<TrimPiece> pieces;
};

SlefeWidths measureSlefes(const Surface& surface, const CompiledFace& compiled);

}  // namespace trimlab
