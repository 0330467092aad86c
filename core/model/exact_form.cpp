#include "core/model/exact_form.hpp"

#include <cmath>
#include <numbers>

namespace trimlab {
namespace {

/// The distance from the axis and the height along it.
glm::dvec2 meridianPoint(SurfaceKind kind, const ExactForm& form, double v) {
  if (kind == SurfaceKind::cylinder) return {form.radius, v};
  if (kind == SurfaceKind::cone) return {form.radius + v * std::sin(form.angle), v * std::cos(form.angle)};
  const glm::dvec2 outwards(std::cos(v), std::sin(v));
  return kind == SurfaceKind::sphere ? form.radius * outwards : glm::dvec2(form.radius, 0) + form.tubeRadius * outwards;
}

glm::dvec3 turnedAboutAxis(const ExactForm& form, double u, const glm::dvec2& meridian) {
  return meridian.x * (std::cos(u) * form.reference + std::sin(u) * glm::cross(form.axis, form.reference)) +
         meridian.y * form.axis;
}

}  // namespace

std::string_view nameOf(SurfaceKind kind) {
  constexpr std::array names{"plane",     "cylinder", "cone",   "sphere", "torus", "revolution",
                             "extrusion", "offset",   "spline", "mesh",   "curve"};
  return names.at(static_cast<std::size_t>(kind));
}

double EllipticArc::angleOf(const glm::dvec3& point) const {
  return std::atan2(glm::dot(point - centre, axisY) / glm::dot(axisY, axisY),
                    glm::dot(point - centre, axisX) / glm::dot(axisX, axisX));
}

SpaceCurve SpaceCurve::of(const EllipticArc& arc) {
  return {Curve3::arc(arc.centre, arc.axisX, arc.axisY, arc.from, arc.to), arc};
}

SpaceCurve SpaceCurve::cut(double from, double to) const {
  if (!arc) return {spline.cut(from, to)};
  // The rational parameter is never far from the angle.
  const auto angleAt = [&](double t) {
    return t + std::remainder(arc->angleOf(spline.at(t)) - t, 2 * std::numbers::pi);
  };
  EllipticArc part = *arc;
  if (from > part.from) part.from = angleAt(from);
  if (to < part.to) part.to = angleAt(to);
  return of(part);
}

SpaceCurve SpaceCurve::reversed() const {
  return arc ? of({arc->centre, arc->axisX, -arc->axisY, -arc->to, -arc->from}) : SpaceCurve{spline.reversed()};
}

SpaceCurve SpaceCurve::transformed(const glm::dmat4& transform) const {
  const glm::dmat3 turn(transform);
  if (arc)
    return of({transformPoint(transform, arc->centre), turn * arc->axisX, turn * arc->axisY, arc->from, arc->to});
  SpaceCurve result = *this;
  for (glm::dvec4& point : result.spline.points) point = {transformPoint(transform, glm::dvec3(point)), point.w};
  return result;
}

ExactForm frameOf(const glm::dvec3& origin, const glm::dvec3& axis, const glm::dvec3& reference) {
  ExactForm form{origin, glm::normalize(axis)};
  for (const glm::dvec3& wanted : {reference, glm::dvec3(1, 0, 0), glm::dvec3(0, 1, 0)}) {
    const glm::dvec3 across = wanted - glm::dot(wanted, form.axis) * form.axis;
    if (!(glm::length(across) > 1e-7 * glm::length(wanted))) continue;
    form.reference = glm::normalize(across);
    break;
  }
  return form;
}

ExactForm transformedForm(SurfaceKind kind, ExactForm form, const glm::dmat4& transform) {
  if (transform == glm::dmat4(1)) return form;
  const double scale = std::cbrt(glm::determinant(transform));
  form.origin = transformPoint(transform, form.origin);
  form.axis = glm::normalize(glm::dmat3(transform) * form.axis);
  form.reference = glm::normalize(glm::dmat3(transform) * form.reference);
  // In a mirror, a profile turns the other way round, and a base's normal points to its other side.
  if (kind == SurfaceKind::revolution && scale < 0) form.axis = -form.axis;
  form.radius *= kind == SurfaceKind::offset ? scale : std::abs(scale);
  form.tubeRadius *= std::abs(scale);
  if (form.profile) form.profile = form.profile->transformed(transform);
  if (form.base) {
    Surface base = *form.base;
    for (glm::dvec4& point : base.points) point = {transformPoint(transform, glm::dvec3(point)), point.w};
    form.base = std::move(base);
  }
  return form;
}

glm::dvec2 DomainMap::operator()(glm::dvec2 uv) const {
  for (int axis = 0; axis < 2; ++axis) {
    if (const std::optional<ArcParameter>& arc = arcs[axis]) uv[axis] = (*arc)(uv[axis]);
  }
  return uv;
}

glm::dvec3 analyticPoint(SurfaceKind kind, const ExactForm& form, const glm::dvec2& uv) {
  if (kind == SurfaceKind::plane)
    return form.origin + uv.x * form.reference + uv.y * glm::cross(form.axis, form.reference);
  return form.origin + turnedAboutAxis(form, uv.x, meridianPoint(kind, form, uv.y));
}

glm::dvec2 analyticParameters(SurfaceKind kind, const ExactForm& form, const glm::dvec3& point) {
  const glm::dvec3 offset = point - form.origin;
  const glm::dvec2 across(glm::dot(offset, form.reference), glm::dot(offset, glm::cross(form.axis, form.reference)));
  if (kind == SurfaceKind::plane) return across;
  const double u = std::atan2(across.y, across.x), height = glm::dot(offset, form.axis);
  if (kind == SurfaceKind::cylinder) return {u, height};
  const double out = glm::length(across) - (kind == SurfaceKind::sphere ? 0 : form.radius);
  if (kind == SurfaceKind::cone) return {u, out * std::sin(form.angle) + height * std::cos(form.angle)};
  return {u, std::atan2(height, out)};
}

glm::dvec3 analyticNormal(SurfaceKind kind, const ExactForm& form, const glm::dvec2& uv) {
  if (kind == SurfaceKind::plane) return form.axis;
  const double tilt = kind == SurfaceKind::cylinder ? 0 : (kind == SurfaceKind::cone ? -form.angle : uv.y);
  return turnedAboutAxis(form, uv.x, {std::cos(tilt), std::sin(tilt)});
}

MappedSurface analyticSurface(SurfaceKind kind, const ExactForm& form, const Box2& domain) {
  if (kind == SurfaceKind::plane)
    return {Surface::plane(form.origin, form.reference, glm::cross(form.axis, form.reference), domain), {}};
  DomainMap map{{ArcParameter{domain.min.x, domain.max.x}, std::nullopt}};
  Curve3 meridian;
  if (kind == SurfaceKind::cylinder || kind == SurfaceKind::cone) {
    meridian = Curve3::line(analyticPoint(kind, form, {0, domain.min.y}), analyticPoint(kind, form, {0, domain.max.y}));
    meridian.knots = KnotVector::bezier(1, domain.min.y, domain.max.y);
  } else {
    const bool isRing = kind == SurfaceKind::torus;
    const double radius = isRing ? form.tubeRadius : form.radius;
    meridian = Curve3::arc(form.origin + (isRing ? form.radius : 0) * form.reference, radius * form.reference,
                           radius * form.axis, domain.min.y, domain.max.y);
    map.arcs[1] = {domain.min.y, domain.max.y};
  }
  return {Surface::revolution(meridian, form.origin, form.axis, domain.min.x, domain.max.x), map};
}

}  // namespace trimlab
