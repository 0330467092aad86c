#include "core/compile/slefe_widths.hpp"

namespace trimlab {
namespace {

glm::dvec3 largestSizeOf(const SlefeBoxes& boxes) {
  glm::dvec3 largest(0);
  for (const auto& row : boxes) {
    for (const SlefeBox& entry : row) largest = glm::max(largest, entry.box.size());
  }
  return largest;
}

/// How much of a Bézier patch's curving is along u, and how much along v. The two add up to 1.
glm::dvec2 curvingSharesOf(const Surface& bezier) {
  const glm::dvec4 origin(bezier.controlBounds().centre(), 0);
  const auto at = [&](int i, int j) { return weighted(bezier.point(i, j) - origin); };
  glm::dvec2 most(1e-300);
  for (int j = 0; j < bezier.count(1); ++j) {
    for (int i = 0; i < bezier.count(0); ++i) {
      if (i > 1) most.x = std::max(most.x, glm::length(at(i, j) - 2.0 * at(i - 1, j) + at(i - 2, j)));
      if (j > 1) most.y = std::max(most.y, glm::length(at(i, j) - 2.0 * at(i, j - 1) + at(i, j - 2)));
    }
  }
  return most / (most.x + most.y);
}

/// The boxes bound the distance to rational bilinear tiles. Triangles differ from those by the tiles' twist, and by
/// running through (u, v) evenly where the weights do not.
glm::dvec3 triangleErrorOf(const SlefeBoxes& boxes, const glm::dvec2& stretch) {
  const auto unevenness = [](const SlefeBox& a, const SlefeBox& b) {
    return glm::abs(a.box.centre() - b.box.centre()) * (std::abs(a.weight - b.weight) / std::min(a.weight, b.weight));
  };
  glm::dvec3 most(0);
  for (int tile = 0; tile < slefeSegments * slefeSegments; ++tile) {
    const int i = tile % slefeSegments, j = tile / slefeSegments;
    const SlefeBox &a = boxes[j][i], &b = boxes[j][i + 1], &c = boxes[j + 1][i], &d = boxes[j + 1][i + 1];
    const glm::dvec3 twist = glm::abs(a.box.centre() - b.box.centre() - c.box.centre() + d.box.centre());
    most = glm::max(most, stretch.x * stretch.y * twist +
                              stretch.x * stretch.x * glm::max(unevenness(a, b), unevenness(c, d)) +
                              stretch.y * stretch.y * glm::max(unevenness(a, c), unevenness(b, d)));
  }
  return most / 4.0;
}

/// The width that a patch of `size` would have, if all of it curved as this Bézier piece of it does.
glm::dvec3 widthOfPiece(const Surface& bezier, const glm::dvec2& size, int halvings) {
  constexpr int mostHalvings = 10;
  const Box2 domain = bezier.domain();
  const glm::dvec2 stretch = size / domain.size();
  if (const std::optional<SlefeBoxes> boxes = slefeBoxesOf(bezier.points, bezier.knots[0].degree))
    return largestSizeOf(*boxes) * glm::dot(curvingSharesOf(bezier), stretch * stretch) +
           triangleErrorOf(*boxes, stretch);
  if (halvings == mostHalvings) return bezier.controlBounds().size() * glm::dot(stretch, stretch);
  glm::dvec3 width(0);
  for (int corner = 0; corner < 4; ++corner) {
    const Surface quarter = bezier.cut(Box2::around(domain.centre(), domain.corner(corner)));
    width = glm::max(width, widthOfPiece(quarter, size, halvings + 1));
  }
  return width;
}

glm::dvec2 bendBySlefe(const MonotoneLoops& loops, const TrimPiece& piece) {
  std::vector<glm::dvec4> points;
  for (const glm::dvec3& point : std::span(loops.points).subspan(piece.firstPoint, piece.degree + 1))
    points.emplace_back(point.x, point.y, 0, point.z);
  const std::optional<SlefeBoxes> boxes = slefeBoxesOf(points, piece.degree);
  // n chords are within bend / (8 n²) of a curve.
  return boxes ? 8.0 * slefeSegments * slefeSegments * glm::dvec2(largestSizeOf(*boxes)) : piece.bend;
}

}  // namespace

SlefeWidths measureSlefes(const Surface& surface, const CompiledFace& compiled) {
  const PatchGrid& grid = compiled.grid;
  SlefeWidths widths{{}, compiled.loops.pieces};
  for (int patch = 0; patch < sizeOf(grid.patches); ++patch) {
    const Box2 uv = grid.rectangle(patch % grid.count(0), patch / grid.count(0));
    PatchSlefe& slefe = widths.patches.emplace_back(PatchSlefe{glm::dvec3(0), uv.size()});
    if (grid.patches[patch].coverage == Coverage::empty) continue;
    for (const Surface& bezier : surface.cut(uv).bezierPatches())
      slefe.width = glm::max(slefe.width, widthOfPiece(bezier, uv.size(), 0));
  }
  for (TrimPiece& piece : widths.pieces) {
    if (piece.degree > 1) piece.bend = bendBySlefe(compiled.loops, piece);
  }
  return widths;
}

}  // namespace trimlab
