#include "experiments/accuracy/truth.hpp"

#include <algorithm>

#include "core/section/caps.hpp"

namespace trimlab {
namespace {

std::unique_ptr<const Scene> cappedCopyOf(const Scene& scene, const Camera& camera, const glm::ivec2& size) {
  if (!camera.section || !camera.caps) return nullptr;
  const double tolerance = capToleranceFor(View(camera, size, scene.bounds()), scene.bounds());
  auto capped = std::make_unique<Scene>(scene);
  capped->setCaps(CapMaker().make(scene, *camera.section, tolerance));
  return capped;
}

}  // namespace

Truth::Truth(const Scene& scene, const Camera& camera, const glm::ivec2& size, RayCaster& caster)
    : scene_(scene),
      capped_(cappedCopyOf(scene, camera, size)),
      camera_(camera),
      size_(size),
      sight_(caster.look(capped_ ? *capped_ : scene, View(camera, size, scene.bounds()).widened(margin))),
      hits_(castPixels(sight_)),
      outlines_(sight_.scene().placements().size()) {
  findRims();
  buildDepthLevels();
}

void Truth::findRims() {
  for (int y = 1 - margin; y < size_.y + margin - 1; ++y) {
    for (int x = 1 - margin; x < size_.x + margin - 1; ++x) {
      const int placement = at({x, y}).placement;
      if (placement == RayHit::miss) continue;
      const std::array<glm::ivec2, 4> beside{{{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}}};
      if (std::ranges::any_of(beside, [&](const glm::ivec2& other) { return at(other).placement != placement; }))
        outlines_[placement].rimPixels.emplace_back(x, y);
    }
  }
}

const Truth::Outlines& Truth::outlinesOf(int placement) const {
  constexpr double flatnessPixels = 0.002;
  Outlines& outlines = outlines_[placement];
  std::call_once(outlines.made, [&] {
    const Scene& scene = sight_.scene();
    if (!scene.isShown(scene.placements()[placement])) return;
    outlines.boundary = Outline(traceOutline(sight_, placement, flatnessPixels));
    std::vector<OutlineSegment> points;
    for (const glm::ivec2& pixel : outlines.rimPixels) {
      const glm::dvec2 place = centreOf(pixel, size_);
      const OutlinePoint point{place, sight_.pointAt(place, at(pixel).depth), at(pixel).normal};
      points.push_back({point, point, false});
    }
    outlines.rim = Outline(std::move(points));
  });
  return outlines;
}

double Truth::farthestIn(int level, const glm::ivec2& square) const {
  const std::size_t index = static_cast<std::size_t>(square.y) * sizeOfLevel(level).x + square.x;
  return level == 0 ? hits_[index].depth : levels_[level - 1].farthest[index];
}

void Truth::buildDepthLevels() {
  for (int below = 0; sizeOfLevel(below) != glm::ivec2(1); ++below) {
    const glm::ivec2 fine = sizeOfLevel(below);
    DepthLevel level{(fine + 1) / 2, {}};
    level.farthest.assign(static_cast<std::size_t>(level.size.x) * level.size.y, -RayHit().depth);
    for (int y = 0; y < fine.y; ++y) {
      for (int x = 0; x < fine.x; ++x) {
        double& farthest = level.farthest[static_cast<std::size_t>(y / 2) * level.size.x + x / 2];
        farthest = std::max(farthest, farthestIn(below, {x, y}));
      }
    }
    levels_.push_back(std::move(level));
  }
}

Truth::Opening Truth::nearestOpening(const Answer& answer) const {
  Opening nearest;
  searchOpening(sizeOf(levels_), {0, 0}, answer, nearest);
  return nearest;
}

/// Branch and bound: the quarters of a square are searched in the order of the least that each could give.
void Truth::searchOpening(int level, const glm::ivec2& square, const Answer& answer, Opening& nearest) const {
  const int below = level - 1;
  const auto quarterAt = [&](int index) { return 2 * square + glm::ivec2(index % 2, index / 2); };
  const auto centresOf = [&](const glm::ivec2& quarter) {
    const glm::ivec2 size = sight_.view().size;
    return Box2{centreOf(quarter << below, size), centreOf(((quarter + 1) << below) - 1, size)};
  };
  std::array<std::pair<double, int>, 4> bounds;
  for (int index = 0; index < 4; ++index) {
    const glm::ivec2 quarter = quarterAt(index);
    bounds[index] = {Answer::unknown, index};
    if (glm::all(glm::lessThan(quarter, sizeOfLevel(below))))
      bounds[index].first =
          std::max(distanceToBox(answer.place, centresOf(quarter)), answer.behind(farthestIn(below, quarter)));
  }
  std::ranges::sort(bounds);
  for (const auto& [least, index] : bounds) {
    if (least >= nearest.pixels) return;
    if (below == 0) {
      nearest = {least, centresOf(quarterAt(index)).min};
    } else {
      searchOpening(below, quarterAt(index), answer, nearest);
    }
  }
}

}  // namespace trimlab
