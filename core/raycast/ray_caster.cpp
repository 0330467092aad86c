#include "core/raycast/ray_caster.hpp"

#include <mutex>

#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

CastableFace castableFace(const Scene& scene, int id) {
  // A face that the scene refused may not even be well formed.
  if (scene.compiled(id).grid.patches.empty()) return {};
  const Face& face = scene.model().faces[id];
  CastableFace castable{.trim = WindingTest(face)};
  const Box2 domain = face.surface.domain();
  castable.patches =
      face.surface.cut(face.loops.empty() ? domain : domain.intersection(castable.trim.bounds())).bezierPatches();
  return castable;
}

/// Row by row.
std::vector<Ray> raysThrough(const glm::ivec2& first, const glm::ivec2& last, const glm::ivec2& size) {
  std::vector<Ray> rays;
  for (int y = first.y; y <= last.y; ++y) {
    for (int x = first.x; x <= last.x; ++x) rays.push_back({centreOf({x, y}, size)});
  }
  return rays;
}

}  // namespace

Sight RayCaster::look(const Scene& scene, const View& view) {
  faces_.resize(scene.model().faces.size());
  const std::vector<int> changed = tracker_.takeChanged(scene);
  forEachInParallel(sizeOf(changed), [&](int i) {
    faces_[changed[i]] = std::make_shared<const CastableFace>(castableFace(scene, changed[i]));
  });
  return {scene, view, faces_};
}

std::vector<RayHit> RayCaster::cast(const Scene& scene, const View& view) { return castPixels(look(scene, view)); }

std::vector<RayLayer> RayCaster::castThrough(const Scene& scene, const View& view) {
  const Sight sight = look(scene, view);
  std::vector<RayLayer> layers;
  std::mutex adding;
  forEachBlockOf(view.size, [&](glm::ivec2 first, glm::ivec2 last) {
    const std::vector<std::vector<RayHit>> found = sight.layersOf(raysThrough(first, last, view.size));
    const int width = last.x - first.x + 1;
    const std::scoped_lock lock(adding);
    for (int ray = 0; ray < sizeOf(found); ++ray) {
      double least = -RayHit().depth;
      for (RayHit hit : found[ray]) {
        hit.depth = std::max(hit.depth, least);
        least = hit.depth + 2 * sight.tieDepthAt(hit.depth);
        layers.push_back({first + glm::ivec2(ray % width, ray / width), hit});
      }
    }
  });
  return layers;
}

std::vector<RayHit> castPixels(const Sight& sight) {
  const glm::ivec2 size = sight.view().size;
  std::vector<RayHit> hits(static_cast<std::size_t>(size.x) * size.y);
  forEachBlockOf(size, [&](glm::ivec2 first, glm::ivec2 last) {
    const std::vector<RayHit> found = sight.nearestOf(raysThrough(first, last, size));
    const int width = last.x - first.x + 1;
    for (int y = first.y; y <= last.y; ++y)
      std::copy_n(&found[(y - first.y) * width], width, &hits[static_cast<std::size_t>(y) * size.x + first.x]);
  });
  return hits;
}

}  // namespace trimlab
