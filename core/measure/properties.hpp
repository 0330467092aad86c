// The measures of one feature, and of two. All are in millimetres and radians, and in the model's space.
#pragma once

#include "core/measure/feature.hpp"

namespace trimlab {

/// A feature has those that apply to it.
struct Properties {
  /// Such as `circle` or `cylinder`.
  std::string shape;
  /// Of a vertex, a round edge, a sphere or a torus; of a part's volume; or of another face's area, moved onto its axis
  /// if it has one.
  std::optional<glm::dvec3> centre;
  /// A unit vector: the way of a line, the outward normal of a plane, or an axis of rotation.
  std::optional<glm::dvec3> axis;
  std::optional<double> length;
  /// A cone's is where it was picked, and a torus's is that of its ring.
  std::optional<double> radius;
  std::optional<double> tubeRadius;
  /// Between a cone's axis and its side.
  std::optional<double> halfAngle;
  std::optional<double> area;
  std::optional<double> volume;
};

Properties propertiesOf(const Scene& scene, const Feature& feature);

/// From 0 to a right angle. A plane counts as itself, and a round edge or face as its axis. Any other edge counts as
/// its tangent where it was picked, and any other face as its tangent plane. A vertex or a part has no angle.
std::optional<double> angleBetween(const Scene& scene, const Feature& first, const Feature& second);

/// Between the centres or the parallel axes of two round features, as from one bore to the next.
std::optional<double> spacingOf(const Properties& first, const Properties& second);

/// From where a face was picked, against its normal, to where that line leaves the part. There is nothing behind a
/// sheet.
std::optional<glm::dvec3> farSideOfWall(const Scene& scene, const Feature& face);

}  // namespace trimlab
