#include "ui/editor/canvas.hpp"

#include <tuple>

#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

void appendSteps(const Canvas& canvas, const Curve2& curve, double from, double to, int depth,
                 std::vector<glm::dvec2>& points) {
  const std::optional<glm::dvec2> middle = canvas.toScreen(curve.at((from + to) / 2));
  const std::optional<glm::dvec2> end = canvas.toScreen(curve.at(to));
  if (!middle || !end) return;
  const glm::dvec2 start = points.empty() ? *middle : points.back();
  const double length = glm::distance(start, *end);
  const bool isNear =
      Box2::around(start, *end).grown(glm::dvec2(length)).touches({{0, 0}, fromIm(ImGui::GetIO().DisplaySize)});
  if (depth < 24 && isNear && ((depth == 0 && length > 8) || glm::distance(*middle, (start + *end) / 2.0) > 0.3)) {
    appendSteps(canvas, curve, from, (from + to) / 2, depth + 1, points);
    appendSteps(canvas, curve, (from + to) / 2, to, depth + 1, points);
  } else {
    points.push_back(*end);
  }
}

}  // namespace

std::vector<glm::dvec2> screenPolygon(const Canvas& canvas, const TrimLoop& loop) {
  std::vector<glm::dvec2> points;
  for (const TrimCurve& trim : loop) {
    if (const std::optional<glm::dvec2> start = canvas.toScreen(trim.curve.startPoint())) points.push_back(*start);
    const std::vector<double> breaks = trim.curve.knots.breaks();
    for (int i = 1; i < sizeOf(breaks); ++i) appendSteps(canvas, trim.curve, breaks[i - 1], breaks[i], 0, points);
  }
  return points;
}

void drawLoop(const Canvas& canvas, const TrimLoop& loop, unsigned colour, float thickness) {
  const std::vector<glm::dvec2> points = screenPolygon(canvas, loop);
  for (std::size_t i = 0; i < points.size(); ++i) {
    ImGui::GetWindowDrawList()->AddLine(toIm(points[i] - 0.5), toIm(points[(i + 1) % points.size()] - 0.5), colour,
                                        thickness);
  }
}

std::optional<glm::dvec2> PartView::project(const glm::dvec3& inPart) const {
  if (!view_.orthographic && depthOf(inPart) <= view_.nearDepth) return std::nullopt;
  const glm::dvec2 pixel = view_.toPixel(view_.toEye(transformPoint(modelFromPart_, inPart)));
  return corner_ + glm::dvec2(pixel.x, view_.size.y - pixel.y);
}

glm::dvec3 PartView::pointAtDepth(const glm::dvec2& screen, double depth) const {
  const glm::dvec2 pixel(screen.x - corner_.x, view_.size.y - (screen.y - corner_.y));
  return transformPoint(glm::inverse(modelFromPart_), view_.unproject(pixel, depth));
}

glm::dvec3 PartView::unproject(const glm::dvec2& screen, const glm::dvec3& like) const {
  return pointAtDepth(screen, depthOf(like));
}

glm::dvec3 PartView::rayThrough(const glm::dvec2& screen, const glm::dvec3& like) const {
  return glm::normalize(pointAtDepth(screen, 2 * std::abs(depthOf(like)) + 1) - unproject(screen, like));
}

double PartView::distanceAlong(const glm::dvec2& screen, const glm::dvec3& start, const glm::dvec3& axis) const {
  const glm::dvec3 ray = rayThrough(screen, start);
  const glm::dvec3 seen = axis - glm::dot(axis, ray) * ray;
  return glm::dot(unproject(screen, start) - start, seen) / std::max(glm::dot(seen, seen), 0.01);
}

glm::dvec3 PartView::offsetAcross(const glm::dvec2& screen, const glm::dvec3& start, const glm::dvec3& normal) const {
  const glm::dvec3 ray = rayThrough(screen, start), offset = unproject(screen, start) - start;
  // A plane that is seen edge-on would send the point far away.
  const glm::dvec3 way = std::abs(glm::dot(ray, normal)) > 0.1 ? ray : normal;
  return offset - way * (glm::dot(offset, normal) / glm::dot(way, normal));
}

void PartView::drawLine(const std::vector<glm::dvec3>& points, unsigned colour, float thickness) const {
  for (std::size_t i = 1; i < points.size(); ++i) {
    const std::optional<glm::dvec2> from = project(points[i - 1]), to = project(points[i]);
    if (from && to) ImGui::GetWindowDrawList()->AddLine(toIm(*from - 0.5), toIm(*to - 0.5), colour, thickness);
  }
}

double SurfaceCanvas::missOf(const glm::dvec2& uv, const glm::dvec2& screen) const {
  return glm::distance(toScreen(uv).value_or(glm::dvec2(1e150)), screen);
}

/// Newton's method, with each step shortened until it helps.
glm::dvec2 SurfaceCanvas::descend(glm::dvec2 uv, const glm::dvec2& screen) const {
  const glm::dvec2 size = surface_.domain().size();
  const Box2 limits = surface_.domain().grown(2.0 * size);
  for (int iteration = 0; iteration < 30 && missOf(uv, screen) > 1e-3; ++iteration) {
    const glm::dvec2 here = toScreen(uv).value_or(screen);
    const glm::dmat2 jacobian(toScreen(uv + glm::dvec2(1e-8 * size.x, 0)).value_or(here) - here,
                              toScreen(uv + glm::dvec2(0, 1e-8 * size.y)).value_or(here) - here);
    if (glm::determinant(jacobian) == 0) break;
    glm::dvec2 step = glm::inverse(jacobian) * (screen - here) * 1e-8;
    step *= size * std::min(1.0, 0.2 / glm::length(step));
    const auto helps = [&] { return limits.contains(uv + step) && missOf(uv + step, screen) < missOf(uv, screen); };
    for (int halving = 0; halving < 12 && !helps(); ++halving) step /= 2;
    if (!helps()) break;
    uv += step;
  }
  return uv;
}

glm::dvec2 SurfaceCanvas::toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& guess) const {
  if (guess) return descend(*guess, screen);
  constexpr int starts = 6;
  const Box2 domain = surface_.domain();
  glm::dvec2 best = domain.centre();
  std::tuple bestRank(true, 1e300, 0.0);
  for (int start = 0; start < starts * starts; ++start) {
    const glm::ivec2 cell(start % starts, start / starts);
    const glm::dvec2 uv = descend(domain.min + (glm::dvec2(cell) + 0.5) / double{starts} * domain.size(), screen);
    const std::tuple rank(!domain.contains(uv), std::floor(missOf(uv, screen)), depthOf(pointAt(uv)));
    if (rank < bestRank) best = uv;
    bestRank = std::min(bestRank, rank);
  }
  return best;
}

}  // namespace trimlab
