#include "core/brep/derived_surfaces.hpp"

#include <cmath>
#include <numbers>

#include "core/nurbs/fit.hpp"

namespace trimlab {
namespace {

double summedDistance(SurfaceKind kind, const ExactForm& form, const std::vector<glm::dvec3>& points) {
  double sum = 0;
  for (const glm::dvec3& point : points)
    sum += glm::distance(point, analyticPoint(kind, form, analyticParameters(kind, form, point)));
  return sum;
}

double farthestFrom(const glm::dvec3& point, const Box3& bounds) {
  if (bounds.empty()) throw Error("it is infinite");
  return glm::distance(point, bounds.centre()) + bounds.diagonal();
}

/// The parameters beyond which a curve with no ends is farther than `distance` from its origin.
glm::dvec2 rangeWithin(const WholeCurve& curve, double distance) {
  double reach = distance / glm::length(curve.axisX);
  if (curve.kind == WholeCurve::Kind::parabola) reach = std::sqrt(reach);
  if (curve.kind == WholeCurve::Kind::hyperbola) reach = std::acosh(1 + reach);
  return {-reach, reach};
}

/// A line that meets the axis sweeps two cones, or one plane twice. This keeps the half that the face is on.
glm::dvec2 rangeOnOneSide(const WholeCurve& line, const ExactForm& sweep, glm::dvec2 range, const Box3& bounds) {
  const auto across = [&](const glm::dvec3& vector) { return vector - glm::dot(vector, sweep.axis) * sweep.axis; };
  const glm::dvec3 start = across(line.origin - sweep.origin), outwards = across(line.axisX);
  const double nearest = -glm::dot(start, outwards) / glm::dot(outwards, outwards);
  if (!(nearest > range.x && nearest < range.y) || glm::length(start + nearest * outwards) > 1e-6 * bounds.diagonal())
    return range;
  const double rise = glm::dot(line.axisX, sweep.axis);
  const bool isFlat = std::abs(rise) < 1e-9 * glm::length(line.axisX);
  const bool keepsHigher = isFlat ? nearest <= 0 : rise * glm::dot(bounds.centre() - line.at(nearest), sweep.axis) > 0;
  range[keepsHigher ? 0 : 1] = nearest;
  return range;
}

}  // namespace

SourceSurface coneThrough(ExactForm cone, const std::vector<glm::dvec3>& points) {
  if (std::abs(cone.angle) < 1e-12) {
    if (!(cone.radius > 0)) throw Error("its cone has no width");
    cone.angle = 0;
    return {SurfaceKind::cylinder, std::move(cone)};
  }
  ExactForm other = cone;
  other.radius = -cone.radius;
  other.angle = -cone.angle;
  const bool isOnOther =
      summedDistance(SurfaceKind::cone, other, points) < 0.5 * summedDistance(SurfaceKind::cone, cone, points) - 1e-9;
  return {SurfaceKind::cone, isOnOther ? other : cone};
}

SourceSurface torusThrough(ExactForm torus, const std::vector<glm::dvec3>& points) {
  const bool wasNegative = torus.radius < 0;
  torus.radius = std::abs(torus.radius);
  ExactForm inner = torus;
  inner.radius = -torus.radius;
  const bool isSpindle = torus.radius < torus.tubeRadius * (1 - 1e-9);
  const bool isOnInner = isSpindle && summedDistance(SurfaceKind::torus, inner, points) <
                                          summedDistance(SurfaceKind::torus, torus, points);
  // The inner sheet lies across the axis, where the product of the derivatives points inwards.
  return {.kind = SurfaceKind::torus,
          .form = isOnInner ? inner : torus,
          .flipped = wasNegative != isOnInner,
          .hasDoubtfulNormal = wasNegative || isOnInner};
}

SourceSurface revolutionThrough(const WholeCurve& profile, ExactForm sweep, const Box3& bounds) {
  std::optional<glm::dvec2> range = profile.range();
  const bool isEndless = !range;
  if (!range)
    range = rangeWithin(profile, farthestFrom(sweep.origin, bounds) + glm::distance(sweep.origin, profile.origin));
  if (isEndless && profile.kind == WholeCurve::Kind::line) range = rangeOnOneSide(profile, sweep, *range, bounds);
  sweep.profile = profile.over(*range);
  Surface spline = Surface::revolution(sweep.profile->spline, sweep.origin, sweep.axis, 0, 2 * std::numbers::pi);
  spline.validate("surface");
  return {SurfaceKind::revolution, std::move(sweep), std::move(spline), {false, isEndless}};
}

SourceSurface extrusionThrough(const WholeCurve& profile, ExactForm sweep, const Box3& bounds) {
  std::optional<glm::dvec2> range = profile.range();
  const bool isEndless = !range;
  const double distance = farthestFrom(profile.origin, bounds);
  if (!range) {
    const bool isLine = profile.kind == WholeCurve::Kind::line;
    const glm::dvec3 normal = glm::normalize(glm::cross(profile.axisX, isLine ? sweep.axis : profile.axisY));
    const double sine = isLine ? glm::length(glm::cross(glm::normalize(profile.axisX), sweep.axis))
                               : std::abs(glm::dot(normal, sweep.axis));
    range = rangeWithin(profile, distance / std::max(sine, 1e-3));
  }
  sweep.profile = profile.over(*range);
  glm::dvec2 heights(1e300, -1e300);
  for (const glm::dvec4& point : sweep.profile->spline.points) {
    const double height = glm::dot(bounds.centre() - glm::dvec3(point), sweep.axis);
    heights = {std::min(heights.x, height - bounds.diagonal()), std::max(heights.y, height + bounds.diagonal())};
  }
  Surface spline = Surface::extrusion(sweep.profile->spline, sweep.axis, heights.x, heights.y);
  spline.validate("surface");
  return {SurfaceKind::extrusion, std::move(sweep), std::move(spline), {isEndless, true}};
}

SourceSurface offsetOf(SourceSurface basis, double distance) {
  if (basis.flipped) distance = -distance;
  if (isAnalytic(basis.kind) && basis.form) {
    ExactForm& form = *basis.form;
    if (basis.kind == SurfaceKind::plane) form.origin += distance * form.axis;
    double& radius = basis.kind == SurfaceKind::torus ? form.tubeRadius : form.radius;
    if (basis.kind != SurfaceKind::plane) radius += distance / std::cos(form.angle);
    if (basis.kind != SurfaceKind::plane && basis.kind != SurfaceKind::cone && !(radius > 0))
      throw Doubt("its offset passes through its axis");
    return basis;
  }
  const Surface base = std::move(basis.spline);
  try {
    basis.spline = fitSurface([&](const glm::dvec2& uv) { return base.at(uv) + distance * base.normal(uv); },
                              {base.knots[0].breaks(), base.knots[1].breaks()}, 1e-6 * base.controlBounds().diagonal());
    basis.spline.validate("surface");
  } catch (const Error& error) {
    throw Doubt(std::string("its offset surface cannot be approximated: ") + error.what());
  }
  basis.kind = SurfaceKind::offset;
  basis.form = ExactForm{.radius = distance, .base = base};
  return basis;
}

SourceSurface replicaOf(SourceSurface surface, const glm::dmat4& transform) {
  if (surface.form) surface.form = transformedForm(surface.kind, *surface.form, transform);
  for (glm::dvec4& point : surface.spline.points) point = {transformPoint(transform, glm::dvec3(point)), point.w};
  // A replica's normal is the image of the original's, and a mirror turns a spline's round.
  if (!isAnalytic(surface.kind) && glm::determinant(transform) < 0) surface.flipped = !surface.flipped;
  return surface;
}

}  // namespace trimlab
