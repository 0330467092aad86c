#include "api/face_shapes.hpp"

#include <fmt/core.h>

#include "core/brep/images.hpp"
#include "core/brep/integrals.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// `points` says what is counted, such as `columns of control points`.
KnotVector knotsFor(int degree, const std::vector<double>& given, int count, std::string_view field,
                    std::string_view points) {
  if (degree < 1 || degree > maxDegree)
    throw Error(fmt::format("{}: degree {} is not between 1 and {}", field, degree, maxDegree));
  if (count <= degree)
    throw Error(fmt::format("{}: degree {} needs {} or more {}, not {}", field, degree, degree + 1, points, count));
  if (given.empty()) return KnotVector::uniform(degree, count);
  if (sizeOf(given) != count + degree + 1) {
    throw Error(fmt::format("{}: {} {} of degree {} need {} knots, not {}", field, count, points, degree,
                            count + degree + 1, given.size()));
  }
  return {degree, given};
}

Surface surfaceOfShape(const FaceShape& shape) {
  const int rows = sizeOf(shape.points), columns = rows > 0 ? sizeOf(shape.points[0]) : 0;
  Surface surface{{knotsFor(shape.degrees[0], shape.knots[0], columns, "along u", "columns of control points"),
                   knotsFor(shape.degrees[1], shape.knots[1], rows, "along v", "rows of control points")}};
  for (int row = 0; row < rows; ++row) {
    if (sizeOf(shape.points[row]) != columns)
      throw Error(
          fmt::format("row {} has {} control points, and the first has {}", row, shape.points[row].size(), columns));
    for (const SpacePoint& point : shape.points[row])
      surface.points.emplace_back(point.x, point.y, point.z, point.weight);
  }
  return surface;
}

TrimLoop loopOfSplines(const std::vector<TrimSpline>& splines, int index) {
  if (splines.empty()) throw Error(fmt::format("loop {} has no curves", index));
  TrimLoop loop;
  for (const TrimSpline& spline : splines) {
    Curve2 curve{knotsFor(spline.degree, spline.knots, sizeOf(spline.points),
                          fmt::format("loop {}, curve {}", index, loop.size()), "control points")};
    for (const DomainPoint& point : spline.points) curve.points.emplace_back(point.u, point.v, point.weight);
    loop.push_back({std::move(curve)});
  }
  return loop;
}

TrimSpline splineOfCurve(const Curve2& curve) {
  TrimSpline spline{{}, curve.knots.degree, curve.knots.values};
  for (const glm::dvec3& point : curve.points) spline.points.push_back({point.x, point.y, point.z});
  return spline;
}

FaceShape shapeOfFace(const Face& face) {
  const auto& [alongU, alongV] = face.surface.knots;
  FaceShape shape{{}, {alongU.degree, alongV.degree}, {alongU.values, alongV.values}, {}, face.reversed, face.name};
  for (int index = 0; index < sizeOf(face.surface.points); ++index) {
    if (index % face.surface.count(0) == 0) shape.points.emplace_back();
    const glm::dvec4& point = face.surface.points[index];
    shape.points.back().push_back({point.x, point.y, point.z, point.w});
  }
  for (const TrimLoop& loop : face.loops) {
    shape.trims.emplace_back();
    for (const TrimCurve& trim : loop) shape.trims.back().push_back(splineOfCurve(trim.curve));
  }
  if (face.colour) shape.colour = {face.colour->r, face.colour->g, face.colour->b, face.colour->a};
  return shape;
}

}  // namespace

Face faceOfShape(const FaceShape& shape) {
  Face face{.name = shape.name, .surface = surfaceOfShape(shape), .reversed = shape.reversed};
  for (const std::vector<TrimSpline>& loop : shape.trims) face.loops.push_back(loopOfSplines(loop, sizeOf(face.loops)));
  if (const auto& colour = shape.colour) {
    if (!std::ranges::all_of(*colour, [](float channel) { return channel >= 0 && channel <= 1; }))
      throw Error("a colour's channels are from 0 to 1");
    face.colour = {(*colour)[0], (*colour)[1], (*colour)[2], (*colour)[3]};
  }
  face.validate();
  return face;
}

FaceInfo infoOfFace(const Face& face, const CompiledFace& compiled) {
  FaceInfo info{shapeOfFace(face), std::string(nameOf(face.kind)),
                integrateFace(face, compiled, compiled.bounds.centre()).area};
  if (const auto exact = exactFormOf(face, true)) {
    const auto& [kind, form] = *exact;
    if (kind == SurfaceKind::cylinder || kind == SurfaceKind::sphere) info.radius = form.radius;
    if (kind == SurfaceKind::torus) info.radius = form.tubeRadius;
  }
  const Box2 domain = compiled.grid.domain();
  info.domain = {{{domain.min.x, domain.max.x}, {domain.min.y, domain.max.y}}};
  info.loops = pointsOfLoops(face);
  return info;
}

LoopPoints pointsOfLoops(const Face& face) {
  LoopPoints loops;
  for (const TrimLoop& loop : face.loops) {
    loops.emplace_back();
    for (const TrimCurve& trim : loop) loops.back().push_back(splineOfCurve(trim.curve).points);
  }
  return loops;
}

TrimSpline TrimSpline::circle(double u, double v, double radius) {
  if (!(radius > 0)) throw UsageError(fmt::format("a circle needs a radius above 0, not {}", radius));
  return splineOfCurve(ellipseLoop({u, v}, {radius, radius}).front().curve);
}

FaceInfo describeFace(const FaceShape& shape) {
  const Face face = faceOfShape(shape);
  return infoOfFace(face, *compileDrawable(face));
}

}  // namespace trimlab
