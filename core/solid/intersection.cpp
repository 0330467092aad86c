#include "core/solid/intersection.hpp"

#include <numbers>
#include <numeric>

#include "core/brep/images.hpp"

namespace trimlab {
namespace {

constexpr double wholeCircle = 2 * std::numbers::pi;

glm::dvec3 slidOnto(const ExactForm& plane, const glm::dvec3& point, const glm::dvec3& direction) {
  return point + direction * (glm::dot(plane.origin - point, plane.axis) / glm::dot(direction, plane.axis));
}

/// The part of a plane's section through a cylinder that runs through the points.
SpaceCurve sectionOfCylinder(const ExactForm& plane, const ExactForm& cylinder, const std::vector<glm::dvec3>& points) {
  const glm::dvec3 level = glm::cross(plane.axis, cylinder.axis);
  const glm::dvec3 across = glm::length(level) > 1e-9 ? glm::normalize(level) : cylinder.reference;
  const glm::dvec3 centre = slidOnto(plane, cylinder.origin, cylinder.axis);
  const glm::dvec3 uphill = cylinder.radius * glm::cross(cylinder.axis, across);
  EllipticArc arc{centre, slidOnto(plane, centre + uphill, cylinder.axis) - centre, cylinder.radius * across};
  if (std::remainder(arc.angleOf(points[1]) - arc.angleOf(points[0]), wholeCircle) < 0) arc.axisY = -arc.axisY;
  arc.from = arc.to = arc.angleOf(points.front());
  for (const glm::dvec3& point : points) arc.to += std::remainder(arc.angleOf(point) - arc.to, wholeCircle);
  if (points.front() == points.back()) arc.to = arc.from + wholeCircle;
  return SpaceCurve::of(arc);
}

/// A plane's section through the whole of an extrusion, if that is where the points run.
std::optional<SpaceCurve> sectionOfExtrusion(const ExactForm& plane, const ExactForm& extrusion,
                                             const std::vector<glm::dvec3>& points, double tolerance) {
  Curve3 section = extrusion.profile->spline;
  for (glm::dvec4& point : section.points) point = {slidOnto(plane, glm::dvec3(point), extrusion.axis), point.w};
  for (Curve3 curve : {section, section.reversed()}) {
    const bool leavesAlike = glm::dot(curve.derivatives(curve.knots.start(), 1)[1], points[1] - points[0]) > 0;
    if (leavesAlike && glm::distance(curve.startPoint(), points.front()) <= tolerance &&
        glm::distance(curve.endPoint(), points.back()) <= tolerance)
      return SpaceCurve{std::move(curve)};
  }
  return std::nullopt;
}

bool lieOnTheirChord(const std::vector<glm::dvec3>& points, double tolerance) {
  const glm::dvec3 chord = points.back() - points.front();
  return glm::length(chord) > tolerance && std::ranges::all_of(points, [&](const glm::dvec3& point) {
           return glm::length(glm::cross(point - points.front(), chord)) <= tolerance * glm::length(chord);
         });
}

}  // namespace

double Intersection::missOf(const std::vector<glm::dvec3>& points) const {
  double miss = 0;
  for (const ImplicitSurface* surface : surfaces_) {
    std::optional<glm::dvec2> hint;
    for (const glm::dvec3& point : points) {
      Contact contact = surface->contactOf(point, hint);
      if (contact.distance > std::max(miss, tolerance_) && hint && !isAnalytic(surface->kind()))
        contact = std::min(contact, surface->contactOf(point),
                           [](const Contact& a, const Contact& b) { return a.distance < b.distance; });
      hint = contact.uv;
      miss = std::max(miss, contact.distance);
    }
  }
  return miss;
}

/// Newton's method in the plane through the start that is square to `along`.
Intersection::Anchor Intersection::meet(Anchor start, const glm::dvec3& along) const {
  constexpr int mostSteps = 20;
  // It keeps a step finite where the surfaces touch.
  constexpr double damping = 1e-9;
  Anchor anchor = start;
  for (int attempt = 0; attempt < mostSteps; ++attempt) {
    glm::dmat3 matrix = glm::outerProduct(along, along) + glm::dmat3(damping);
    glm::dvec3 pull = along * glm::dot(start.point - anchor.point, along);
    anchor.miss = 0;
    for (int side = 0; side < 2; ++side) {
      const Contact contact = surfaces_[side]->contactOf(anchor.point, anchor.hints[side]);
      anchor.hints[side] = contact.uv;
      anchor.miss = std::max(anchor.miss, contact.distance);
      matrix += glm::outerProduct(contact.normal, contact.normal);
      pull -= contact.height * contact.normal;
      if (const glm::dvec3 aside = glm::cross(along, contact.normal); isTangent_)
        matrix += glm::outerProduct(aside, aside);
    }
    const glm::dvec3 step = glm::inverse(matrix) * pull;
    if (!std::isfinite(glm::length(step))) return {start.point, start.hints, 1e300};
    anchor.point += step;
    if (glm::length(step) <= tolerance_ / 10) break;
  }
  return anchor;
}

std::vector<Intersection::Anchor> Intersection::anchorsNear(const std::vector<glm::dvec3>& guesses) const {
  const int last = sizeOf(guesses) - 1;
  std::vector<Anchor> anchors;
  for (int i = 0; i <= last; ++i) {
    const glm::dvec3 along = glm::normalize(guesses[std::min(i + 1, last)] - guesses[std::max(i - 1, 0)]);
    Anchor anchor{guesses[i]};
    if (i > 0) anchor = meet({guesses[i], anchors.back().hints}, along);
    if (i == 0 || anchor.miss > tolerance_) anchor = meet({guesses[i]}, along);
    // Where the surfaces touch at an end, Newton's method can stray from a point that is good enough.
    if ((i == 0 || i == last) && !(glm::distance(anchor.point, guesses[i]) <= tolerance_))
      anchor = {guesses[i], anchor.hints};
    if (anchor.miss > tolerance_ || (i > 0 && !(glm::dot(anchor.point - anchors.back().point, along) > 0))) return {};
    anchors.push_back(anchor);
  }
  if (guesses.front() == guesses.back()) anchors.back().point = anchors.front().point;
  return anchors;
}

std::optional<SpaceCurve> Intersection::exactCurveThrough(const std::vector<glm::dvec3>& points) const {
  if (lieOnTheirChord(points, tolerance_)) return SpaceCurve{Curve3::line(points.front(), points.back())};
  std::vector<double> indices(points.size());
  std::iota(indices.begin(), indices.end(), 0);
  if (std::optional<EllipticArc> arc =
          circleAlong([&](double index) { return points[static_cast<int>(index)]; }, indices, tolerance_)) {
    if (points.front() == points.back()) arc->to = wholeCircle;
    return SpaceCurve::of(*arc);
  }
  const int flat = surfaces_[0]->kind() == SurfaceKind::plane ? 0 : 1;
  const ImplicitSurface &plane = *surfaces_[flat], &other = *surfaces_[1 - flat];
  const std::optional<ExactForm>& form = other.surface().source.form;
  if (plane.kind() != SurfaceKind::plane || !form || std::abs(glm::dot(form->axis, plane.form().axis)) < 1e-3)
    return std::nullopt;
  if (other.kind() == SurfaceKind::cylinder) return sectionOfCylinder(plane.form(), *form, points);
  if (other.kind() == SurfaceKind::extrusion) return sectionOfExtrusion(plane.form(), *form, points, tolerance_);
  return std::nullopt;
}

/// Between two anchors, the parameter runs evenly along their chord. That is smooth while the curve turns little.
SpaceCurve Intersection::fitThrough(const std::vector<Anchor>& anchors) const {
  constexpr double mostTurn = 0.25;
  std::vector<int> kept{0};
  std::vector<double> breaks{0};
  double turn = 0;
  for (int i = 1; i < sizeOf(anchors); ++i) {
    const glm::dvec3 before = glm::normalize(anchors[i].point - anchors[i - 1].point);
    turn +=
        i + 1 < sizeOf(anchors) ? glm::distance(before, glm::normalize(anchors[i + 1].point - anchors[i].point)) : 1;
    if (turn < mostTurn) continue;
    breaks.push_back(breaks.back() + glm::distance(anchors[i].point, anchors[kept.back()].point));
    kept.push_back(i);
    turn = 0;
  }
  const SpacePath path = [&](double t) {
    const int span = partitionPoint(1, sizeOf(breaks) - 1, [&](int i) { return breaks[i] < t; });
    const glm::dvec3 &from = anchors[kept[span - 1]].point, &to = anchors[kept[span]].point;
    const double share = (t - breaks[span - 1]) / (breaks[span] - breaks[span - 1]);
    if (share <= 0 || share >= 1) return share <= 0 ? from : to;
    const Anchor& nearest = anchors[std::lround(between(kept[span - 1], kept[span], share))];
    return meet({glm::mix(from, to, share), nearest.hints}, glm::normalize(to - from)).point;
  };
  return {fitSpaceCurve(path, breaks, tolerance_ / 2)};
}

std::optional<SpaceCurve> Intersection::curveNear(const std::vector<glm::dvec3>& guesses) const {
  // A path that jumps between two branches is halved for as long as the fit allows.
  constexpr std::size_t mostPoints = 3000;
  const std::vector<Anchor> anchors = anchorsNear(guesses);
  if (anchors.empty()) return std::nullopt;
  std::vector<glm::dvec3> points;
  std::ranges::transform(anchors, std::back_inserter(points), &Anchor::point);
  const auto holds = [&](const SpaceCurve& curve) {
    return curve.spline.points.size() <= mostPoints &&
           missOf(pointsAlong(curve.spline, 2 * sizeOf(points))) <= 4 * tolerance_;
  };
  if (std::optional<SpaceCurve> exact = exactCurveThrough(points); exact && holds(*exact)) return exact;
  SpaceCurve fitted = fitThrough(anchors);
  return holds(fitted) ? std::optional(std::move(fitted)) : std::nullopt;
}

}  // namespace trimlab
