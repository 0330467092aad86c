// What a curve or a surface was before it became a NURBS, so that it can be measured and written back as that.
#pragma once

#include <cstdint>
#include <optional>

#include "core/nurbs/surface.hpp"
#include "core/support/rare.hpp"

namespace trimlab {

/// `mesh` and `curve` are no surfaces; see `stand_ins.hpp`.
enum class SurfaceKind : std::uint8_t {
  plane,
  cylinder,
  cone,
  sphere,
  torus,
  revolution,
  extrusion,
  offset,
  spline,
  mesh,
  curve
};

std::string_view nameOf(SurfaceKind kind);

/// Planes, cylinders, cones, spheres and tori.
inline bool isAnalytic(SurfaceKind kind) { return kind <= SurfaceKind::torus; }

/// centre + cos(a) axisX + sin(a) axisY for angles a in [from, to]. The axes are perpendicular.
struct EllipticArc {
  glm::dvec3 centre{0};
  glm::dvec3 axisX{1, 0, 0};
  glm::dvec3 axisY{0, 1, 0};
  double from = 0;
  double to = 0;

  double angleOf(const glm::dvec3& point) const;

  bool operator==(const EllipticArc&) const = default;
};

struct SpaceCurve {
  Curve3 spline;
  /// If there is one, `spline` follows from it.
  std::optional<EllipticArc> arc;

  static SpaceCurve of(const EllipticArc& arc);

  bool isLine() const { return spline.points.size() == 2; }
  /// The part between two parameters of `spline`.
  SpaceCurve cut(double from, double to) const;
  SpaceCurve reversed() const;
  /// The transform keeps angles.
  SpaceCurve transformed(const glm::dmat4& transform) const;

  bool operator==(const SpaceCurve&) const = default;
};

/// Which fields count depends on the `SurfaceKind`; `docs/file-format.md` lists them.
struct ExactForm {
  glm::dvec3 origin{0};
  /// A unit vector: a plane's normal, an axis of rotation, or the direction of an extrusion.
  glm::dvec3 axis{0, 0, 1};
  /// A unit vector across the axis, from which angles count.
  glm::dvec3 reference{1, 0, 0};
  /// A cone's is at the origin. A torus's is that of its ring, and is negative for the inner sheet of one whose tube
  /// is wider than its ring. For an offset it is the distance.
  double radius = 0;
  double tubeRadius = 0;
  /// Between a cone's axis and its side, in radians. The cone widens along the axis if this is positive.
  double angle = 0;
  /// What a revolution or an extrusion sweeps.
  Rare<SpaceCurve> profile;
  /// What an offset is offset from.
  Rare<Surface> base;

  bool operator==(const ExactForm&) const = default;
};

/// A frame at `origin`. The reference is made perpendicular to the axis, or is chosen if it lies along it.
ExactForm frameOf(const glm::dvec3& origin, const glm::dvec3& axis, const glm::dvec3& reference = {1, 0, 0});

/// The transform keeps angles. It may scale and mirror.
ExactForm transformedForm(SurfaceKind kind, ExactForm form, const glm::dmat4& transform);

/// From an analytic surface's own (u, v) to its NURBS's. An axis that is an angle there is a rational parameter here.
struct DomainMap {
  std::array<std::optional<ArcParameter>, 2> arcs;

  bool isIdentity() const { return !arcs[0] && !arcs[1]; }
  glm::dvec2 operator()(glm::dvec2 uv) const;
};

struct MappedSurface {
  Surface surface;
  DomainMap map;
};

/// These take the analytic kinds. On all but a plane, u is the angle round the axis. v is the length along a
/// cylinder's or a cone's side, or the angle from the equator.
glm::dvec3 analyticPoint(SurfaceKind kind, const ExactForm& form, const glm::dvec2& uv);
/// Of the nearest point, with angles from -π to π.
glm::dvec2 analyticParameters(SurfaceKind kind, const ExactForm& form, const glm::dvec3& point);
/// It points away from the axis, the centre or the ring.
glm::dvec3 analyticNormal(SurfaceKind kind, const ExactForm& form, const glm::dvec2& uv);
MappedSurface analyticSurface(SurfaceKind kind, const ExactForm& form, const Box2& domain);

}  // namespace trimlab
