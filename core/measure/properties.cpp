#include "core/measure/properties.hpp"

#include <numbers>

#include "core/brep/integrals.hpp"
#include "core/nurbs/paths.hpp"
#include "core/scene/measures.hpp"
#include "core/solid/implicit.hpp"
#include "core/solid/rays.hpp"

namespace trimlab {
namespace {

double lengthByGauss(const Curve3& curve, double from, double to) {
  static const std::vector<glm::dvec2> rule = gaussRule(10);
  double length = 0;
  for (const glm::dvec2& node : rule)
    length += node.y * glm::length(curve.derivatives(between(from, to, node.x), 1)[1]);
  return length * (to - from);
}

/// `rough` is the length by one use of the rule.
double lengthBetween(const Curve3& curve, double from, double to, double rough, int halvingsLeft) {
  const double middle = (from + to) / 2;
  const double first = lengthByGauss(curve, from, middle), second = lengthByGauss(curve, middle, to);
  if (halvingsLeft == 0 || std::abs(first + second - rough) <= 1e-12 * rough) return first + second;
  return lengthBetween(curve, from, middle, first, halvingsLeft - 1) +
         lengthBetween(curve, middle, to, second, halvingsLeft - 1);
}

double lengthOf(const Curve3& curve) {
  constexpr int mostHalvings = 10;
  const std::vector<double> breaks = curve.knots.breaks();
  double length = 0;
  for (int span = 1; span < sizeOf(breaks); ++span) {
    const double from = breaks[span - 1], to = breaks[span];
    length += lengthBetween(curve, from, to, lengthByGauss(curve, from, to), mostHalvings);
  }
  return length;
}

Properties propertiesOfEdge(const SpaceCurve& curve) {
  Properties found{.shape = "spline", .length = lengthOf(curve.spline)};
  const glm::dvec3 chord = curve.spline.endPoint() - curve.spline.startPoint();
  if (curve.arc) {
    const double radius = glm::length(curve.arc->axisX);
    const bool isRound = std::abs(glm::length(curve.arc->axisY) - radius) <= 1e-9 * radius;
    const bool isWhole = std::abs(curve.arc->to - curve.arc->from) > 2 * std::numbers::pi - 1e-6;
    found.shape = isRound ? (isWhole ? "circle" : "arc") : "ellipse";
    found.centre = curve.arc->centre;
    found.axis = glm::normalize(glm::cross(curve.arc->axisX, curve.arc->axisY));
    if (isRound) found.radius = radius;
  } else if (glm::length(chord) > found.length.value_or(0) * (1 - 1e-11)) {
    found.shape = "line";
    found.axis = glm::normalize(chord);
  }
  return found;
}

/// The face's surface in the model's space, in its exact form if it has one there.
SourceSurface placedSurface(const Face& face, const glm::dmat4& transform) {
  if (keepsAngles(transform)) return SidedSurface::of(face).transformed(transform).source;
  Face stretched{.surface = face.surface};
  for (glm::dvec4& point : stretched.surface.points) point = {transformPoint(transform, point), point.w};
  return SidedSurface::of(stretched).source;
}

Properties propertiesOfFace(const Scene& scene, const Feature& feature) {
  const Face& face = scene.model().faces[feature.placement.face];
  const CompiledFace& compiled = scene.compiled(feature.placement.face);
  const glm::dmat4& transform = scene.model().instances[feature.placement.instance].modelFromPart;
  const FaceIntegrals integrals = integrateFace(face, compiled, compiled.bounds.centre(), glm::dmat3(transform));
  const glm::dvec3 middle =
      transformPoint(transform, compiled.bounds.centre()) + integrals.areaMoment / (integrals.area + 1e-300);
  Properties found{.shape = std::string(nameOf(face.kind)), .centre = middle, .area = integrals.area};
  if (face.mesh || face.kind == SurfaceKind::curve) return found;
  const SourceSurface surface = placedSurface(face, transform);
  if (!surface.form || surface.kind > SurfaceKind::revolution) return found;
  const ExactForm& form = *surface.form;
  const auto onAxis = [&](const glm::dvec3& point) {
    return form.origin + glm::dot(point - form.origin, form.axis) * form.axis;
  };
  found.shape = nameOf(surface.kind);
  if (surface.kind == SurfaceKind::plane) {
    found.axis = normalOf(scene, feature);
    return found;
  }
  const bool hasCentre = surface.kind == SurfaceKind::sphere || surface.kind == SurfaceKind::torus;
  found.centre = hasCentre ? form.origin : onAxis(middle);
  if (surface.kind != SurfaceKind::sphere) found.axis = form.axis;
  if (surface.kind != SurfaceKind::revolution) found.radius = std::abs(form.radius);
  if (surface.kind == SurfaceKind::torus) found.tubeRadius = form.tubeRadius;
  if (surface.kind == SurfaceKind::cone) {
    found.radius = glm::distance(feature.point, onAxis(feature.point));
    found.halfAngle = std::abs(form.angle);
  }
  return found;
}

/// A line along a unit vector, or a plane across it.
struct Bearing {
  glm::dvec3 direction;
  bool isPlane;
};

std::optional<Bearing> bearingOf(const Scene& scene, const Feature& feature) {
  if (feature.kind == Feature::Kind::vertex || feature.kind == Feature::Kind::part) return std::nullopt;
  const Properties own = propertiesOf(scene, feature);
  if (own.axis) return Bearing{*own.axis, own.shape == nameOf(SurfaceKind::plane)};
  if (feature.kind == Feature::Kind::face) return Bearing{normalOf(scene, feature), true};
  const Curve3& curve = feature.curve.spline;
  const double t = nearestParameter([&](double each) { return curve.at(each); }, feature.point,
                                    sampleParameters(curve.knots, 4, 16));
  return Bearing{glm::normalize(curve.derivatives(t, 1)[1]), false};
}

}  // namespace

Properties propertiesOf(const Scene& scene, const Feature& feature) {
  if (feature.kind == Feature::Kind::vertex) return {.shape = "vertex", .centre = feature.point};
  if (feature.kind == Feature::Kind::edge) return propertiesOfEdge(feature.curve);
  if (feature.kind == Feature::Kind::face) return propertiesOfFace(scene, feature);
  const Measures measures = measureInstances(scene, {feature.placement.instance, feature.placement.instance + 1});
  Properties found{.shape = "part", .centre = measures.centre, .area = measures.area};
  if (measures.volume > 0) found.volume = measures.volume;
  return found;
}

std::optional<double> angleBetween(const Scene& scene, const Feature& first, const Feature& second) {
  const std::optional<Bearing> a = bearingOf(scene, first), b = bearingOf(scene, second);
  if (!a || !b) return std::nullopt;
  const double sine = glm::length(glm::cross(a->direction, b->direction));
  const double cosine = std::abs(glm::dot(a->direction, b->direction));
  return a->isPlane == b->isPlane ? std::atan2(sine, cosine) : std::atan2(cosine, sine);
}

std::optional<double> spacingOf(const Properties& first, const Properties& second) {
  if (!first.radius || !second.radius || !first.centre || !second.centre) return std::nullopt;
  const glm::dvec3 offset = *second.centre - *first.centre;
  // Only a face that runs along its axis has no centre of its own.
  const auto runsAlong = [](const Properties& each) { return each.area && each.axis && !each.tubeRadius; };
  if (!runsAlong(first) && !runsAlong(second)) return glm::length(offset);
  const glm::dvec3 axis = (runsAlong(first) ? first : second).axis.value_or(glm::dvec3(0));
  if (runsAlong(first) && runsAlong(second) && glm::length(glm::cross(axis, second.axis.value_or(axis))) > 1e-7)
    return std::nullopt;
  return glm::length(glm::cross(offset, axis));
}

std::optional<glm::dvec3> farSideOfWall(const Scene& scene, const Feature& face) {
  const Model& model = scene.model();
  const Instance& instance = model.instances[face.placement.instance];
  const glm::dmat4 partFromModel = glm::inverse(instance.modelFromPart);
  const glm::dvec3 start = transformPoint(partFromModel, face.point);
  const glm::dvec3 inwards = glm::normalize(glm::dmat3(partFromModel) * -normalOf(scene, face));
  const std::vector<Body>& bodies = model.parts[instance.part].bodies;
  const auto body = std::ranges::find_if(
      bodies, [&](const Body& each) { return std::ranges::count(each.faces(), face.placement.face) > 0; });
  if (body == bodies.end()) return std::nullopt;
  const std::vector<int> faces = drawableFaces(scene, *body);
  Box3 bounds;
  for (const int id : faces) bounds.add(scene.compiled(id).bounds);
  LineBundle line({start}, inwards, bounds.diagonal());
  for (const int id : faces) line.meet(id, model.faces[id], scene.compiled(id));
  std::vector<LineHit> hits = line.hits().front();
  std::erase_if(hits, [&](const LineHit& hit) { return std::abs(hit.distance) <= 1e-7 * bounds.diagonal(); });
  auto next = std::ranges::find_if(hits, [](const LineHit& hit) { return hit.distance > 0; });
  // The faces of a sheet may be turned either way. If it is closed, an odd number of them lie on the side of its wall.
  const bool isTurned = body->kind != BodyKind::solid && (next - hits.begin()) % 2 == 1 && (hits.end() - next) % 2 == 0;
  if (isTurned) --next;
  if (next == hits.end()) return std::nullopt;
  return transformPoint(instance.modelFromPart, start + next->distance * inwards);
}

}  // namespace trimlab
