// Several patches trimmed by one set of loops.
// Wu and Peters, "Correct resolution rendering of trimmed spline surfaces", on jointly trimming multiple patches.
//
// Each patch's `FaceChart` maps it into the joint domain. Its face also has the loops mapped back into its own (u, v),
// so all that works on faces works on these.
#pragma once

#include <map>

#include "core/model/model.hpp"

namespace trimlab {

/// Throws an Error if the face lies in no joint domain.
const FaceChart& chartOf(const Face& face);

/// A chart's map, over the domain of its face's surface in place of the unit square. The face has a chart.
Surface chartOverDomain(const Face& face);

/// A chart's map with its inverse. Both go on a little beyond the unit square.
class ChartMap {
 public:
  explicit ChartMap(Surface map);

  glm::dvec2 toJoint(const glm::dvec2& unit) const { return {map_.at(unit)}; }
  glm::dmat2 jacobianAt(const glm::dvec2& unit) const;
  /// Nothing if no such point is found within `margin` of the unit square.
  std::optional<glm::dvec2> toUnit(const glm::dvec2& joint, double margin) const;

 private:
  Surface map_;
  /// Points of the unit square with their images, for Newton's method to start from.
  std::vector<std::array<glm::dvec2, 2>> starts_;
};

/// The face with that chart, and with the chart's loops as its own. They are exact if the map is affine, and otherwise
/// within 1e-10 of the face's domain. Throws an Error if the map or a loop is not well formed, or the map folds.
Face withChart(Face face, FaceChart chart);

/// The faces that share a joint domain with this one, itself included. They are those of its part with the same loops.
std::vector<int> facesJoinedTo(const Model& model, int face);

/// The joint domain of a face as a face of its own: a plane that holds all charts, with the joint loops.
Face jointFaceOf(const Model& model, int face);

/// What those faces become with other joint loops. It throws as `withChart`.
std::map<int, Face> withJointLoops(const Model& model, int face, std::vector<TrimLoop> loops);

}  // namespace trimlab
