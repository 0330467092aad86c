#include "core/step/surfaces.hpp"

#include <fmt/core.h>

#include <cmath>
#include <glm/gtc/matrix_transform.hpp>
#include <numbers>

#include "core/brep/derived_surfaces.hpp"

namespace trimlab {
namespace {

bool isSplineSurface(const StepIndex& file, int record) {
  constexpr std::array types{"B_SPLINE_SURFACE_WITH_KNOTS", "B_SPLINE_SURFACE", "BEZIER_SURFACE", "*UNIFORM_SURFACE"};
  return std::ranges::any_of(types, [&](const char* type) { return file.isA(record, type); });
}

/// The file's rows run along v.
Surface readSplineSurface(const Entity& surface, const GeometryContext& context) {
  const Attribute own = surface.declaredBy("B_SPLINE_SURFACE", 1), rows = own[2];
  const glm::ivec2 counts(rows.size(), rows[0].size());
  for (int i = 0; i < counts.x; ++i) {
    if (rows[i].size() != counts.y) surface.fail("its rows of points differ in length");
    context.budget.spend(surface, context.depth, counts.y);
  }
  Surface spline;
  for (int axis = 0; axis < 2; ++axis) {
    std::optional<std::pair<Attribute, Attribute>> written;
    if (surface.isA("B_SPLINE_SURFACE_WITH_KNOTS")) {
      const Attribute knots = surface.declaredBy("B_SPLINE_SURFACE_WITH_KNOTS", 8);
      written.emplace(knots[axis], knots[2 + axis]);
    }
    spline.knots[axis] = readKnots(surface, own[axis].whole(1, maxDegree), counts[axis], written);
  }
  std::optional<Attribute> weights;
  if (surface.isA("RATIONAL_B_SPLINE_SURFACE")) weights = surface.declaredBy("RATIONAL_B_SPLINE_SURFACE", 8)[0];
  spline.points.resize(static_cast<std::size_t>(counts.x) * counts.y);
  for (int i = 0; i < counts.x; ++i) {
    for (int j = 0; j < counts.y; ++j)
      spline.points[j * counts.x + i] = {readPoint(rows[i][j].entity(), context.units),
                                         weights ? (*weights)[i][j].number() : 1};
  }
  try {
    spline.validate("spline");
  } catch (const Error& error) {
    throw Doubt(fmt::format("{}: {}", surface.label(), error.what()));
  }
  return spline;
}

std::optional<SurfaceKind> analyticKindOf(const Entity& surface) {
  if (surface.isA("PLANE")) return SurfaceKind::plane;
  if (surface.isA("CYLINDRICAL_SURFACE")) return SurfaceKind::cylinder;
  if (surface.isA("CONICAL_SURFACE")) return SurfaceKind::cone;
  if (surface.isA("SPHERICAL_SURFACE")) return SurfaceKind::sphere;
  if (surface.isA("*TOROIDAL_SURFACE")) return SurfaceKind::torus;
  return std::nullopt;
}

/// With the signs that the file gives its radii.
ExactForm readAnalyticForm(const Entity& surface, SurfaceKind kind, const StepUnits& units) {
  ExactForm form = readFrame(surface[1].entity(), units);
  if (kind == SurfaceKind::plane) return form;
  form.radius = surface[2].number() * units.millimetres;
  if (kind == SurfaceKind::torus) form.tubeRadius = surface[3].number() * units.millimetres;
  const double thickness = kind == SurfaceKind::torus ? form.tubeRadius : form.radius;
  if (!(std::abs(form.radius) < 1e20 && thickness < 1e20 && (thickness > 1e-20 || kind == SurfaceKind::cone)))
    surface.fail(fmt::format("it has a radius of {}", thickness));
  if (kind != SurfaceKind::cone) return form;
  constexpr double rightAngle = std::numbers::pi / 2;
  form.angle = surface[3].number() * units.radians;
  // Some files give degrees where their unit is the radian.
  if (std::abs(form.angle) > rightAngle && units.radians == 1) form.angle = glm::radians(form.angle);
  if (!(std::abs(form.angle) < rightAngle)) surface.fail(fmt::format("it has an angle of {}", surface[3].number()));
  return form;
}

/// Millimetres or radians for each unit of the file's u and v.
glm::dvec2 analyticScales(SurfaceKind kind, const ExactForm& form, const StepUnits& units) {
  if (kind == SurfaceKind::plane) return glm::dvec2(units.millimetres);
  const bool isRuled = kind == SurfaceKind::cylinder || kind == SurfaceKind::cone;
  return {units.radians, isRuled ? units.millimetres / std::cos(form.angle) : units.radians};
}

SourceSurface readAnalyticSurface(const Entity& surface, SurfaceKind kind, const StepUnits& units,
                                  const SurfaceHints& hints) {
  ExactForm form = readAnalyticForm(surface, kind, units);
  if (kind == SurfaceKind::cone) return coneThrough(std::move(form), hints.points);
  if (kind != SurfaceKind::torus) return {kind, std::move(form)};
  if (!surface.isA("DEGENERATE_TOROIDAL_SURFACE")) return torusThrough(std::move(form), hints.points);
  if (!surface[4].flag()) form.radius = -form.radius;
  if (form.radius <= -form.tubeRadius) surface.fail("it has no inner sheet");
  return {kind, std::move(form)};
}

bool isSweptSurface(const Entity& surface) {
  return surface.isA("SURFACE_OF_REVOLUTION") || surface.isA("SURFACE_OF_LINEAR_EXTRUSION");
}

/// What a revolution turns about, or an extrusion runs along.
ExactForm readSweep(const Entity& surface, const StepUnits& units) {
  if (surface.isA("SURFACE_OF_REVOLUTION")) return readFrame(surface[2].entity(), units);
  return frameOf({0, 0, 0}, readVector(surface[2].entity(), units));
}

double scaleOfParameter(const WholeCurve& curve, const StepUnits& units) {
  return curve.kind == WholeCurve::Kind::ellipse ? units.radians : 1;
}

/// The rising parameters between two trims, which on a closed axis may pass its seam.
glm::dvec2 trimmedRange(double first, double second, bool agrees, double period) {
  if (period == 0) return {std::min(first, second), std::max(first, second)};
  if (!agrees) std::swap(first, second);
  const double sweep = second - first - period * std::floor((second - first) / period);
  first = std::fmod(first, period);
  return {first, first + (sweep < 1e-7 * period ? period : sweep)};
}

Face readRectangle(const Entity& surface, const GeometryContext& context) {
  constexpr double turn = 2 * std::numbers::pi;
  const Entity basis = surface[1].entity();
  const auto rangeOf = [&](int axis, double scale, double period) {
    const glm::dvec2 range = trimmedRange(scale * surface[2 + 2 * axis].number(),
                                          scale * surface[3 + 2 * axis].number(), surface[6 + axis].flag(), period);
    if (!(range.x < range.y && range.y - range.x < 1e20)) surface.fail("its bounds enclose nothing");
    return range;
  };
  Face face;
  if (const std::optional<SurfaceKind> kind = analyticKindOf(basis)) {
    const ExactForm form = readAnalyticForm(basis, *kind, context.units);
    const glm::dvec2 scales = analyticScales(*kind, form, context.units);
    const glm::dvec2 u = rangeOf(0, scales.x, *kind == SurfaceKind::plane ? 0 : turn);
    const glm::dvec2 v = rangeOf(1, scales.y, *kind == SurfaceKind::torus ? turn : 0);
    if (*kind == SurfaceKind::sphere && v.y - v.x > turn) surface.fail("its bounds lie beyond its poles");
    face = {.surface = analyticSurface(*kind, form, {{u.x, v.x}, {u.y, v.y}}).surface, .kind = *kind, .form = form};
  } else if (isSweptSurface(basis)) {
    const bool turns = basis.isA("SURFACE_OF_REVOLUTION");
    const WholeCurve profile = readCurve(basis[1].entity(), context);
    ExactForm form = readSweep(basis, context.units);
    const double period = profile.kind == WholeCurve::Kind::ellipse ? turn : 0;
    form.profile = profile.over(rangeOf(turns ? 1 : 0, scaleOfParameter(profile, context.units), period));
    const glm::dvec2 range = turns ? rangeOf(0, context.units.radians, turn)
                                   : rangeOf(1, glm::length(readVector(basis[2].entity(), context.units)), 0);
    face.surface = turns ? Surface::revolution(form.profile->spline, form.origin, form.axis, range.x, range.y)
                         : Surface::extrusion(form.profile->spline, form.axis, range.x, range.y);
    face.kind = turns ? SurfaceKind::revolution : SurfaceKind::extrusion;
    face.form = std::move(form);
  } else {
    if (!isSplineSurface(basis.file(), basis.record())) basis.refuse("surface to trim");
    face.surface = readSplineSurface(basis, context);
    const glm::dvec2 u = rangeOf(0, 1, 0), v = rangeOf(1, 1, 0);
    const Box2 part = face.surface.domain().intersection({{u.x, v.x}, {u.y, v.y}});
    if (!(part.min.x < part.max.x && part.min.y < part.max.y)) surface.fail("its bounds lie beyond its surface");
    face.surface = face.surface.cut(part);
  }
  face.reversed = surface[6].flag() != surface[7].flag();
  return face;
}

}  // namespace

bool isBoundedSurface(const StepIndex& file, int record) {
  return isSplineSurface(file, record) || file.isA(record, "RECTANGULAR_TRIMMED_SURFACE") ||
         file.isA(record, "CURVE_BOUNDED_SURFACE");
}

SourceSurface readSurface(const Entity& surface, const GeometryContext& outer, const SurfaceHints& hints) {
  const GeometryContext context = outer.within(surface);
  const StepUnits& units = context.units;
  if (const std::optional<SurfaceKind> kind = analyticKindOf(surface))
    return readAnalyticSurface(surface, *kind, units, hints);
  if (isSplineSurface(surface.file(), surface.record())) return {.spline = readSplineSurface(surface, context)};
  if (isSweptSurface(surface)) {
    const WholeCurve profile = readCurve(surface[1].entity(), context);
    return surface.isA("SURFACE_OF_REVOLUTION") ? revolutionThrough(profile, readSweep(surface, units), hints.bounds)
                                                : extrusionThrough(profile, readSweep(surface, units), hints.bounds);
  }
  if (surface.isA("OFFSET_SURFACE")) {
    const double distance = surface[2].number() * units.millimetres;
    if (!(std::abs(distance) < 1e20)) surface.fail("its distance is too large");
    const SurfaceHints wider{hints.bounds.grown(glm::dvec3(hints.bounds.empty() ? 0 : std::abs(distance))),
                             hints.points};
    return offsetOf(readSurface(surface[1].entity(), context, wider), distance);
  }
  if (surface.isA("SURFACE_REPLICA")) {
    const glm::dmat4 transform = readTransform(surface[2].entity(), units), back = glm::inverse(transform);
    SurfaceHints before{transformBox(back, hints.bounds), hints.points};
    for (glm::dvec3& point : before.points) point = transformPoint(back, point);
    return replicaOf(readSurface(surface[1].entity(), context, before), transform);
  }
  const bool isRectangle = surface.isA("RECTANGULAR_TRIMMED_SURFACE");
  if (!isRectangle && !surface.isA("CURVE_BOUNDED_SURFACE")) surface.refuse("surface");
  SourceSurface basis = readSurface(surface[1].entity(), context, hints);
  if (isRectangle && surface[6].flag() != surface[7].flag()) basis.flipped = !basis.flipped;
  return basis;
}

Face readWholeSurface(const Entity& surface, const GeometryContext& context) {
  if (surface.isA("RECTANGULAR_TRIMMED_SURFACE")) return readRectangle(surface, context.within(surface));
  SourceSurface whole = readSurface(surface, context, {});
  if (isAnalytic(whole.kind)) surface.refuse("bounded surface");
  return {
      .surface = std::move(whole.spline), .kind = whole.kind, .reversed = whole.flipped, .form = std::move(whole.form)};
}

SurfaceFunction readSurfaceFunction(const Entity& surface, const GeometryContext& outer) {
  const GeometryContext context = outer.within(surface);
  const StepUnits units = context.units;
  if (const std::optional<SurfaceKind> kind = analyticKindOf(surface)) {
    const ExactForm form = readAnalyticForm(surface, *kind, units);
    return [form, kind = *kind, scales = analyticScales(*kind, form, units)](const glm::dvec2& uv) {
      return analyticPoint(kind, form, uv * scales);
    };
  }
  if (isSplineSurface(surface.file(), surface.record()))
    return [spline = readSplineSurface(surface, context)](const glm::dvec2& uv) { return spline.at(uv); };
  if (!isSweptSurface(surface)) surface.refuse("surface under a curve");
  const WholeCurve profile = readCurve(surface[1].entity(), context);
  const double scale = scaleOfParameter(profile, units);
  if (surface.isA("SURFACE_OF_LINEAR_EXTRUSION")) {
    return [profile, scale, along = readVector(surface[2].entity(), units)](const glm::dvec2& uv) {
      return profile.at(uv.x * scale) + uv.y * along;
    };
  }
  return [profile, scale, units, about = readSweep(surface, units)](const glm::dvec2& uv) {
    const glm::dmat4 turn = glm::rotate(glm::dmat4(1), uv.x * units.radians, about.axis);
    return about.origin + transformPoint(turn, profile.at(uv.y * scale) - about.origin);
  };
}

}  // namespace trimlab
