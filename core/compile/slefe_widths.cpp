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

/// The part of a Bézier patch's `width` that can be owed to its curving along one axis: that of its rows or its
/// columns.
glm::dvec3 widthAlong(const Surface& bezier, int axis, const glm::dvec3& width) {
  glm::dvec3 most(0);
  std::vector<glm::dvec4> line(bezier.count(axis));
  for (int across = 0; across < bezier.count(1 - axis); ++across) {
    for (int i = 0; i < sizeOf(line); ++i) line[i] = axis == 0 ? bezier.point(i, across) : bezier.point(across, i);
    const std::optional<SlefeBoxes> boxes = slefeBoxesOf(line, sizeOf(line) - 1);
    most = glm::max(most, boxes ? largestSizeOf(*boxes) : width);
  }
  return glm::min(most, width);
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
  if (const std::optional<SlefeBoxes> boxes = slefeBoxesOf(bezier.points, bezier.knots[0].degree)) {
    const glm::dvec3 own = largestSizeOf(*boxes);
    const glm::dvec2 growth = stretch * stretch - 1.0;
    return own + growth.x * widthAlong(bezier, 0, own) + growth.y * widthAlong(bezier, 1, own) +
           triangleErrorOf(*boxes, stretch);
  }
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
