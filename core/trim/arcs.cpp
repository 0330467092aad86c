#include "core/trim/arcs.hpp"

#include <optional>
#include <span>

namespace trimlab {
namespace {

/// By least squares, at the corners and the middles of the sides.
std::optional<Arc> arcThrough(std::span<const glm::dvec2> corners, double error) {
  Arc arc{glm::round(corners.front()), glm::round(corners.back())};
  if (arc.start.y > arc.end.y) std::swap(arc.start, arc.end);
  const glm::dvec2 chord = arc.end - arc.start;
  const double squared = glm::dot(chord, chord);
  if (corners.size() == 2 || squared == 0) return arc;
  const auto forEachSample = [&](const auto& visit) {
    for (int i = 1; i < 2 * sizeOf(corners) - 2; ++i) {
      const glm::dvec2 offset = ((corners[i / 2] + corners[(i + 1) / 2]) / 2.0 - arc.start) / squared;
      visit(glm::dot(chord, offset), cross2(chord, offset));
    }
  };
  glm::dmat2 normal(1e-9);
  glm::dvec2 moments(0);
  forEachSample([&](double s, double offset) {
    const glm::dvec2 shapes = s * (1 - s) * glm::dvec2(1, s);
    normal += glm::outerProduct(shapes, shapes);
    moments += offset * shapes;
  });
  arc.bow =
      glm::round(glm::clamp(glm::inverse(normal) * moments, -Arc::mostBow, Arc::mostBow) / Arc::bowStep) * Arc::bowStep;
  double worst = 0;
  forEachSample([&](double s, double offset) { worst = std::max(worst, std::abs(offset - arc.offsetAt(s))); });
  if (worst * worst * squared > error * error) return std::nullopt;
  return arc;
}

/// Covers a monotone run, each time with nearly the longest arc that fits.
void fitRun(std::span<const glm::dvec2> corners, double error, std::vector<Arc>& arcs) {
  while (corners.size() > 1) {
    int fits = 1, fails = sizeOf(corners);
    std::optional<Arc> best = arcThrough(corners.first(2), error);
    for (int sides = std::min(fails - 1, 64); fails - fits > 1 + fits / 8;
         sides = std::min((fits + fails) / 2, 4 * fits + 16)) {
      const std::optional<Arc> arc = arcThrough(corners.first(sides + 1), error);
      (arc ? fits : fails) = sides;
      if (arc) best = arc;
    }
    if (best && best->start != best->end) arcs.push_back(*best);
    corners = corners.subspan(fits);
  }
}

}  // namespace

void fitArcs(const std::vector<glm::vec2>& polygon, double error, std::vector<Arc>& arcs) {
  std::vector<glm::dvec2> run{polygon.back()};
  glm::dvec2 heading(0);
  for (const glm::dvec2 corner : polygon) {
    const glm::dvec2 way = glm::sign(corner - run.back());
    // A side along an axis stays straight, so that one on the window's border can be told from the others.
    if (way.x * heading.x <= 0 || way.y * heading.y <= 0) {
      fitRun(run, error, arcs);
      run = {run.back()};
    }
    heading = way;
    run.push_back(corner);
  }
  fitRun(run, error, arcs);
}

}  // namespace trimlab
