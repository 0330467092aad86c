#include "core/raycast/ray_caster.hpp"

#include "core/parallel.hpp"
#include "core/raycast/screen_patch.hpp"

namespace trimlab {

/// A patch of a placement that may be in view.
struct RayCaster::Candidate {
  ScreenPatch patch;
  Box2 pixels;
  double leastDepth;
  int placement;
  glm::dmat3 linear;
  glm::dvec3 offset;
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
    const glm::dmat4& transform = scene.model().instances[instance].modelFromPart;
    const glm::dmat3 linear = view.rotation * glm::dmat3(transform);
    const glm::dvec3 offset = view.toEye(glm::dvec3(transform[3]));
    for (const Surface& bezier : faces_[face].patches) {
      const Sighting sighting = sightBox(view, linear, offset, bezier.controlBounds());
      if (!sighting.visible) continue;
      const ScreenPatch patch(bezier, linear, offset, view);
      candidates.push_back({patch, patch.pixelBounds(), sighting.leastDepth, placement, linear, offset});
    }
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.leastDepth < b.leastDepth; });
  return candidates;
}

/// `block` holds the centres of its pixels, counted from the middle of the picture.
void RayCaster::castBlock(const Scene& scene, const View& view, const std::vector<Candidate>& candidates,
                          const Box2& block, std::vector<RayHit>& hits) const {
  const glm::dvec2 middle = glm::dvec2(view.size) / 2.0;
  const auto hitAt = [&](const glm::dvec2& pixel) -> RayHit& {
    const glm::ivec2 index(pixel + middle);
    return hits[static_cast<std::size_t>(index.y) * view.size.x + index.x];
  };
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
        if (hitAt(pixel).depth > candidate.leastDepth) pixels.push_back(pixel);
      }
    }
    if (pixels.empty()) continue;
    const int face = scene.placements()[candidate.placement].face;
    const SurfaceView surface = scene.model().faces[face].surface.view();
    candidate.patch.intersect(pixels, [&](const glm::dvec2& pixel, const glm::dvec2& uv) {
      const SurfacePoint point = surface.evaluate(uv);
      const glm::dvec3 inEye = candidate.linear * point.position + candidate.offset;
      if (glm::dot(view.section(), glm::dvec4(inEye, 1)) < 0) return;
      if (-inEye.z <= view.nearDepth || -inEye.z >= hitAt(pixel).depth || !faces_[face].trim.isInside(uv)) return;
      const glm::dvec3 normal = surface.normal(uv, point) * glm::inverse(candidate.linear);
      const double facing = view.orthographic ? normal.z : -glm::dot(normal, inEye);
      hitAt(pixel) = {candidate.placement, -inEye.z, uv, normal / std::copysign(glm::length(normal) + 1e-300, facing)};
    });
  }
}

std::vector<RayHit> RayCaster::cast(const Scene& scene, const View& view) {
  constexpr int blockSide = 64;
  prepare(scene);
  const std::vector<Candidate> candidates = findCandidates(scene, view);
  std::vector<RayHit> hits(static_cast<std::size_t>(view.size.x) * view.size.y);
  const glm::ivec2 blocks = (view.size + blockSide - 1) / blockSide;
  const glm::dvec2 firstCentre = 0.5 - glm::dvec2(view.size) / 2.0;
  forEachInParallel(blocks.x * blocks.y, [&](int index) {
    const glm::ivec2 first = glm::ivec2(index % blocks.x, index / blocks.x) * blockSide;
    const glm::ivec2 last = glm::min(first + blockSide, view.size) - 1;
    castBlock(scene, view, candidates, {firstCentre + glm::dvec2(first), firstCentre + glm::dvec2(last)}, hits);
  });
  return hits;
}

}  // namespace trimlab
