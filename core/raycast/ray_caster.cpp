#include "core/raycast/ray_caster.hpp"

#include <mutex>
#include "core/raycast/screen_patch.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {

/// A patch of a placement that may be in view.
struct RayCaster::Candidate {
  ScreenPatch patch;
  Box2 pixels;
  double leastDepth;
  int placement;
  Pose pose;
};

void RayCaster::prepare(const Scene& scene) {
  faces_.resize(scene.model().faces.size());
  const std::vector<int> changed = tracker_.takeChanged(scene);
  forEachInParallel(sizeOf(changed), [&](int i) {
    PreparedFace& prepared = faces_[changed[i]] = {};
    // A face that the scene refused may not even be well formed.
    if (scene.compiled(changed[i]).grid.patches.empty()) return;
    const Face& face = scene.model().faces[changed[i]];
    prepared.trim = WindingTest(face);
    const Box2 domain = face.surface.domain();
    prepared.patches =
        face.surface.cut(face.loops.empty() ? domain : domain.intersection(prepared.trim.bounds())).bezierPatches();
  });
}

std::vector<RayCaster::Candidate> RayCaster::findCandidates(const Scene& scene, const View& view) const {
  std::vector<Candidate> candidates;
  for (int placement = 0; placement < sizeOf(scene.placements()); ++placement) {
    const auto [face, instance] = scene.placements()[placement];
    if (!scene.isShown({face, instance})) continue;
    const Pose pose = Pose::of(scene.model().instances[instance].modelFromPart).seenIn(view);
    for (const Surface& bezier : faces_[face].patches) {
      const Sighting sighting = sightBox(view, pose, bezier.controlBounds());
      if (!sighting.visible) continue;
      const ScreenPatch patch(bezier, pose.linear, pose.offset, view);
      candidates.push_back({patch, patch.pixelBounds(), sighting.leastDepth, placement, pose});
    }
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.leastDepth < b.leastDepth; });
  return candidates;
}

/// `block` holds the centres of its pixels, counted from the middle of the picture. `limitAt(pixel)` is the depth from
/// which hits no longer matter, and `record(pixel, hit)` is given each one before that.
template <class Limit, class Record>
void RayCaster::castBlock(const Scene& scene, const View& view, const std::vector<Candidate>& candidates,
                          const Box2& block, const Limit& limitAt, const Record& record) const {
  const auto indexOf = [&](const glm::dvec2& centre) { return glm::ivec2(centre + glm::dvec2(view.size) / 2.0); };
  std::vector<glm::dvec2> pixels;
  for (const Candidate& candidate : candidates) {
    const Box2 area = candidate.pixels.grown(glm::dvec2(1e-6)).intersection(block);
    if (area.empty()) continue;
    pixels.clear();
    const glm::ivec2 first(glm::ceil(area.min - block.min));
    const glm::ivec2 last(glm::floor(area.max - block.min));
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        const glm::dvec2 pixel = block.min + glm::dvec2(x, y);
        if (limitAt(indexOf(pixel)) > candidate.leastDepth) pixels.push_back(pixel);
      }
    }
    if (pixels.empty()) continue;
    const int face = scene.placements()[candidate.placement].face;
    const SurfaceView surface = scene.model().faces[face].surface.view();
    candidate.patch.intersect(pixels, [&](const glm::dvec2& pixel, const glm::dvec2& uv) {
      const SurfacePoint point = surface.evaluate(uv);
      const glm::dvec3 inEye = candidate.pose(point.position);
      if (glm::dot(view.section(), glm::dvec4(inEye, 1)) < 0) return;
      if (-inEye.z <= view.nearDepth || -inEye.z >= limitAt(indexOf(pixel)) || !faces_[face].trim.isInside(uv)) return;
      const glm::dvec3 normal = surface.normal(uv, point) * glm::inverse(candidate.pose.linear);
      const double facing = glm::dot(normal, view.towardsEye(inEye));
      record(indexOf(pixel),
             RayHit{candidate.placement, -inEye.z, uv, normal / std::copysign(glm::length(normal) + 1e-300, facing)});
    });
  }
}

void RayCaster::forEachBlock(const Scene& scene, const View& view, const BlockWork& work) {
  constexpr int blockSide = 64;
  prepare(scene);
  const std::vector<Candidate> candidates = findCandidates(scene, view);
  const glm::ivec2 blocks = (view.size + blockSide - 1) / blockSide;
  const glm::dvec2 firstCentre = 0.5 - glm::dvec2(view.size) / 2.0;
  forEachInParallel(blocks.x * blocks.y, [&](int index) {
    const glm::ivec2 first = glm::ivec2(index % blocks.x, index / blocks.x) * blockSide;
    const glm::ivec2 last = glm::min(first + blockSide, view.size) - 1;
    work(candidates, {firstCentre + glm::dvec2(first), firstCentre + glm::dvec2(last)});
  });
}

std::vector<RayHit> RayCaster::cast(const Scene& scene, const View& view) {
  std::vector<RayHit> hits(static_cast<std::size_t>(view.size.x) * view.size.y);
  const auto hitAt = [&](const glm::ivec2& pixel) -> RayHit& {
    return hits[static_cast<std::size_t>(pixel.y) * view.size.x + pixel.x];
  };
  forEachBlock(scene, view, [&](const std::vector<Candidate>& candidates, const Box2& block) {
    castBlock(
        scene, view, candidates, block, [&](const glm::ivec2& pixel) { return hitAt(pixel).depth; },
        [&](const glm::ivec2& pixel, const RayHit& hit) { hitAt(pixel) = hit; });
  });
  return hits;
}

std::vector<RayLayer> RayCaster::castThrough(const Scene& scene, const View& view) {
  std::vector<RayLayer> layers;
  std::mutex adding;
  forEachBlock(scene, view, [&](const std::vector<Candidate>& candidates, const Box2& block) {
    std::vector<RayLayer> found;
    castBlock(
        scene, view, candidates, block, [](const glm::ivec2&) { return 1e300; },
        [&](const glm::ivec2& pixel, const RayHit& hit) { found.push_back({pixel, hit}); });
    const auto keyOf = [](const RayLayer& layer) {
      return std::tuple(layer.pixel.y, layer.pixel.x, layer.hit.placement);
    };
    std::sort(found.begin(), found.end(), [&](const RayLayer& a, const RayLayer& b) {
      return std::pair(keyOf(a), a.hit.depth) < std::pair(keyOf(b), b.hit.depth);
    });
    // A ray through the border between two pieces of a face hits both.
    const auto last = std::unique(found.begin(), found.end(), [&](const RayLayer& a, const RayLayer& b) {
      return keyOf(a) == keyOf(b) && (b.hit.depth - a.hit.depth) * view.magnification(a.hit.depth) < 0.01;
    });
    const std::scoped_lock lock(adding);
    layers.insert(layers.end(), found.begin(), last);
  });
  return layers;
}

}  // namespace trimlab
