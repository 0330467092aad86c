// What can be picked and measured.
#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// Its geometry is in the model's space.
struct Feature {
  enum class Kind : std::uint8_t { vertex, edge, face, part };

  Kind kind = Kind::vertex;
  /// A part is all of the instance. The others lie on the face.
  FacePlacement placement{};
  /// The vertex, or where the edge or the face was picked.
  glm::dvec3 point{0};
  /// Of an edge.
  SpaceCurve curve;
  /// Where a face was picked.
  glm::dvec2 uv{0};

  bool operator==(const Feature&) const = default;
};

/// The edges of a face, without its seams. Each is the model's own curve if it has one, and is known as an arc if it
/// is one.
std::vector<SpaceCurve> edgesOf(const Scene& scene, const FacePlacement& placement);

/// The face, where a line along a unit vector meets it nearest to `near`, if it does.
std::optional<Feature> faceOnLine(const Scene& scene, const FacePlacement& placement, const glm::dvec3& near,
                                  const glm::dvec3& direction);

/// The outward unit normal where a face was picked.
glm::dvec3 normalOf(const Scene& scene, const Feature& face);

}  // namespace trimlab
