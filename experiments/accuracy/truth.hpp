#pragma once

#include <mutex>

#include "core/raycast/ray_caster.hpp"
#include "experiments/accuracy/outline.hpp"

namespace trimlab {

/// What one view really shows, worked out once for all the pictures that are judged against it. The scene must outlive
/// it, unchanged. Many threads may ask at once.
class Truth {
 public:
  /// What explains a pixel on the border may lie beyond it, so this many pixels more are known on every side.
  static constexpr int margin = 16;

  Truth(const Scene& scene, const Camera& camera, const glm::ivec2& size, RayCaster& caster);
  Truth(const Scene& scene, const Camera& camera, const glm::ivec2& size, RayCaster&& caster = {})
      : Truth(scene, camera, size, caster) {}

  /// As it was given. The sight's has the section's caps too.
  const Scene& scene() const { return scene_; }
  const Camera& camera() const { return camera_; }
  /// Without the margin.
  const glm::ivec2& size() const { return size_; }
  /// With the margin.
  const Sight& sight() const { return sight_; }
  /// What the ray through a pixel's centre hits first. The pixel may be in the margin.
  const RayHit& at(const glm::ivec2& pixel) const {
    return hits_[static_cast<std::size_t>(pixel.y + margin) * (size_.x + 2 * margin) + pixel.x + margin];
  }

  /// The boundary of a placement.
  const Outline& boundaryOf(int placement) const { return outlinesOf(placement).boundary; }
  /// The centres of the pixels that show it and have a neighbour that does not. They stand in for its silhouettes.
  const Outline& rimOf(int placement) const { return outlinesOf(placement).rim; }

  struct Opening {
    /// The greater of its distance on the screen, and how far the answer still lies behind what is seen there.
    double pixels = Answer::unknown;
    glm::dvec2 place{0};
  };
  /// The nearest pixel's centre at which nothing lies in front of the answer.
  Opening nearestOpening(const Answer& answer) const;

 private:
  struct Outlines {
    std::once_flag made;
    std::vector<glm::ivec2> rimPixels;
    Outline boundary;
    Outline rim;
  };
  /// The greatest depth in each square of 2, 4, 8 and more pixels a side.
  struct DepthLevel {
    glm::ivec2 size;
    std::vector<double> farthest;
  };

  const Outlines& outlinesOf(int placement) const;
  void findRims();
  void buildDepthLevels();
  double farthestIn(int level, const glm::ivec2& square) const;
  glm::ivec2 sizeOfLevel(int level) const { return level == 0 ? sight_.view().size : levels_[level - 1].size; }
  void searchOpening(int level, const glm::ivec2& square, const Answer& answer, Opening& nearest) const;

  const Scene& scene_;
  /// Null if there is no section to cap.
  std::unique_ptr<const Scene> capped_;
  Camera camera_;
  glm::ivec2 size_;
  Sight sight_;
  std::vector<RayHit> hits_;
  std::vector<DepthLevel> levels_;
  /// Each is made when first asked for.
  mutable std::vector<Outlines> outlines_;
};

}  // namespace trimlab
