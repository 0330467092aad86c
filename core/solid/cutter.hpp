// The prism that a cut takes out of a solid.
#pragma once

#include "core/raycast/winding.hpp"
#include "core/solid/rays.hpp"
#include "core/solid/solid.hpp"

namespace trimlab {

/// In the part's space.
struct SolidCut {
  /// How a depth is meant: from where the cut begins, from the origin, or from the origin and then on until all of the
  /// rim has left the material.
  enum class Gauge : std::uint8_t { fromSurface, fromOrigin, untilOut };

  /// The profile lies in the plane through the origin, with x along the reference. The cut goes along the axis, and
  /// begins where the line through the origin first enters the solid.
  ExactForm frame;
  /// In millimetres, either way round. It does not cross itself.
  TrimLoop profile;
  /// Without one, the cut goes through all of the solid.
  std::optional<double> depth;
  Gauge gauge = Gauge::fromSurface;

  static SolidCut round(const glm::dvec3& point, const glm::dvec3& direction, double diameter,
                        std::optional<double> depth = {});
};

/// Where a line runs through the solid.
std::vector<std::vector<LineHit>> hitsOnSolid(const Solid& solid, const std::vector<glm::dvec3>& origins,
                                              const glm::dvec3& direction);

/// A cut, fitted to a solid. Levels count along the axis from the frame's origin.
class Cutter {
 public:
  /// One curve of the profile, which runs anticlockwise about the axis.
  struct Side {
    SpaceCurve curve;
    /// Its outside is towards the axis, as that of the hole's wall is.
    std::shared_ptr<const ImplicitSurface> wall;
    /// Points along the curve, with both its ends, and where the solid meets the ruling through each.
    std::vector<glm::dvec3> points;
    std::vector<std::vector<LineHit>> hits;
  };

  /// Throws a Refusal if the cut is not well formed, or misses the solid.
  Cutter(const Solid& solid, const SolidCut& cut);

  const ExactForm& frame() const { return frame_; }
  const std::vector<Side>& sides() const { return sides_; }
  /// The face that the cut begins in.
  int host() const { return host_; }
  /// Just before the solid, and at the floor or beyond the solid.
  double start() const { return levels_.x; }
  double end() const { return levels_.y; }

  /// x and y in the profile's plane, and the level.
  glm::dvec3 inFrame(const glm::dvec3& point) const;
  bool contains(const glm::dvec3& point) const;
  bool mayReach(const Box3& box) const;
  /// A side's curve at another level.
  SpaceCurve curveAt(const Side& side, double level) const;
  /// The plane at `start` or `end`, with its outside towards the cut.
  SidedSurface capAt(bool isEnd) const;

 private:
  void makeSides(const Solid& solid, const TrimLoop& profile);
  void findLevels(const Solid& solid, const SolidCut& cut);
  double firstLevelOutside(double level, double clearance) const;

  ExactForm frame_;
  glm::dmat4 frameFromPart_{1};
  WindingTest inside_;
  std::vector<Side> sides_;
  int host_ = -1;
  glm::dvec2 levels_{0};
  double margin_;
};

}  // namespace trimlab
