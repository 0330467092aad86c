#include "core/edit/landmarks.hpp"

#include <fmt/core.h>

#include "core/brep/images.hpp"
#include "core/edit/face_edits.hpp"
#include "core/nurbs/paths.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// Newton's method for the point that is nearest to `target`, if how far it is along `ignored` does not count. That is
/// a unit vector, or zero.
glm::dvec2 approachInSpace(const Surface& surface, const glm::dvec3& target, const glm::dvec3& ignored, glm::dvec2 uv) {
  const glm::dmat3 weights = glm::dmat3(1) - glm::outerProduct(ignored, ignored);
  const glm::dvec2 size = surface.domain().size();
  for (int attempt = 0; attempt < 50; ++attempt) {
    const SurfacePoint here = continuedPoint(surface, uv);
    const glm::dmat2x3 slopes(weights * here.alongU, weights * here.alongV);
    const glm::dvec2 step = glm::inverse(glm::transpose(slopes) * slopes) * ((target - here.position) * slopes);
    const double share = glm::length(step / size);
    if (!std::isfinite(share) || share < 1e-15) break;
    uv += step * (isAffineSurface(surface) ? 1 : std::min(1.0, 0.1 / share));
  }
  return uv;
}

std::vector<glm::dvec2> samplesOfLoop(const TrimLoop& loop) {
  std::vector<glm::dvec2> points;
  for (const TrimCurve& trim : loop) {
    for (const double t : sampleParameters(trim.curve.knots, 2, 6)) points.push_back(trim.curve.at(t));
  }
  return points;
}

/// The centre of the ellipse that fits best: that of the conic a x² + b x y + c y² + d x + e y = 1, by least squares.
/// The points are spread about the origin, at a distance of about 1.
glm::dvec2 centreOfConic(const std::vector<glm::dvec2>& points) {
  constexpr int terms = 5;
  std::array<std::array<double, terms + 1>, terms> rows{};
  for (const glm::dvec2& p : points) {
    const std::array<double, terms + 1> values{p.x * p.x, p.x * p.y, p.y * p.y, p.x, p.y, 1};
    for (int row = 0; row < terms; ++row) {
      for (int column = 0; column <= terms; ++column) rows[row][column] += values[row] * values[column];
    }
  }
  for (int pivot = 0; pivot < terms; ++pivot) {
    for (int row = 0; row < terms; ++row) {
      const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
      for (int column = 0; column <= terms; ++column) rows[row][column] -= factor * rows[pivot][column];
    }
  }
  const auto solved = [&](int term) { return rows[term][terms] / rows[term][term]; };
  return glm::inverse(glm::dmat2(2 * solved(0), solved(1), solved(1), 2 * solved(2))) *
         -glm::dvec2(solved(3), solved(4));
}

}  // namespace

SurfacePoint continuedPoint(const Surface& surface, const glm::dvec2& uv) {
  const glm::dvec2 within = glm::clamp(uv, surface.domain().min, surface.domain().max);
  SurfacePoint point = surface.view().evaluate(within);
  point.position += (uv - within).x * point.alongU + (uv - within).y * point.alongV;
  return point;
}

glm::dvec2 parametersNear(const Surface& surface, const glm::dvec3& point, glm::dvec2 guess) {
  return approachInSpace(surface, point, glm::dvec3(0), guess);
}

glm::dvec2 parametersOnLine(const Surface& surface, const glm::dvec3& point, const glm::dvec3& direction,
                            glm::dvec2 guess) {
  return approachInSpace(surface, point, direction, guess);
}

glm::dvec2 onGrid(const Surface& surface, glm::dvec2 uv, double pitch) {
  const SurfacePoint here = continuedPoint(surface, uv);
  const glm::dvec3 normal = glm::abs(glm::cross(here.alongU, here.alongV));
  const int steepest = normal.x > std::max(normal.y, normal.z) ? 0 : (normal.y > normal.z ? 1 : 2);
  return parametersOnLine(surface, pitch * glm::round(here.position / pitch), glm::dmat3(1)[steepest], uv);
}

RoundLoop RoundLoop::through(const Surface& surface, const glm::dvec2& centre, const glm::dvec2& rim) {
  const SurfacePoint point = continuedPoint(surface, centre);
  return {centre, 2 * glm::length((rim - centre).x * point.alongU + (rim - centre).y * point.alongV)};
}

std::optional<RoundLoop> RoundLoop::of(const Surface& surface, const TrimLoop& loop) {
  const std::vector<glm::dvec2> points = samplesOfLoop(loop);
  Box2 box;
  for (const glm::dvec2& point : points) box.add(point);
  std::vector<glm::dvec2> scaled = points;
  for (glm::dvec2& point : scaled) point = 2.0 * (point - box.centre()) / box.size();
  const glm::dvec2 centre = box.centre() + centreOfConic(scaled) * box.size() / 2.0;
  if (!box.contains(centre)) return std::nullopt;
  const RoundLoop round = through(surface, centre, points.front());
  const auto isOnIt = [&](const glm::dvec2& point) {
    return std::abs(through(surface, centre, point).diameter - round.diameter) <= 1e-5 * round.diameter;
  };
  return std::ranges::all_of(points, isOnIt) ? std::optional(round) : std::nullopt;
}

TrimLoop RoundLoop::on(const Surface& surface) const {
  if (!(diameter > 0)) throw Error(fmt::format("a diameter must be above 0, and {:g} is not", diameter));
  const double speed = glm::length(continuedPoint(surface, centre).alongU);
  return circleOnSurface(surface, centre, centre + glm::dvec2(diameter / 2 / speed, 0));
}

glm::dvec2 middleOf(const Surface& surface, const TrimLoop& loop) {
  if (const std::optional<RoundLoop> round = RoundLoop::of(surface, loop)) return round->centre;
  Box2 box;
  for (const glm::dvec2& point : samplesOfLoop(loop)) box.add(point);
  return box.centre();
}

std::vector<Landmark> landmarksOf(const Face& face) {
  const Surface& surface = face.surface;
  const double tolerance = face.tolerance + 1e-7 * surface.controlBounds().diagonal();
  const std::vector<TrimLoop> loops = face.loops.empty() ? std::vector(1, rectangleLoop(surface.domain())) : face.loops;
  std::vector<Landmark> landmarks;
  for (int loop = 0; loop < sizeOf(loops); ++loop) {
    if (const std::optional<RoundLoop> round = RoundLoop::of(surface, loops[loop])) {
      landmarks.push_back({continuedPoint(surface, round->centre).position, round->centre, loop, true});
      continue;
    }
    for (const TrimCurve& trim : loops[loop]) {
      const SpacePath path = [&](double t) { return continuedPoint(surface, trim.curve.at(t)).position; };
      const glm::dvec2 start = trim.curve.startPoint();
      if (loops[loop].size() > 1) landmarks.push_back({path(trim.curve.knots.start()), start, loop, false});
      const std::optional<EllipticArc> arc = circleAlong(path, sampleParameters(trim.curve.knots, 2, 8), tolerance);
      if (!arc) continue;
      const glm::dvec2 uv = parametersNear(surface, arc->centre, start);
      const bool isOnSurface = glm::distance(continuedPoint(surface, uv).position, arc->centre) <= 10 * tolerance;
      landmarks.push_back({arc->centre, isOnSurface ? std::optional(uv) : std::nullopt, loop, true});
    }
  }
  return landmarks;
}

}  // namespace trimlab
