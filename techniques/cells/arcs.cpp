#include "techniques/cells/arcs.hpp"

#include <algorithm>
#include <optional>
#include <span>

namespace trimlab::techniques::cells {
namespace {

/// Fits an arc by least squares, at the corners and along the sides.
std::optional<Arc> arcThrough(std::span<const glm::dvec2> corners, double error) {
  Arc arc{glm::round(corners.front()), glm::round(corners.back())};
  if (arc.start.y > arc.end.y) std::swap(arc.start, arc.end);
  const glm::dvec2 chord = arc.end - arc.start;
  const double squared = glm::dot(chord, chord);
  if (corners.size() == 2 || squared == 0) return arc;
  const auto forEachSample = [&](const auto& visit) {
    const auto place = [&](int i) {
      return glm::dvec2(glm::dot(chord, corners[i] - arc.start), cross2(chord, corners[i] - arc.start)) / squared;
    };
    for (int side = 1; side < sizeOf(corners); ++side) {
      const glm::dvec2 from = place(side - 1), to = place(side);
      const int steps = 2 + static_cast<int>(16 * std::min(std::abs(to.x - from.x), 1.0));
      for (int step = side == 1 ? 1 : 0; step < steps; ++step)
        visit(glm::mix(from, to, static_cast<double>(step) / steps));
    }
  };
  glm::dmat2 normal(1e-9);
  glm::dvec2 moments(0);
  forEachSample([&](const glm::dvec2& sample) {
    const glm::dvec2 shapes = sample.x * (1 - sample.x) * glm::dvec2(1, sample.x);
    normal += glm::outerProduct(shapes, shapes);
    moments += sample.y * shapes;
  });
  arc.bow =
      glm::round(glm::clamp(glm::inverse(normal) * moments, -Arc::mostBow, Arc::mostBow) / Arc::bowStep) * Arc::bowStep;
  double worst = 0;
  forEachSample(
      [&](const glm::dvec2& sample) { worst = std::max(worst, std::abs(sample.y - arc.offsetAt(sample.x))); });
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

}  // namespace trimlab::techniques::cells
