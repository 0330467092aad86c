// Where parallel lines meet faces, exactly and with no picture.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

struct LineHit {
  int face;
  /// From the line's origin, along its direction. It is negative behind the origin.
  double distance;
  glm::dvec2 uv;
  /// Outwards.
  glm::dvec3 normal;
};

/// Lines along one unit vector, each through a point of its own.
class LineBundle {
 public:
  /// `size` is about that of the model.
  LineBundle(const std::vector<glm::dvec3>& origins, const glm::dvec3& direction, double size);

  /// Finds where the lines meet a face that lies in their space.
  void meet(int id, const Face& face, const CompiledFace& compiled);
  /// For each line, the hits in order. Two that are in one place, as on an edge, count as one.
  std::vector<std::vector<LineHit>> hits() const;

 private:
  /// Looks along the lines.
  glm::dmat3 rotation_;
  glm::dvec3 direction_;
  double size_;
  /// As seen so.
  std::vector<glm::dvec3> origins_;
  Box2 spread_;
  std::vector<std::vector<LineHit>> hits_;
};

/// In the model's space.
struct SceneHit {
  FacePlacement placement;
  glm::dvec3 point;
  glm::dvec3 normal;
  glm::dvec2 uv;
};

/// The first face that is shown along a ray. One that the ray starts on counts. Throws an Error if the direction is
/// none.
std::optional<SceneHit> pickInScene(const Scene& scene, const glm::dvec3& origin, const glm::dvec3& direction);

}  // namespace trimlab
