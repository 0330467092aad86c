#include "core/raycast/sight.hpp"

#include <algorithm>
#include <utility>

#include "core/section/ties.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

constexpr int blockSide = 32;

}  // namespace

Sight::Sight(const Scene& scene, const View& view, std::vector<std::shared_ptr<const CastableFace>> faces)
    : scene_(scene),
      view_(std::make_unique<View>(view)),
      faces_(std::move(faces)),
      blockCounts_((view.size + blockSide - 1) / blockSide) {
  for (const Instance& instance : scene.model().instances)
    poses_.push_back(Pose::of(instance.modelFromPart).seenIn(view));
  constexpr int placementsInABatch = 16;
  const int count = sizeOf(scene.placements());
  std::vector<std::vector<Piece>> batches((count + placementsInABatch - 1) / placementsInABatch);
  forEachInParallel(sizeOf(batches), [&](int batch) {
    for (int placement = batch * placementsInABatch; placement < std::min((batch + 1) * placementsInABatch, count);
         ++placement)
      addPiecesOf(placement, batches[batch]);
  });
  for (std::vector<Piece>& batch : batches) std::ranges::move(std::exchange(batch, {}), std::back_inserter(pieces_));
  std::ranges::stable_sort(pieces_, {}, &Piece::leastDepth);
  listPiecesInBlocks();
}

void Sight::addPiecesOf(int placement, std::vector<Piece>& pieces) const {
  if (!scene_.isShown(scene_.placements()[placement])) return;
  const CastableFace& face = *faces_[scene_.placements()[placement].face];
  for (const Surface& bezier : face.patches) {
    if (!sightBox(*view_, poseOf(placement), bezier.controlBounds()).visible) continue;
    for (ScreenPatch& part : ScreenPatch(bezier, poseOf(placement), *view_).partsInView()) {
      std::optional<WindingTest> localTrim;
      if (part.domain().size() != bezier.domain().size()) localTrim = face.trim.within(part.domain());
      const Box2 pixels = part.pixelBounds().grown(glm::dvec2(1e-6));
      const double leastDepth = part.leastDepth();
      pieces.push_back({std::move(part), pixels, leastDepth, placement, std::move(localTrim)});
    }
  }
}

glm::ivec2 Sight::blockAt(const glm::dvec2& place) const {
  const glm::dvec2 inBlocks = (place + glm::dvec2(view_->size) / 2.0) / static_cast<double>(blockSide);
  return glm::clamp(inBlocks, glm::dvec2(0), glm::dvec2(blockCounts_ - 1));
}

void Sight::listPiecesInBlocks() {
  blocks_.resize(static_cast<std::size_t>(blockCounts_.x) * blockCounts_.y);
  for (int piece = 0; piece < sizeOf(pieces_); ++piece) {
    const glm::ivec2 first = blockAt(pieces_[piece].pixels.min), last = blockAt(pieces_[piece].pixels.max);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) blocks_[y * blockCounts_.x + x].push_back(piece);
    }
  }
}

std::vector<int> Sight::placementsInView() const {
  std::vector<int> placements(pieces_.size());
  std::ranges::transform(pieces_, placements.begin(), &Piece::placement);
  std::ranges::sort(placements);
  placements.erase(std::unique(placements.begin(), placements.end()), placements.end());
  return placements;
}

/// The spots are in order of height.
void Sight::traceBlock(int block, std::span<const ScreenPatch::Spot> spots, std::span<const Ray> rays,
                       const Visit& visit) const {
  const auto heightOf = [](const ScreenPatch::Spot& spot) { return spot.place.y; };
  std::vector<ScreenPatch::Spot> open;
  for (const int index : blocks_[block]) {
    const Piece& piece = pieces_[index];
    open.clear();
    for (auto spot = std::ranges::lower_bound(spots, piece.pixels.min.y, {}, heightOf);
         spot != spots.end() && spot->place.y <= piece.pixels.max.y; ++spot) {
      const bool isWithin = spot->place.x >= piece.pixels.min.x && spot->place.x <= piece.pixels.max.x;
      if (isWithin && rays[spot->ray].reach > piece.leastDepth) open.push_back(*spot);
    }
    if (open.empty()) continue;
    const WindingTest& trim = piece.localTrim ? *piece.localTrim : trimOf(piece.placement);
    piece.patch.intersect(open, [&](const ScreenPatch::Spot& spot, const glm::dvec2& uv, double depth) {
      if (depth <= view_->nearDepth || depth >= rays[spot.ray].reach) return;
      if (view_->isCut() && isCutAway(pointAt(spot.place, depth))) return;
      if (trim.isInside(uv)) visit(spot.ray, {.depth = depth, .uv = uv, .placement = piece.placement});
    });
  }
}

void Sight::trace(std::span<const Ray> rays, const Visit& visit) const {
  std::map<int, std::vector<ScreenPatch::Spot>> inBlocks;
  auto current = inBlocks.end();
  for (int ray = 0; ray < sizeOf(rays); ++ray) {
    const glm::ivec2 at = blockAt(rays[ray].place);
    const int block = at.y * blockCounts_.x + at.x;
    if (blocks_[block].empty()) continue;
    if (current == inBlocks.end() || current->first != block) current = inBlocks.try_emplace(block).first;
    current->second.push_back({rays[ray].place, ray});
  }
  const auto isLower = [](const ScreenPatch::Spot& a, const ScreenPatch::Spot& b) { return a.place.y < b.place.y; };
  for (auto& [block, spots] : inBlocks) {
    if (!std::ranges::is_sorted(spots, isLower)) std::ranges::sort(spots, isLower);
    traceBlock(block, spots, rays, visit);
  }
}

std::vector<RayHit> Sight::nearestOf(std::vector<Ray> rays) const {
  std::vector<RayHit> hits(rays.size());
  trace(rays, [&](int ray, const RayHit& hit) {
    if (hits[ray].placement != RayHit::miss && !isBefore(hit, hits[ray])) return;
    hits[ray] = hit;
    rays[ray].reach = hit.depth + tieDepthAt(hit.depth);
  });
  for (RayHit& hit : hits) {
    if (hit.placement != RayHit::miss) hit.normal = normalAt(hit.placement, hit.uv);
  }
  return hits;
}

std::vector<std::vector<RayHit>> Sight::layersOf(std::span<const Ray> rays) const {
  std::vector<std::vector<RayHit>> layers(rays.size());
  trace(rays, [&](int ray, const RayHit& hit) {
    // A ray through the border between two pieces of a face hits both.
    const auto isTheSame = [&](const RayHit& other) {
      return other.placement == hit.placement &&
             std::abs(other.depth - hit.depth) * view_->magnification(hit.depth) < 0.01;
    };
    if (std::ranges::none_of(layers[ray], isTheSame))
      layers[ray].emplace_back(hit).normal = normalAt(hit.placement, hit.uv);
  });
  for (std::vector<RayHit>& hits : layers) {
    std::ranges::stable_sort(hits, {}, &RayHit::depth);
    for (int next = 1; next < sizeOf(hits); ++next) {
      for (int i = next; i > 0 && isBefore(hits[i], hits[i - 1]); --i) std::swap(hits[i], hits[i - 1]);
    }
  }
  return layers;
}

bool Sight::isBefore(const RayHit& hit, const RayHit& other) const {
  if (hit.placement == other.placement || std::abs(hit.depth - other.depth) > tieDepthAt(hit.depth))
    return hit.depth < other.depth;
  const bool isFromCut = view_->isSeenFromCut();
  return precedenceOf(hit.placement, scene_, isFromCut) < precedenceOf(other.placement, scene_, isFromCut);
}

glm::dvec3 Sight::normalAt(int placement, const glm::dvec2& uv) const {
  const SurfaceView surface = scene_.model().faces[scene_.placements()[placement].face].surface.view();
  const Pose& pose = poseOf(placement);
  const SurfacePoint point = surface.evaluate(uv);
  const glm::dvec3 normal = surface.normal(uv, point) * glm::inverse(pose.linear);
  const double facing = glm::dot(normal, view_->towardsEye(pose(point.position)));
  return normal / std::copysign(glm::length(normal) + 1e-300, facing);
}

void forEachBlockOf(const glm::ivec2& size, const std::function<void(glm::ivec2, glm::ivec2)>& work) {
  const glm::ivec2 counts = (size + blockSide - 1) / blockSide;
  forEachInParallel(counts.x * counts.y, [&](int index) {
    const glm::ivec2 first = glm::ivec2(index % counts.x, index / counts.x) * blockSide;
    work(first, glm::min(first + blockSide, size) - 1);
  });
}

}  // namespace trimlab
