#pragma once

#include "experiments/aim.hpp"
#include "render/settings.hpp"

namespace trimlab {

/// A small edit that stands for a drag: it moves a trim control point and a surface control point of one face.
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
