#include "core/compile/patch_grid.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// The knots within `domain`, with few or curved spans cut further so that their bounds come out tight.
std::vector<double> cellBreaks(const Surface& surface, const Box2& domain, int axis) {
  const KnotVector& knots = surface.knots[axis];
  const std::vector<double> spans = knots.breaks(domain.min[axis], domain.max[axis]);
  const int wanted = knots.degree == 1 ? 1 : std::min(2 * knots.degree, 8);
  const int parts = (wanted + sizeOf(spans) - 2) / (sizeOf(spans) - 1);
  std::vector<double> breaks{spans.front()};
  for (int span = 1; span < sizeOf(spans); ++span) {
    for (int part = 1; part <= parts; ++part) {
      const double t = between(spans[span - 1], spans[span], static_cast<double>(part) / parts);
      if (t > breaks.back()) breaks.push_back(t);
    }
  }
  return breaks;
}

/// A loop that follows a knot line overshoots it by rounding errors, which would leave a sliver of a span.
Box2 snappedToKnots(const Surface& surface, Box2 domain) {
  const glm::dvec2 slack = 1e-9 * domain.size();
  for (int axis = 0; axis < 2; ++axis) {
    for (const double knot : surface.knots[axis].breaks()) {
      if (std::abs(knot - domain.min[axis]) <= slack[axis]) domain.min[axis] = knot;
      if (std::abs(knot - domain.max[axis]) <= slack[axis]) domain.max[axis] = knot;
    }
  }
  return domain;
}

/// One patch for each Bézier cell.
PatchGrid measureCells(const Surface& surface, const Box2& domain) {
  PatchGrid cells{{cellBreaks(surface, domain, 0), cellBreaks(surface, domain, 1)}, {}};
  std::vector<Refinement> columns;
  columns.reserve(cells.count(0));
  for (int i = 0; i < cells.count(0); ++i) {
    columns.push_back(cutRefinement(surface.knots[0], cells.breaks[0][i], cells.breaks[0][i + 1]));
  }
  for (int j = 0; j < cells.count(1); ++j) {
    const Surface strip = surface.cut(1, cells.breaks[1][j], cells.breaks[1][j + 1]);
    for (int i = 0; i < cells.count(0); ++i) {
      const Surface bezier = strip.refined(0, columns[i]);
      const DerivativeBounds unit = boundDerivatives(bezier.points, bezier.knots[0].degree, bezier.knots[1].degree);
      cells.patches.push_back({bezier.controlBounds(), unit.over(cells.rectangle(i, j).size())});
    }
  }
  return cells;
}

/// Whether the surface or its derivative jumps across the line where `axis` equals `t`.
bool isCrease(const Surface& surface, const std::vector<double>& across, int axis, double t) {
  if (surface.knots[axis].multiplicity(t) < surface.knots[axis].degree) return false;
  const SurfaceView view = surface.view();
  // The jump's numerator has twice the degree of the line, so this many zeros in a span make it vanish there.
  const int samples = 2 * surface.knots[1 - axis].degree + 1;
  for (int cell = 1; cell < sizeOf(across); ++cell) {
    for (int sample = 0; sample < samples; ++sample) {
      glm::dvec2 uv(t);
      uv[1 - axis] = between(across[cell - 1], across[cell], (sample + 0.5) / samples);
      glm::ivec2 spans = view.spansFrom(uv);
      const SurfacePoint after = view.evaluate(uv, spans);
      spans[axis] = view.knots[axis].spanUpTo(t);
      const SurfacePoint before = view.evaluate(uv, spans);
      const glm::dvec3 slope = axis == 0 ? after.alongU : after.alongV;
      if (glm::distance(slope, axis == 0 ? before.alongU : before.alongV) > 1e-5 * glm::length(slope)) return true;
    }
  }
  return surface.knots[axis].multiplicity(t) > surface.knots[axis].degree;
}

/// Groups the cells along one axis so that a face of ordinary size on screen needs the fewest steps. A group never
/// spans a crease. Returns the index of each group's first cell, and then the number of cells.
std::vector<int> groupCells(const Surface& surface, const PatchGrid& cells, int axis, double typicalError) {
  constexpr int widestGroup = 64;
  constexpr double stepsWorthOneMoreGroup = 2;
  const int count = cells.count(axis);
  const std::vector<double>& breaks = cells.breaks[axis];
  std::vector<double> rate(count, 0);
  for (int cell = 0; cell < sizeOf(cells.patches); ++cell) {
    double& most = rate[axis == 0 ? cell % count : cell / cells.count(0)];
    most = std::max(most, stepRateFor(cells.patches[cell].derivatives, cells.domain().size())[axis]);
  }
  std::vector<double> cost(count + 1, 1e300);
  std::vector<int> groupStart(count + 1, 0);
  cost[0] = 0;
  int lastCrease = 0;
  for (int end = 1; end <= count; ++end) {
    double most = 0;
    groupStart[end] = end - 1;
    for (int start = end - 1; start >= std::max(lastCrease, end - widestGroup); --start) {
      most = std::max(most, rate[start]);
      const double steps = (breaks[end] - breaks[start]) * most / std::sqrt(typicalError);
      if (cost[start] + steps + stepsWorthOneMoreGroup > cost[end]) continue;
      cost[end] = cost[start] + steps + stepsWorthOneMoreGroup;
      groupStart[end] = start;
    }
    if (end < count && isCrease(surface, cells.breaks[1 - axis], axis, breaks[end])) lastCrease = end;
  }
  std::vector<int> starts{count};
  while (starts.back() > 0) starts.push_back(groupStart[starts.back()]);
  std::reverse(starts.begin(), starts.end());
  return starts;
}

PatchGrid mergeCells(const PatchGrid& cells, const std::array<std::vector<int>, 2>& starts) {
  PatchGrid grid;
  for (int axis = 0; axis < 2; ++axis) {
    for (const int start : starts[axis]) grid.breaks[axis].push_back(cells.breaks[axis][start]);
  }
  for (int row = 0; row < grid.count(1); ++row) {
    for (int column = 0; column < grid.count(0); ++column) {
      Patch patch;
      for (int j = starts[1][row]; j < starts[1][row + 1]; ++j) {
        for (int i = starts[0][column]; i < starts[0][column + 1]; ++i) {
          patch.bounds.add(cells.patches[j * cells.count(0) + i].bounds);
          patch.derivatives.include(cells.patches[j * cells.count(0) + i].derivatives);
        }
      }
      patch.stepRate = stepRateFor(patch.derivatives, grid.rectangle(column, row).size());
      grid.patches.push_back(patch);
    }
  }
  return grid;
}

void findCone(const Surface& surface, const Box2& uv, Patch& patch) {
  const SurfacePoint middle = surface.view().evaluate(uv.centre());
  const glm::dvec3 axis = glm::cross(middle.alongU, middle.alongV);
  // How far each derivative, and so their product, can be from its value in the middle.
  const glm::dvec2 half = uv.size() / 2.0;
  const glm::dvec2 drift = patch.derivatives.second * half + patch.derivatives.mixed * glm::dvec2(half.y, half.x);
  const double spread = glm::length(middle.alongU) * drift.y + glm::length(middle.alongV) * drift.x + drift.x * drift.y;
  if (!(spread < glm::length(axis))) return;
  patch.normal = glm::normalize(axis);
  patch.normalSpread = spread / glm::length(axis);
}

void classify(PatchGrid& grid, const MonotoneLoops& loops) {
  for (int j = 0; j < grid.count(1); ++j) {
    const std::vector<double> intercepts = loops.interceptsAt(grid.rectangle(0, j).centre().y);
    for (int i = 0; i < grid.count(0); ++i) {
      const auto passed = std::lower_bound(intercepts.begin(), intercepts.end(), grid.rectangle(i, j).centre().x);
      const bool inside = (passed - intercepts.begin()) % 2 == 1;
      grid.patches[j * grid.count(0) + i].coverage = inside ? Coverage::complete : Coverage::empty;
    }
  }
  // A piece that only runs along a patch's border leaves it whole.
  const glm::dvec2 slack = 1e-9 * grid.domain().size();
  for (const TrimPiece& piece : loops.pieces) {
    const Box2 box = loops.boundsOf(piece);
    glm::ivec2 first, last;
    for (int axis = 0; axis < 2; ++axis) {
      const std::vector<double>& breaks = grid.breaks[axis];
      const int count = grid.count(axis);
      first[axis] = partitionPoint(0, count, [&](int i) { return breaks[i + 1] - slack[axis] <= box.min[axis]; });
      last[axis] = partitionPoint(0, count, [&](int i) { return breaks[i] + slack[axis] < box.max[axis]; });
    }
    for (int j = first.y; j < last.y; ++j) {
      for (int i = first.x; i < last.x; ++i) grid.patches[j * grid.count(0) + i].coverage = Coverage::trimmed;
    }
  }
}

}  // namespace

glm::dvec2 stepRateFor(const DerivativeBounds& derivatives, const glm::dvec2& width) {
  // A triangle inside an h by k cell is within (x_uu h^2 + 2 x_uv h k + x_vv k^2) / 8 of the surface. For any ratio
  // r > 0, 2 h k <= r h^2 + k^2 / r, which gives each axis a term of its own. They then share the error.
  const glm::dvec2 second = derivatives.second * width * width;
  const double mixed = derivatives.mixed * width.x * width.y;
  const glm::dvec2 floored = second + 0.1 * mixed + 1e-300;
  const double ratio = std::sqrt(floored.x) / std::sqrt(floored.y);
  const glm::dvec2 term = second + glm::dvec2(mixed * ratio, mixed / ratio);
  // Equal shares give the fewest triangles, but an axis that is nearly straight needs one step however small its share.
  constexpr double stepsOfTheCurvedAxis = 8;
  glm::dvec2 share(0.5);
  const int flatter = term.x < term.y ? 0 : 1;
  if (term[1 - flatter] > 0) {
    share[flatter] =
        std::clamp(stepsOfTheCurvedAxis * stepsOfTheCurvedAxis * term[flatter] / term[1 - flatter], 1e-3, 0.5);
    share[1 - flatter] = 1 - share[flatter];
  }
  return glm::sqrt(term / (8.0 * share)) / width;
}

PatchGrid makePatchGrid(const Surface& surface, const MonotoneLoops& loops) {
  constexpr int mostPatchesAlongAnAxis = 16'384;
  constexpr double typicalSizeInErrors = 1000;
  const Box2 domain = snappedToKnots(surface, loops.bounds().intersection(surface.domain()));
  if (!(domain.min.x < domain.max.x && domain.min.y < domain.max.y)) return {};
  const PatchGrid cells = measureCells(surface, domain);
  Box3 bounds;
  for (const Patch& cell : cells.patches) bounds.add(cell.bounds);
  const double typicalError = std::max(bounds.diagonal() / typicalSizeInErrors, 1e-300);
  PatchGrid grid =
      mergeCells(cells, {groupCells(surface, cells, 0, typicalError), groupCells(surface, cells, 1, typicalError)});
  if (std::max(grid.count(0), grid.count(1)) > mostPatchesAlongAnAxis) {
    throw Error(fmt::format("surface: more than {} creases along one axis", mostPatchesAlongAnAxis));
  }
  classify(grid, loops);
  for (int patch = 0; patch < sizeOf(grid.patches); ++patch)
    findCone(surface, grid.rectangle(patch % grid.count(0), patch / grid.count(0)), grid.patches[patch]);
  return grid;
}

}  // namespace trimlab
