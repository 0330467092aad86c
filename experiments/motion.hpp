#pragma once

#include "core/solid/solid.hpp"
#include "experiments/aim.hpp"
#include "render/settings.hpp"

namespace trimlab {

/// A small free edit that stands for a drag: it moves a trim control point and a surface control point of one face.
class Wobble {
 public:
  /// Unless a face is given, it takes the one with the most trim curves.
  explicit Wobble(const Scene& scene, const std::optional<int>& face = {});

  /// As `progress` runs from 0 to 1, the points go out and back.
  void apply(Scene& scene, double progress) const;

 private:
  int id_ = 0;
  Face original_;
};

/// A drag that keeps a solid a solid. It is of the solid's face with the most trim curves: the first of its holes that
/// can move does, or else the face, or else a control point.
class AttachedWobble {
 public:
  /// Null if there is no solid, or all of those are refused.
  static std::unique_ptr<AttachedWobble> find(const Scene& scene);

  /// As `Wobble::apply`. The scene is a copy of the one that this was found for, and the same each time.
  void apply(Scene& scene, double progress);

 private:
  /// For a share of the whole way.
  using Edit = std::function<ModelChange(double)>;

  AttachedWobble(const Scene& scene, int face) : solid_(scene, face) {}
  std::vector<Edit> editsOf(int face) const;

  Solid solid_;
  Edit edit_;
  std::optional<Scene::Revert> last_;
};

/// The path that `--motion` names.
class Motion {
 public:
  Motion(const Scene& scene, const Settings& settings);

  /// `progress` runs from 0 to 1.
  Camera cameraAt(double progress) const;
  /// The face that a zoom goes to, if there is a zoom.
  const std::optional<int>& aimedFace() const { return aim_.face; }

 private:
  std::string kind_;
  Camera start_;
  Aim aim_;
};

/// Moved towards `focus` until things there are `factor` times as large. The focus keeps its place in the picture.
Camera zoomedTowards(Camera camera, const glm::dvec3& focus, double factor);

}  // namespace trimlab
