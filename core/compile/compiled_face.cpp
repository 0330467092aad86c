#include "core/compile/compiled_face.hpp"

#include <cmath>

namespace trimlab {

CompiledFace compileFace(const Face& face) {
  face.validate();
  CompiledFace compiled{makeMonotoneLoops(face), {}, {}, {}};
  compiled.grid = makePatchGrid(face.surface, compiled.loops);
  for (const Patch& patch : compiled.grid.patches) {
    if (patch.coverage != Coverage::empty) compiled.bounds.add(patch.bounds);
  }
  compiled.cover = makeCoverMap(compiled.loops, compiled.grid);
  return compiled;
}

Box3 sampledBounds(const Face& face, const CompiledFace& compiled, const glm::dmat4& transform) {
  Box3 box;
  const PatchGrid& grid = compiled.grid;
  if (grid.patches.empty()) return box;
  const Box2 domain = grid.domain();
  const auto add = [&](const glm::dvec2& uv) {
    box.add(transformPoint(transform, face.surface.at(glm::clamp(uv, domain.min, domain.max))));
  };

  constexpr int stepsAcross = 48;
  const bool flat = face.surface.points.size() == 4 && face.kind == SurfaceKind::plane;
  auto chain = compiled.loops.chains.begin();
  for (int index = 0; index < sizeOf(compiled.loops.pieces); ++index) {
    if (index == chain->firstPiece + chain->pieceCount) ++chain;
    const TrimPiece& piece = compiled.loops.pieces[index];
    const glm::dvec2 share = glm::min(compiled.loops.boundsOf(piece).size() / domain.size(), 1.0);
    const int steps = flat && piece.degree == 1 ? 1 : 1 + static_cast<int>(stepsAcross * std::max(share.x, share.y));
    for (int step = 0; step < steps && chain->stroke != Stroke::hidden; ++step)
      add(compiled.loops.at(piece, static_cast<double>(step) / steps));
  }

  // A surface that is straight one way has its extremes on the boundary.
  if (face.surface.count(0) == 2 || face.surface.count(1) == 2) return box;
  for (int line = 1; line < stepsAcross; ++line) {
    const double v = between(domain.min.y, domain.max.y, static_cast<double>(line) / stepsAcross);
    const std::vector<double> intercepts = compiled.loops.interceptsAt(v);
    for (int step = 1; step < stepsAcross; ++step) {
      const double u = between(domain.min.x, domain.max.x, static_cast<double>(step) / stepsAcross);
      if ((std::lower_bound(intercepts.begin(), intercepts.end(), u) - intercepts.begin()) % 2 == 1) add({u, v});
    }
  }
  return box;
}

}  // namespace trimlab
