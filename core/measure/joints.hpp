// How well the faces of a body meet along each edge.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

struct Joint {
  /// The edge has a face on one side only.
  bool isOpen = false;
  /// The widest gap between its faces in millimetres, and the greatest angle between their normals in degrees.
  double gap = 0;
  double degrees = 0;
};

/// For each face of a part, a joint for each curve of its loops; or for each side of its domain if it has no loops. A
/// curve that is no edge, as at a pole, has none, and a mesh is left out.
std::map<int, std::vector<std::optional<Joint>>> jointsOf(const Scene& scene, const Part& part);

struct JointLimits {
  /// A gap above this is wide, and one above a tenth of it is narrow.
  double gap;
  /// Faces that meet at up to so many degrees are tangent.
  double tangentDegrees;
  /// From this angle on, a break in tangent is taken to be meant.
  static constexpr double creaseDegrees = 10;

  Stroke strokeFor(const Joint& joint) const;
  bool operator==(const JointLimits&) const = default;
};

/// The faces of a part, compiled with the stroke of each joint.
std::map<int, std::shared_ptr<const CompiledFace>> strokedByJoints(const Scene& scene, const Part& part,
                                                                   const JointLimits& limits);

}  // namespace trimlab
