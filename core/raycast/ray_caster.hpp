// The exact reference: one ray through each pixel's centre against the true surfaces, in double precision.
#pragma once

#include "core/raycast/winding.hpp"
#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

struct RayHit {
  static constexpr int miss = -1;

  int placement = miss;
  /// Along the view axis.
  double depth = 1e300;
  glm::dvec2 uv{0};
  /// In eye space, facing the eye.
  glm::vec3 normal{0};
};

struct RayLayer {
  glm::ivec2 pixel;
  RayHit hit;
};

class RayCaster {
 public:
  /// The nearest hit for each pixel, with rows from the bottom up. Uses all cores.
  std::vector<RayHit> cast(const Scene& scene, const View& view);
  /// Every hit of every ray, in no order.
  std::vector<RayLayer> castThrough(const Scene& scene, const View& view);

 private:
  struct PreparedFace {
    std::vector<Surface> patches;
    WindingTest trim;
  };
  struct Candidate;

  void prepare(const Scene& scene);
  std::vector<Candidate> findCandidates(const Scene& scene, const View& view) const;
  using BlockWork = std::function<void(const std::vector<Candidate>& candidates, const Box2& block)>;
  void forEachBlock(const Scene& scene, const View& view, const BlockWork& work);
  template <class Limit, class Record>
  void castBlock(const Scene& scene, const View& view, const std::vector<Candidate>& candidates, const Box2& block,
                 const Limit& limitAt, const Record& record) const;

  FaceTracker tracker_;
  std::vector<PreparedFace> faces_;
};

}  // namespace trimlab
