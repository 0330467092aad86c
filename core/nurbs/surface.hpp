#pragma once

#include <vector>

#include "core/math/box.hpp"
#include "core/nurbs/curve.hpp"
#include "core/nurbs/surface_view.hpp"

namespace trimlab {

/// A rational B-spline surface. Axis 0 is u and axis 1 is v; control points run along u first.
struct Surface {
  std::array<KnotVector, 2> knots;
  std::vector<glm::dvec4> points;

  /// origin + u axisU + v axisV over `domain`.
  static Surface plane(const glm::dvec3& origin, const glm::dvec3& axisU, const glm::dvec3& axisV, const Box2& domain);
  /// profile(u) + v direction, for v in [from, to].
  static Surface extrusion(const Curve3& profile, const glm::dvec3& direction, double from, double to);
  /// profile(v) turned about the unit `axis` through `origin`; u is the `ArcParameter` of angles in [from, to].
  static Surface revolution(const Curve3& profile, const glm::dvec3& origin, const glm::dvec3& axis, double from,
                            double to);

  SurfaceView view() const { return {{knots[0].view(), knots[1].view()}, points.data()}; }
  Box2 domain() const { return {{knots[0].start(), knots[1].start()}, {knots[0].end(), knots[1].end()}}; }
  int count(int axis) const { return knots[axis].pointCount(); }
  const glm::dvec4& point(int i, int j) const { return points[j * count(0) + i]; }
  /// Holds the control points, and so the surface.
  Box3 controlBounds() const;

  glm::dvec3 at(const glm::dvec2& uv) const { return view().position(uv); }
  glm::dvec3 normal(const glm::dvec2& uv) const { return view().normal(uv, view().evaluate(uv)); }
  /// The partial derivative taken `orderU` times along u and `orderV` times along v.
  glm::dvec3 derivative(const glm::dvec2& uv, int orderU, int orderV) const;

  Surface refined(int axis, const Refinement& refinement) const;
  Surface withKnot(int axis, double t) const { return refined(axis, insertionRefinement(knots[axis], t)); }
  Surface cut(int axis, double from, double to) const { return refined(axis, cutRefinement(knots[axis], from, to)); }
  /// Within one span this is a Bézier patch.
  Surface cut(const Box2& part) const { return cut(1, part.min.y, part.max.y).cut(0, part.min.x, part.max.x); }
  /// One for each knot span, along u first.
  std::vector<Surface> bezierPatches() const;
  /// A surface that is closed along `axis`, continued over as many periods as [from, to] touches.
  Surface repeated(int axis, double from, double to) const;

  void validate(std::string_view field) const;

  bool operator==(const Surface&) const = default;
};

}  // namespace trimlab
