#include "cuda/crowding.hpp"

namespace trimlab {

bool Crowding::update(const Scene& scene, const View& view) {
  constexpr int fewestLoops = 48;
  constexpr double pixelsForALoop = 40;
  if (std::exchange(revision_, scene.revision()) != scene.revision()) {
    sieves_.clear();
    for (int placement = 0; placement < sizeOf(scene.placements()); ++placement) {
      const int face = scene.placements()[placement].face;
      const int loops = sizeOf(scene.compiled(face).loops.loopEnds);
      if (loops < fewestLoops || !scene.isShown(scene.placements()[placement])) continue;
      const Box2 domain = scene.compiled(face).grid.domain();
      const SurfacePoint middle = scene.model().faces[face].surface.view().evaluate(domain.centre());
      const glm::dvec3 area = glm::cross(middle.alongU, middle.alongV) * domain.size().x * domain.size().y;
      sieves_.push_back({placement, loops, area / (glm::length(area) + 1e-300), glm::length(area)});
    }
  }
  bool any = false;
  for (const Sieve& sieve : sieves_) {
    const auto [face, instance] = scene.placements()[sieve.placement];
    const Pose pose = Pose::of(scene.model().instances[instance].modelFromPart).seenIn(view);
    const Box3& bounds = scene.compiled(face).bounds;
    const Sighting sighting = sightBox(view, pose, bounds);
    const glm::dvec3 centre = pose(bounds.centre());
    const double facing =
        std::abs(glm::dot(pose.linear * sieve.normal / pose.scale, glm::normalize(view.towardsEye(centre))));
    const double scale = pose.scale * view.magnification(2 * -centre.z - sighting.leastDepth);
    if (!sighting.visible || !(sieve.area * scale * scale * std::max(facing, 0.05) < pixelsForALoop * sieve.loops))
      continue;
    if (!std::exchange(any, true)) loops_.assign(scene.placements().size(), 0);
    loops_[sieve.placement] = sieve.loops;
  }
  return any;
}

}  // namespace trimlab
