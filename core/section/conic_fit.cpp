#include "core/section/conic_fit.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "core/math/box.hpp"

namespace trimlab {
namespace {

bool isStraight(const PathPoint& from, const PathPoint& to, std::span<const PathPoint> inner, double tolerance) {
  const glm::dvec2 chord = to.place - from.place;
  return std::ranges::all_of(inner, [&](const PathPoint& point) {
    const glm::dvec2 offset = point.place - from.place;
    const double share = std::clamp(glm::dot(offset, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
    return glm::distance(offset, share * chord) <= tolerance;
  });
}

/// The conic with the tangents of both ends that passes through the first of `inner`, if the others lie on it too.
///
/// With barycentric coordinates (a, b, c) in its control triangle, a conic of weight w is b² = 4 w² a c.
std::optional<Curve2> conicThrough(const PathPoint& from, const PathPoint& to, std::span<const PathPoint> inner,
                                   double tolerance) {
  const glm::dvec2 chord = to.place - from.place;
  const glm::dvec2 apex = from.tangent * (cross2(chord, to.tangent) / cross2(from.tangent, to.tangent));
  const double squared = glm::dot(chord, chord), along = glm::dot(apex, chord) / squared;
  if (!(along > 0.1 && along < 0.9 && std::abs(cross2(chord, apex)) < squared)) return std::nullopt;
  const glm::dmat2 toShares = glm::inverse(glm::dmat2(apex, chord));
  const auto sharesOf = [&](const PathPoint& point) {
    const glm::dvec2 shares = toShares * (point.place - from.place);
    return glm::dvec3(1 - shares.x - shares.y, shares);
  };
  const glm::dvec3 shoulder = sharesOf(inner.front());
  const double weight = shoulder.y / (2 * std::sqrt(shoulder.x * shoulder.z));
  if (!(weight > 0.4 && weight < 3)) return std::nullopt;
  const double factor = 4 * weight * weight;
  for (const PathPoint& point : inner) {
    const glm::dvec3 at = sharesOf(point);
    const glm::dvec2 gradient = glm::dvec2(2 * at.y + factor * at.z, factor * (at.z - at.x)) * toShares;
    if (!(std::abs(at.y * at.y - factor * at.x * at.z) <= tolerance * glm::length(gradient))) return std::nullopt;
  }
  return Curve2{KnotVector::bezier(2), {{from.place, 1}, {from.place + apex, weight}, {to.place, 1}}};
}

void fit(const PlanePath& path, const PathPoint& from, const PathPoint& to, double tolerance, int halvingsLeft,
         std::vector<Curve2>& curves) {
  const auto at = [&](double share) { return pointBetween(path, from, to, share); };
  const std::array inner{at(0.5), at(0.12), at(0.3), at(0.7), at(0.88)};
  // The error between the samples is a little greater than at them.
  const double allowed = 0.7 * tolerance;
  if (halvingsLeft == 0 || isStraight(from, to, inner, allowed)) {
    curves.push_back(Curve2::line(from.place, to.place));
  } else if (std::optional<Curve2> conic = conicThrough(from, to, inner, allowed)) {
    curves.push_back(std::move(*conic));
  } else {
    fit(path, from, inner.front(), tolerance, halvingsLeft - 1, curves);
    fit(path, inner.front(), to, tolerance, halvingsLeft - 1, curves);
  }
}

}  // namespace

PathPoint pointBetween(const PlanePath& path, const PathPoint& from, const PathPoint& to, double share) {
  const glm::dvec2 chord = to.place - from.place;
  const double squared = glm::dot(chord, chord);
  double before = from.t, after = to.t;
  PathPoint point = path(between(before, after, share));
  for (int step = 0; step < 52; ++step) {
    const glm::dvec2 offset = point.place - from.place;
    const double miss = glm::dot(offset, chord) - share * squared;
    // A point that lies far to one side is on a bend that the chord says nothing about.
    if (std::abs(miss) <= 0.08 * squared || std::abs(cross2(chord, offset)) > squared) break;
    (miss < 0 ? before : after) = point.t;
    point = path((before + after) / 2);
  }
  return point;
}

void fitConics(const PlanePath& path, const PathPoint& from, const PathPoint& to, double tolerance,
               std::vector<Curve2>& curves) {
  constexpr int mostHalvings = 14;
  fit(path, from, to, tolerance, mostHalvings, curves);
}

}  // namespace trimlab
