// A face's surface as the set of points at no distance from it, continued past the face on every side.
#pragma once

#include "core/brep/carrier.hpp"

namespace trimlab {

/// Of a spline that is straight along one axis, and the same way everywhere.
struct Rulings {
  static std::optional<Rulings> of(const Surface& surface);

  int axis = 0;
  /// A unit vector.
  glm::dvec3 direction{0};
};

/// A surface, and which of its sides is the outside.
struct SidedSurface {
  SourceSurface source;
  /// The outward normal is opposite to that of the form or the spline.
  bool reversed = false;

  /// Analytic if the face is, or if it is a plane or a cylinder that the file gives as something else.
  static SidedSurface of(const Face& face);
  /// The face's NURBS, whatever its kind, so that its (u, v) are those of the trim curves.
  static SidedSurface splineOf(const Face& face);

  SidedSurface transformed(const glm::dmat4& transform) const;
};

/// Where a point is, as seen from a surface.
struct Contact {
  /// Along `normal`, from the nearest point.
  double height = 0;
  /// From the nearest point. It is more than the height only beyond the surface's end.
  double distance = 0;
  /// Outwards, at the nearest point.
  glm::dvec3 normal{0};
  glm::dvec2 uv{0};
};

/// Threads may share one: it asks its carrier only for searches from a hint, which keep no state.
class ImplicitSurface {
 public:
  /// A spline is continued straight on by about `reach` millimetres, wherever it has an open rim.
  ImplicitSurface(SidedSurface surface, double reach);
  ImplicitSurface(const ImplicitSurface&) = delete;
  ImplicitSurface& operator=(const ImplicitSurface&) = delete;

  const SidedSurface& surface() const { return given_; }
  SurfaceKind kind() const { return given_.source.kind; }
  /// Only for the analytic kinds.
  const ExactForm& form() const { return form_; }

  /// `hint` is the `uv` of a point nearby.
  Contact contactOf(const glm::dvec3& point, const std::optional<glm::dvec2>& hint = {}) const;
  /// The surface as it was given, continued as far as it must be to hold the points, which follow each other closely.
  SourceSurface holding(const std::vector<std::vector<glm::dvec3>>& paths) const;

 private:
  Contact splineContact(const glm::dvec3& point, const glm::dvec2& hint) const;

  SidedSurface given_;
  ExactForm form_;
  SourceSurface continued_;
  Carrier carrier_;
  /// Points of a spline with their (u, v), where searches start.
  std::vector<std::pair<glm::dvec3, glm::dvec2>> seeds_;
};

}  // namespace trimlab
