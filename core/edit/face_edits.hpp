// Changes to one face. Each keeps the loops closed. Hand the result to `Scene::replaceFace` or `EditHistory::apply`,
// which refuse a face that is not well formed. An index that is out of range throws std::out_of_range.
#pragma once

#include "core/model/model.hpp"

namespace trimlab {

struct TrimPointId {
  int loop = 0;
  int curve = 0;
  int point = 0;

  bool operator==(const TrimPointId&) const = default;
};

const glm::dvec3& trimPoint(const Face& face, const TrimPointId& id);

/// Sets a control point's position and weight. Those that coincide with it, at a seam or a pole, move with it.
void setSurfacePoint(Face& face, int index, const glm::dvec4& point);
/// The same for a trim curve. The neighbouring curve's end follows a joint. A surface that is straight along an axis
/// grows, if it must, to hold the loops.
void setTrimPoint(Face& face, const TrimPointId& id, const glm::dvec3& point);

/// Moves the surface as a whole, and its exact form with it.
void shiftSurface(Face& face, const glm::dvec3& offset);
/// A unit vector, at the nearest point of the domain.
glm::dvec3 outwardNormal(const Face& face, const glm::dvec2& uv);

/// These add control points and change no shape. They throw an Error if the knot cannot be inserted.
void insertSurfaceKnot(Face& face, int axis, double t);
void insertTrimKnot(Face& face, int loop, int curve, double t);

/// Returns the new loop's index. Within the face it is a hole, and within a hole an island.
int addLoop(Face& face, TrimLoop loop);
void moveLoop(Face& face, int loop, const glm::dvec2& offset);
void deleteLoop(Face& face, int loop);

/// An ellipse of the domain that is a circle on the surface's tangent plane at `centre`, through `rim`.
TrimLoop circleOnSurface(const Surface& surface, const glm::dvec2& centre, const glm::dvec2& rim);
/// The smooth closed curve that three or more points control.
TrimLoop splineLoop(const std::vector<glm::dvec2>& points);

}  // namespace trimlab
