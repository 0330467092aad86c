#include "core/solid/implicit.hpp"

#include "core/brep/derived_surfaces.hpp"
#include "core/brep/images.hpp"
#include "core/nurbs/extension.hpp"
#include "core/nurbs/paths.hpp"

namespace trimlab {
namespace {

/// Points of a spline that are this near count as one, at a seam or a pole.
double closingReachOf(const SourceSurface& source) { return 1e-5 * source.spline.controlBounds().diagonal(); }

/// The most millimetres for a unit of the parameter, across one end of an axis.
double speedAcross(const Surface& surface, int axis, int end) {
  const Box2 domain = surface.domain();
  double speed = 1e-300;
  for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    glm::dvec2 uv = glm::mix(domain.min, domain.max, share);
    uv[axis] = (end == 0 ? domain.min : domain.max)[axis];
    const SurfacePoint point = surface.view().evaluate(uv);
    speed = std::max(speed, glm::length(axis == 0 ? point.alongU : point.alongV));
  }
  return speed;
}

SourceSurface continuedBy(SourceSurface source, double reach) {
  if (isAnalytic(source.kind) || reach == 0) return source;
  const SourceSurface given = source;
  const Carrier carrier(given, closingReachOf(given));
  for (int side = 0; side < 4; ++side) {
    const int axis = side / 2, end = side % 2;
    if (carrier.rim(axis, end) == Rim::seam || carrier.rim(axis, end) == Rim::pole) continue;
    const KnotVector& knots = given.spline.knots[axis];
    double margin = reach / speedAcross(given.spline, axis, end);
    // Rulings that draw together would cross, and so would the tangents of a bent surface.
    margin = std::min(margin, (knots.pointCount() == 2 ? 20 : 2) * (knots.end() - knots.start()));
    const auto longerBy = [&](double by) {
      return extended(source.spline, axis, knots.start() - (1 - end) * by, knots.end() + end * by);
    };
    // A weight that nears 0 sends the surface off to infinity, so it stops halfway to that.
    for (int halving = 0; halving < 30 && !longerBy(2 * margin); ++halving) margin /= 2;
    source.spline = longerBy(margin).value_or(source.spline);
  }
  return source;
}

std::vector<double> seedLines(const KnotVector& knots) {
  constexpr int most = 32;
  const std::vector<double> all = sampleParameters(knots, 2, knots.degree == 1 ? 4 : 8);
  std::vector<double> lines;
  for (int i = 1; i < sizeOf(all); i += 1 + sizeOf(all) / most) lines.push_back((all[i - 1] + all[i]) / 2);
  return lines;
}

std::optional<ExactForm> cylinderThatIs(const Surface& surface) {
  const std::optional<Rulings> rulings = Rulings::of(surface);
  if (!rulings) return std::nullopt;
  const glm::dvec3 middle = surface.at(surface.domain().centre());
  const SpacePath section = [&](double t) {
    glm::dvec2 uv = surface.domain().centre();
    uv[1 - rulings->axis] = t;
    const glm::dvec3 point = surface.at(uv);
    return point - glm::dot(point - middle, rulings->direction) * rulings->direction;
  };
  const std::optional<EllipticArc> arc = circleAlong(section, sampleParameters(surface.knots[1 - rulings->axis], 3, 24),
                                                     1e-8 * surface.controlBounds().diagonal());
  if (!arc) return std::nullopt;
  ExactForm form = frameOf(arc->centre, rulings->direction, arc->axisX);
  form.radius = glm::length(arc->axisX);
  return form;
}

}  // namespace

SidedSurface SidedSurface::splineOf(const Face& face) { return {{.spline = face.surface}, face.reversed}; }

std::optional<Rulings> Rulings::of(const Surface& surface) {
  for (int axis = 0; axis < 2; ++axis) {
    const int last = surface.count(axis) - 1;
    const auto at = [&](int along, int across) {
      return glm::dvec3(axis == 0 ? surface.point(along, across) : surface.point(across, along));
    };
    const glm::dvec3 ruling = glm::normalize(at(last, 0) - at(0, 0));
    bool isStraight = std::isfinite(ruling.x);
    for (int index = 0; index < sizeOf(surface.points) && isStraight; ++index) {
      const glm::dvec3 run = at(index % (last + 1), index / (last + 1)) - at(0, index / (last + 1));
      isStraight = glm::length(glm::cross(run, ruling)) <= 1e-7 * glm::length(run);
    }
    if (isStraight) return Rulings{axis, ruling};
  }
  return std::nullopt;
}

SidedSurface SidedSurface::of(const Face& face) {
  auto exact = exactFormOf(face, false);
  if (!exact || !isAnalytic(exact->first)) {
    if (const std::optional<ExactForm> cylinder = cylinderThatIs(face.surface))
      exact = {SurfaceKind::cylinder, *cylinder};
  }
  if (!exact) return splineOf(face);
  auto& [kind, form] = *exact;
  if (kind == SurfaceKind::plane && !face.form && isAffineSurface(face.surface)) {
    // With this frame, a plane whose parameters are millimetres keeps them when it is trimmed anew.
    const glm::dvec2 middle = face.surface.domain().centre();
    const SurfacePoint point = face.surface.view().evaluate(middle);
    form = frameOf(point.position - middle.x * point.alongU - middle.y * point.alongV,
                   glm::cross(point.alongU, point.alongV), point.alongU);
  }
  if (!isAnalytic(kind)) return {{kind, form, face.surface}, face.reversed};
  const glm::dvec2 uv = face.surface.domain().centre();
  const glm::dvec3 normal = analyticNormal(kind, form, analyticParameters(kind, form, face.surface.at(uv)));
  return {{kind, form}, face.reversed != (glm::dot(face.surface.normal(uv), normal) < 0)};
}

SidedSurface SidedSurface::transformed(const glm::dmat4& transform) const {
  return {replicaOf(source, transform), reversed};
}

ImplicitSurface::ImplicitSurface(SidedSurface surface, double reach)
    : given_(std::move(surface)),
      form_(isAnalytic(kind()) ? given_.source.form.value_or(ExactForm()) : ExactForm()),
      continued_(continuedBy(given_.source, reach)),
      carrier_(continued_, closingReachOf(given_.source)) {
  if (isAnalytic(kind())) return;
  const Surface& spline = given_.source.spline;
  const std::vector<double> us = seedLines(spline.knots[0]);
  for (const double v : seedLines(spline.knots[1])) {
    for (const double u : us) seeds_.emplace_back(spline.at({u, v}), glm::dvec2(u, v));
  }
}

Contact ImplicitSurface::splineContact(const glm::dvec3& point, const glm::dvec2& hint) const {
  const glm::dvec2 uv = carrier_.beside(carrier_.locate(point, hint).uv, carrier_.range().centre());
  const SurfaceView view = continued_.spline.view();
  const SurfacePoint foot = view.evaluate(uv);
  const glm::dvec3 normal = view.normal(uv, foot) * (given_.reversed ? -1.0 : 1.0);
  return {glm::dot(point - foot.position, normal), glm::distance(point, foot.position), normal, uv};
}

Contact ImplicitSurface::contactOf(const glm::dvec3& point, const std::optional<glm::dvec2>& hint) const {
  if (isAnalytic(kind())) {
    const glm::dvec2 uv = analyticParameters(kind(), form_, point);
    const glm::dvec3 normal = analyticNormal(kind(), form_, uv) * (given_.reversed ? -1.0 : 1.0);
    const double height = glm::dot(point - analyticPoint(kind(), form_, uv), normal);
    return {height, std::abs(height), normal, uv};
  }
  if (hint) return splineContact(point, *hint);
  // The nearest seed can be on the other side of a thin blade.
  constexpr int tries = 3;
  std::array<std::pair<glm::dvec3, glm::dvec2>, tries> nearest;
  const auto distanceOf = [&](const auto& seed) { return glm::dot(seed.first - point, seed.first - point); };
  std::ranges::partial_sort_copy(seeds_, nearest, {}, distanceOf, distanceOf);
  Contact best{.distance = 1e300};
  for (const auto& [position, uv] : nearest) {
    const Contact contact = splineContact(point, uv);
    if (contact.distance < 0.9 * best.distance) best = contact;
    if (best.distance <= carrier_.reach()) break;
  }
  return best;
}

SourceSurface ImplicitSurface::holding(const std::vector<std::vector<glm::dvec3>>& paths) const {
  if (isAnalytic(kind())) return given_.source;
  Box2 reached;
  for (const std::vector<glm::dvec3>& path : paths) {
    std::optional<glm::dvec2> hint;
    for (const glm::dvec3& point : path) {
      Contact contact = contactOf(point, hint);
      if (contact.distance > 10 * carrier_.reach()) contact = contactOf(point);
      reached.add(hint.emplace(contact.uv));
    }
  }
  SourceSurface source = given_.source;
  const Box2 own = source.spline.domain(), most = continued_.spline.domain();
  for (int axis = 0; axis < 2 && !reached.empty(); ++axis) {
    // An edge can bulge out between its samples.
    const double spare = 0.02 * own.size()[axis], slack = 1e-9 * own.size()[axis];
    const double before = own.min[axis] - reached.min[axis], after = reached.max[axis] - own.max[axis];
    if (before <= slack && after <= slack) continue;
    const double from = before > slack ? own.min[axis] - 1.1 * before - spare : own.min[axis];
    const double to = after > slack ? own.max[axis] + 1.1 * after + spare : own.max[axis];
    source.spline = extended(source.spline, axis, std::max(from, most.min[axis]), std::min(to, most.max[axis]))
                        .value_or(source.spline);
    // An extrusion goes on exactly along its direction. No other continuation has a form.
    if (source.kind == SurfaceKind::extrusion && axis == 1) continue;
    source.kind = SurfaceKind::spline;
    source.form.reset();
  }
  return source;
}

}  // namespace trimlab
