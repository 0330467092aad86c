// OpenCASCADE's curves and surfaces as NURBS, each by its closed form.
#pragma once

#include <Geom2d_Curve.hxx>
#include <Geom_Surface.hxx>

#include "core/cad/occt.hpp"

namespace trimlab {

/// From OpenCASCADE's (u, v) to the NURBS's. An axis that is an angle there is a rational parameter here.
struct DomainMap {
  std::array<std::optional<ArcParameter>, 2> arcs;

  bool isIdentity() const { return !arcs[0] && !arcs[1]; }
  glm::dvec2 operator()(glm::dvec2 uv) const;
};

struct ConvertedSurface {
  Surface surface;
  SurfaceKind kind;
  DomainMap map;
};

/// The part over `domain`, or more. It is exact unless the surface has no rational form, as an offset may not.
ConvertedSurface convertSurface(Handle(Geom_Surface) surface, Box2 domain);

/// The image under `map` of a curve over [from, to]: exact where it can be, and otherwise so close that the points of
/// `surface` on it are within `tolerance` of the true ones.
Curve2 convertTrimCurve(const Handle(Geom2d_Curve) & curve, double from, double to, const DomainMap& map,
                        const Surface& surface, double tolerance);

}  // namespace trimlab
