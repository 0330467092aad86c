#pragma once

#include <optional>

#include "core/edit/landmarks.hpp"
#include "core/scene/camera.hpp"

namespace trimlab {

/// A place on the screen that shows a face's domain. The trim tools work alike on any.
class Canvas {
 public:
  /// Nothing if the point is behind the eye.
  virtual std::optional<glm::dvec2> toScreen(const glm::dvec2& uv) const = 0;
  /// Of several answers, it finds the one near `guess`, or else the one in front.
  virtual glm::dvec2 toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& guess) const = 0;

 protected:
  ~Canvas() = default;
};

/// Draws a loop into the current window, in finer steps where it is large.
void drawLoop(const Canvas& canvas, const TrimLoop& loop, unsigned colour, float thickness);
/// The same steps, as points on the screen.
std::vector<glm::dvec2> screenPolygon(const Canvas& canvas, const TrimLoop& loop);

/// One instance of a part in the 3-D view. Points in space are the part's.
class PartView {
 public:
  /// `corner` is the picture's upper left one.
  PartView(const glm::dmat4& modelFromPart, const View& view, const glm::dvec2& corner)
      : modelFromPart_(modelFromPart), view_(view), corner_(corner) {}

  std::optional<glm::dvec2> project(const glm::dvec3& inPart) const;
  /// The point that is under `screen`, as far from the eye as `like`.
  glm::dvec3 unproject(const glm::dvec2& screen, const glm::dvec3& like) const;
  /// How far along a unit vector from `start` the line comes nearest to the ray through `screen`.
  double distanceAlong(const glm::dvec2& screen, const glm::dvec3& start, const glm::dvec3& axis) const;
  /// From `start` to where the ray through `screen` meets the plane through `start` with that unit normal.
  glm::dvec3 offsetAcross(const glm::dvec2& screen, const glm::dvec3& start, const glm::dvec3& normal) const;
  const glm::dmat4& modelFromPart() const { return modelFromPart_; }

  /// Into the current window.
  void drawLine(const std::vector<glm::dvec3>& points, unsigned colour, float thickness) const;

 protected:
  double depthOf(const glm::dvec3& inPart) const { return -view_.toEye(transformPoint(modelFromPart_, inPart)).z; }

 private:
  glm::dvec3 pointAtDepth(const glm::dvec2& screen, double depth) const;
  glm::dvec3 rayThrough(const glm::dvec2& screen, const glm::dvec3& like) const;

  glm::dmat4 modelFromPart_;
  View view_;
  glm::dvec2 corner_;
};

/// A placed face in the 3-D view. Beyond its domain, the surface goes on along its tangent planes.
class SurfaceCanvas final : public Canvas, public PartView {
 public:
  SurfaceCanvas(const Surface& surface, const glm::dmat4& modelFromPart, const View& view, const glm::dvec2& corner)
      : PartView(modelFromPart, view, corner), surface_(surface) {}

  std::optional<glm::dvec2> toScreen(const glm::dvec2& uv) const override { return project(pointAt(uv)); }
  glm::dvec2 toDomain(const glm::dvec2& screen, const std::optional<glm::dvec2>& guess) const override;

  glm::dvec3 pointAt(const glm::dvec2& uv) const { return continuedPoint(surface_, uv).position; }

 private:
  double missOf(const glm::dvec2& uv, const glm::dvec2& screen) const;
  glm::dvec2 descend(glm::dvec2 uv, const glm::dvec2& screen) const;

  Surface surface_;
};

}  // namespace trimlab
