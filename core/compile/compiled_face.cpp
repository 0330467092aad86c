#include "core/compile/compiled_face.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// Between the heights of two joints, the same pieces cross each line. So one line there meets every region.
bool enclosesAnything(const CompiledFace& compiled) {
  if (compiled.grid.patches.empty()) return false;
  if (!compiled.grid.hasTrimmedPatch()) return !compiled.bounds.empty();
  const Box2 domain = compiled.grid.domain();
  const glm::dvec2 rounding = 1e-11 * domain.size();
  std::vector<double> heights = compiled.grid.breaks[1];
  for (const TrimPiece& piece : compiled.loops.pieces)
    heights.push_back(std::clamp(compiled.loops.at(piece, 0).y, domain.min.y, domain.max.y));
  std::sort(heights.begin(), heights.end());
  for (std::size_t above = 1; above < heights.size(); ++above) {
    if (heights[above] - heights[above - 1] <= rounding.y) continue;
    // Not the middle, which is where the sides of a symmetric loop would cross.
    const double v = between(heights[above - 1], heights[above], 0.382);
    const std::vector<double> intercepts = compiled.loops.interceptsAt(v);
    for (std::size_t exit = 1; exit < intercepts.size(); exit += 2) {
      const double from = std::max(intercepts[exit - 1], domain.min.x), to = std::min(intercepts[exit], domain.max.x);
      if (to - from > rounding.x) return true;
    }
  }
  return false;
}

}  // namespace

void requireSomethingLeft(const Face& face, const CompiledFace& compiled) {
  if (enclosesAnything(compiled)) return;
  const Box2 domain = face.surface.domain();
  throw Error(fmt::format("its trim loops enclose no part of its surface, whose (u, v) run from ({}, {}) to ({}, {})",
                          domain.min.x, domain.min.y, domain.max.x, domain.max.y));
}

CompiledFace compileFace(const Face& face) {
  face.validate();
  CompiledFace compiled{makeMonotoneLoops(face), {}, {}, {}};
  compiled.grid = makePatchGrid(face.surface, compiled.loops);
  for (Patch& patch : compiled.grid.patches) {
    if (patch.coverage != Coverage::empty) compiled.bounds.add(patch.bounds);
    // A mesh's patches are flat and whole, so their uneven parameter needs no steps.
    if (face.mesh) patch.derivatives.mixed = 0;
    if (face.mesh) patch.stepRate = {0, 0};
  }
  compiled.cover = makeCoverMap(compiled.loops, compiled.grid);
  return compiled;
}

std::shared_ptr<const CompiledFace> compileDrawable(const Face& face) {
  CompiledFace compiled = compileFace(face);
  requireSomethingLeft(face, compiled);
  return std::make_shared<const CompiledFace>(std::move(compiled));
}

bool hasFlatPatches(const CompiledFace& compiled) {
  const double roundingRate = 1e-6 * std::sqrt(compiled.bounds.diagonal());
  return std::ranges::all_of(compiled.grid.patches, [&](const Patch& patch) {
    return glm::length(patch.stepRate * compiled.grid.domain().size()) <= roundingRate;
  });
}

bool isAffine(const Face& face, const CompiledFace& compiled) {
  return compiled.grid.patches.size() == 1 && !face.mesh && hasFlatPatches(compiled);
}

std::vector<glm::dvec3> samplePoints(const Face& face, const CompiledFace& compiled) {
  std::vector<glm::dvec3> points;
  const PatchGrid& grid = compiled.grid;
  if (grid.patches.empty()) return points;
  const Box2 domain = grid.domain();
  const auto add = [&](const glm::dvec2& uv) {
    points.push_back(face.surface.at(glm::clamp(uv, domain.min, domain.max)));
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
  if (face.surface.count(0) == 2 || face.surface.count(1) == 2) return points;
  for (int line = 1; line < stepsAcross; ++line) {
    const double v = between(domain.min.y, domain.max.y, static_cast<double>(line) / stepsAcross);
    const std::vector<double> intercepts = compiled.loops.interceptsAt(v);
    for (int step = 1; step < stepsAcross; ++step) {
      const double u = between(domain.min.x, domain.max.x, static_cast<double>(step) / stepsAcross);
      if ((std::lower_bound(intercepts.begin(), intercepts.end(), u) - intercepts.begin()) % 2 == 1) add({u, v});
    }
  }
  return points;
}

Box3 sampledBounds(const Face& face, const CompiledFace& compiled, const glm::dmat4& transform) {
  Box3 box;
  for (const glm::dvec3& point : samplePoints(face, compiled)) box.add(transformPoint(transform, point));
  return box;
}

}  // namespace trimlab
