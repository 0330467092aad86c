// One face as plain data. Include <trimlab/trimlab.hpp>.

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace trimlab {

/// A control point of a surface. Its coordinates are not multiplied by its weight.
struct SpacePoint {
  double x, y, z, weight;
};

/// A control point of a trim curve, in its face's domain.
struct DomainPoint {
  double u, v, weight;
};

/// For each loop, for each of its curves, the control points.
using LoopPoints = std::vector<std::vector<std::vector<DomainPoint>>>;

/// A NURBS curve in a face's domain. Of degree 1 it is a chain of straight lines.
struct TrimSpline {
  std::vector<DomainPoint> points;
  int degree = 1;
  /// Each repeat is written out. With none, they are clamped, and at equal steps from 0 to 1.
  std::vector<double> knots;

  static TrimSpline circle(double u, double v, double radius);
};

/// The points of a NURBS surface that an odd number of loops enclose; with no loops, the whole surface.
struct FaceShape {
  /// By row and column. A row runs along u.
  std::vector<std::vector<SpacePoint>> points;
  /// These two are along u, and along v. The knots are as a `TrimSpline`'s.
  std::array<int, 2> degrees{3, 3};
  std::array<std::vector<double>, 2> knots;
  /// For each loop, its curves from head to tail. A gap between two counts as a straight line.
  std::vector<std::vector<TrimSpline>> trims;
  /// The outward normal is opposite to the cross product of the derivatives along u and v.
  bool reversed = false;
  std::string name;
  /// sRGB and opacity, each from 0 to 1.
  std::optional<std::array<float, 4>> colour;
};

/// A copy of what a face is now, in the space of its part.
struct FaceInfo : FaceShape {
  /// `plane`, `cylinder`, `cone`, `sphere`, `torus`, `revolution`, `extrusion`, `offset`, `spline`, `mesh` or `curve`.
  /// A face with no shape only keeps its index: one that is `removed` by an edit, or is `unread`.
  std::string kind;
  double area = 0;
  /// Of a cylinder or a sphere, or of the tube of a torus.
  std::optional<double> radius;
  /// The least and the most u, and then v, of the box around its loops.
  std::array<std::array<double, 2>, 2> domain{};
  /// The number after `#` in a STEP file, or 0.
  std::uint64_t entity = 0;
  /// The control points of `trims`.
  LoopPoints loops;
};

/// A face at some places of its domain.
struct FaceSamples {
  /// Three numbers a place. The normals are outward unit vectors.
  std::vector<double> points;
  std::vector<double> normals;
  /// 1 for a place that is within the loops, or on one to a millionth of their size.
  std::vector<std::uint8_t> inside;
};

/// Fills in the knots, and measures the face. Throws if it is not well formed, or if its loops leave nothing of it.
FaceInfo describeFace(const FaceShape& shape);

/// `uv` has two numbers a place. Throws for a place that is outside the knots.
FaceSamples evaluateFace(const FaceShape& shape, const std::vector<double>& uv);

}  // namespace trimlab

#pragma GCC visibility pop
