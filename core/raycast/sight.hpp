// The true surfaces as one view has them, ready for rays through any place in the picture.
#pragma once

#include <memory>

#include "core/raycast/screen_patch.hpp"
#include "core/raycast/winding.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

struct Ray {
  /// In pixels from the middle of the picture, with y upwards. It is in the picture or at most a pixel beyond.
  glm::dvec2 place;
  /// The depth from which hits do not matter.
  double reach = 1e300;
};

struct RayHit {
  static constexpr int miss = -1;

  /// Along the view axis.
  double depth = 1e300;
  glm::dvec2 uv{0};
  /// In eye space, facing the eye.
  glm::vec3 normal{0};
  int placement = miss;
};

/// What rays need of a face, whatever the view.
struct CastableFace {
  std::vector<Surface> patches;
  WindingTest trim;
};

/// A `RayCaster` makes it. The scene must outlive it, unchanged. Each function works on the calling thread, and many
/// threads may call at once.
class Sight {
 public:
  /// Is given the index of a ray, and a hit with no normal yet. It may shorten that ray's reach.
  using Visit = std::function<void(int ray, const RayHit& hit)>;

  Sight(const Scene& scene, const View& view, std::vector<std::shared_ptr<const CastableFace>> faces);

  const Scene& scene() const { return scene_; }
  const View& view() const { return *view_; }
  /// Takes a placement's surface into eye space.
  const Pose& poseOf(int placement) const { return poses_[scene_.placements()[placement].instance]; }
  const WindingTest& trimOf(int placement) const { return faces_[scene_.placements()[placement].face]->trim; }
  /// The placements that may be in view, in their order.
  std::vector<int> placementsInView() const;

  /// Visits each hit within its ray's reach, in no order. Rays that lie close together share most of the work.
  void trace(std::span<const Ray> rays, const Visit& visit) const;
  /// Hits whose depths differ by less than this are tied, and come in the order of `precedenceOf`.
  double tieDepthAt(double depth) const { return 0.002 / view_->magnification(depth); }
  /// The first hit of each ray.
  std::vector<RayHit> nearestOf(std::vector<Ray> rays) const;
  /// All hits of each ray, from front to back.
  std::vector<std::vector<RayHit>> layersOf(std::span<const Ray> rays) const;

  /// The point in eye space at a depth behind a place.
  glm::dvec3 pointAt(const glm::dvec2& place, double depth) const {
    return {place / view_->magnification(depth), -depth};
  }
  /// Whether the section removes a point in eye space. Rounding does not decide for one that lies in its plane.
  bool isCutAway(const glm::dvec3& inEye) const {
    return glm::dot(view_->section(), glm::dvec4(inEye, 1)) < -1e-12 * glm::length(inEye);
  }
  /// The unit normal of a placement's surface in eye space, facing the eye.
  glm::dvec3 normalAt(int placement, const glm::dvec2& uv) const;

 private:
  /// A part of one Bézier patch of a placement.
  struct Piece {
    ScreenPatch patch;
    Box2 pixels;
    double leastDepth;
    int placement;
    /// For a piece that is only a part of its patch.
    std::optional<WindingTest> localTrim;
  };

  bool isBefore(const RayHit& hit, const RayHit& other) const;
  void addPiecesOf(int placement, std::vector<Piece>& pieces) const;
  void listPiecesInBlocks();
  glm::ivec2 blockAt(const glm::dvec2& place) const;
  void traceBlock(int block, std::span<const ScreenPatch::Spot> spots, std::span<const Ray> rays,
                  const Visit& visit) const;

  const Scene& scene_;
  /// The pieces point at it.
  std::unique_ptr<const View> view_;
  std::vector<std::shared_ptr<const CastableFace>> faces_;
  std::vector<Pose> poses_;
  /// The nearest first.
  std::vector<Piece> pieces_;
  /// The picture is divided into square blocks, and each lists the pieces that may cover it.
  glm::ivec2 blockCounts_;
  std::vector<std::vector<int>> blocks_;
};

/// Calls `work(first, last)` with the corner pixels of each square that a picture of that size is divided into, on all
/// cores. The rays of such a square are a good batch for `Sight`.
void forEachBlockOf(const glm::ivec2& size, const std::function<void(glm::ivec2 first, glm::ivec2 last)>& work);

/// The place of a pixel's centre.
inline glm::dvec2 centreOf(const glm::ivec2& pixel, const glm::ivec2& size) {
  return glm::dvec2(pixel) + 0.5 - glm::dvec2(size) / 2.0;
}

}  // namespace trimlab
