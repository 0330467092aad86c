#include "core/brep/images.hpp"

#include <numbers>

#include "core/nurbs/paths.hpp"

namespace trimlab {

bool isAffineSurface(const Surface& surface) {
  if (surface.points.size() != 4) return false;
  const std::vector<glm::dvec4>& p = surface.points;
  const auto hasFirstWeight = [&](const glm::dvec4& point) { return point.w == p[0].w; };
  return std::ranges::all_of(p, hasFirstWeight) &&
         glm::length(p[0] + p[3] - p[1] - p[2]) <= 1e-11 * glm::distance(p[0], p[3]);
}

std::optional<EllipticArc> circleAlong(const SpacePath& path, const std::vector<double>& samples, double tolerance) {
  const glm::dvec3 start = path(samples.front());
  const glm::dvec3 first = path(samples[samples.size() / 3]) - start,
                   second = path(samples[2 * samples.size() / 3]) - start;
  const glm::dvec3 normal = glm::cross(first, second);
  if (!(glm::length(normal) > 1e-4 * glm::length(first) * glm::length(second))) return std::nullopt;
  const glm::dvec3 toCentre = glm::cross(glm::dot(first, first) * second - glm::dot(second, second) * first, normal) /
                              (2 * glm::dot(normal, normal));
  EllipticArc arc{start + toCentre, -toCentre, glm::cross(toCentre, glm::normalize(normal))};
  for (const double t : samples) {
    const double turn = std::remainder(arc.angleOf(path(t)) - arc.to, 2 * std::numbers::pi);
    arc.to += turn;
    if (turn < -1e-9 ||
        glm::distance(path(t), arc.centre + std::cos(arc.to) * arc.axisX + std::sin(arc.to) * arc.axisY) > tolerance)
      return std::nullopt;
  }
  return arc.to < 2 * std::numbers::pi + 1e-6 ? std::optional(arc) : std::nullopt;
}

SpaceCurve imageOfCurve(const Surface& surface, const Curve2& curve) {
  const SpacePath path = [&](double t) { return surface.at(curve.at(t)); };
  const double tolerance = 1e-8 * surface.controlBounds().diagonal();
  const std::vector<double> samples =
      sampleParameters(curve.knots, 3, std::max(24, 2 * std::max(surface.count(0), surface.count(1))));
  if (const std::optional<EllipticArc> arc = circleAlong(path, samples, tolerance)) return SpaceCurve::of(*arc);
  if (!isAffineSurface(surface)) return {fitSpaceCurve(path, curve.knots.breaks(), tolerance)};
  const Curve2 clamped = curve.cut(curve.knots.start(), curve.knots.end());
  Curve3 image{clamped.knots, {}};
  for (const glm::dvec3& point : clamped.points) image.points.emplace_back(surface.at(glm::dvec2(point)), point.z);
  return {std::move(image)};
}

std::optional<std::pair<SurfaceKind, ExactForm>> exactFormOf(const Face& face, bool keepsSplines) {
  const Box2 domain = face.surface.domain();
  const double slack = 1e-6 * face.surface.controlBounds().diagonal();
  bool fits = face.form && face.kind < SurfaceKind::spline;
  for (int corner = 0; corner < 4 && fits && face.form && isAnalytic(face.kind); ++corner) {
    const glm::dvec3 point = face.surface.at(glm::mix(domain.corner(corner), domain.centre(), 0.3));
    fits = glm::distance(
               point, analyticPoint(face.kind, *face.form, analyticParameters(face.kind, *face.form, point))) <= slack;
  }
  if (fits && face.form) return {{face.kind, *face.form}};
  if (!isAffineSurface(face.surface) || (keepsSplines && face.kind != SurfaceKind::plane)) return std::nullopt;
  const SurfacePoint corner = face.surface.view().evaluate(domain.min);
  const glm::dvec3 normal = glm::cross(corner.alongU, corner.alongV);
  if (!(glm::length(normal) > 0)) return std::nullopt;
  return {{SurfaceKind::plane, frameOf(corner.position, normal, corner.alongU)}};
}

}  // namespace trimlab
