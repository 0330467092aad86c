#include "core/edit/face_edits.hpp"

#include <numbers>

#include "core/nurbs/extension.hpp"
#include "core/support/error.hpp"

namespace trimlab {
namespace {

/// Moves every point that lies where `old` does, and scales its weight alike.
template <int N>
void replaceCoincident(std::vector<glm::vec<N, double>>& points, const glm::vec<N, double> old,
                       const glm::vec<N, double>& point, double slack) {
  using Position = glm::vec<N - 1, double>;
  for (glm::vec<N, double>& other : points) {
    if (glm::distance(Position(other), Position(old)) > slack) continue;
    other = {Position(point), other[N - 1] == old[N - 1] ? point[N - 1] : other[N - 1] * point[N - 1] / old[N - 1]};
  }
}

void growToHold(Face& face, const TrimLoop& loop) {
  Box2 box;
  for (const TrimCurve& trim : loop) {
    for (const glm::dvec3& point : trim.curve.points) box.add(glm::dvec2(point));
  }
  for (int axis = 0; axis < 2; ++axis) {
    if (face.surface.count(axis) != 2) continue;
    if (std::optional<Surface> longer = extended(face.surface, axis, box.min[axis], box.max[axis]))
      face.surface = std::move(*longer);
  }
}

}  // namespace

const glm::dvec3& trimPoint(const Face& face, const TrimPointId& id) {
  return face.loops.at(id.loop).at(id.curve).curve.points.at(id.point);
}

void setSurfacePoint(Face& face, int index, const glm::dvec4& point) {
  replaceCoincident(face.surface.points, face.surface.points.at(index), point,
                    1e-10 * face.surface.controlBounds().diagonal());
  face.kind = SurfaceKind::spline;
  face.form.reset();
}

void setTrimPoint(Face& face, const TrimPointId& id, const glm::dvec3& point) {
  const glm::dvec3 old = trimPoint(face, id);
  TrimLoop& loop = face.loops[id.loop];
  std::vector<glm::dvec3>& points = loop[id.curve].curve.points;
  replaceCoincident(points, old, point, 1e-12 * face.surface.domain().diagonal());
  const auto follow = [&](glm::dvec3& end) { end = {glm::dvec2(point), end.z}; };
  const KnotVector& knots = loop[id.curve].curve.knots;
  const auto isClampedAt = [&](double t) { return knots.multiplicity(t) >= knots.degree; };
  if (id.point == 0 && isClampedAt(knots.start()))
    follow(loop[(id.curve + loop.size() - 1) % loop.size()].curve.points.back());
  if (id.point + 1 == sizeOf(points) && isClampedAt(knots.end()))
    follow(loop[(id.curve + 1) % loop.size()].curve.points.front());
  growToHold(face, loop);
}

void shiftSurface(Face& face, const glm::dvec3& offset) {
  for (glm::dvec4& point : face.surface.points) point += glm::dvec4(offset, 0);
  if (face.form) face.form->origin += offset;
}

glm::dvec3 outwardNormal(const Face& face, const glm::dvec2& uv) {
  const glm::dvec3 normal = face.surface.normal(glm::clamp(uv, face.surface.domain().min, face.surface.domain().max));
  return face.reversed ? -normal : normal;
}

void insertSurfaceKnot(Face& face, int axis, double t) { face.surface = face.surface.withKnot(axis, t); }

void insertTrimKnot(Face& face, int loop, int curve, double t) {
  Curve2& target = face.loops.at(loop).at(curve).curve;
  // A periodic curve is clamped first: the knot would leave its repeated control points unequal.
  target = target.cut(target.knots.start(), target.knots.end()).withKnot(t);
}

int addLoop(Face& face, TrimLoop loop) {
  if (face.loops.empty()) face.loops.push_back(rectangleLoop(face.surface.domain()));
  face.loops.push_back(std::move(loop));
  return sizeOf(face.loops) - 1;
}

void moveLoop(Face& face, int loop, const glm::dvec2& offset) {
  for (TrimCurve& trim : face.loops.at(loop)) {
    for (glm::dvec3& point : trim.curve.points) point += glm::dvec3(offset, 0);
  }
  growToHold(face, face.loops[loop]);
}

void deleteLoop(Face& face, int loop) {
  face.loops.erase(face.loops.begin() + (&face.loops.at(loop) - face.loops.data()));
}

TrimLoop circleOnSurface(const Surface& surface, const glm::dvec2& centre, const glm::dvec2& rim) {
  const SurfacePoint point = surface.view().evaluate(glm::clamp(centre, surface.domain().min, surface.domain().max));
  const double area = glm::length(glm::cross(point.alongU, point.alongV));
  if (!(area > 0)) throw Error("the surface has no tangent plane at the circle's centre");
  // A quarter turn in the surface's metric.
  const glm::dvec2 radius = rim - centre;
  const glm::dvec3 inSpace = radius.x * point.alongU + radius.y * point.alongV;
  const glm::dvec2 across = glm::dvec2(-glm::dot(inSpace, point.alongV), glm::dot(inSpace, point.alongU)) / area;
  Curve2 curve = Curve2::arc(centre, radius, across, 0, 2 * std::numbers::pi);
  curve.points.back() = curve.points.front();
  return {{std::move(curve)}};
}

TrimLoop splineLoop(const std::vector<glm::dvec2>& points) {
  if (points.size() < 3) throw Error("a spline needs three points");
  std::vector<glm::dvec3> controls;
  controls.reserve(points.size());
  for (const glm::dvec2& point : points) controls.emplace_back(point, 1);
  return {{Curve2::periodic(3, std::move(controls))}};
}

}  // namespace trimlab
