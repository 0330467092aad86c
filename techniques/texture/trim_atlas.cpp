#include "techniques/texture/trim_atlas.hpp"

#include <bit>

#include "core/support/parallel.hpp"
#include "techniques/shared/cubics.hpp"
#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::texture {
namespace {

/// x and y of each corner, in texels of the atlas.
using FanTriangle = std::array<float, 6>;

std::vector<FanTriangle> polygonFansOf(const CompiledFace& face, const TextureKey& key, const AtlasSlot& slot,
                                       double errorTexels) {
  std::vector<FanTriangle> triangles;
  for (std::vector<glm::vec2>& polygon : rasterPolygons(face.loops, key.box(), slot.size, errorTexels)) {
    for (glm::vec2& point : polygon) point += glm::vec2(slot.corner);
    for (int i = 2; i < sizeOf(polygon); ++i)
      triangles.push_back({polygon[0].x, polygon[0].y, polygon[i - 1].x, polygon[i - 1].y, polygon[i].x, polygon[i].y});
  }
  return triangles;
}

/// Toggling these turns the one picture into the other, bit for bit.
std::vector<FanTriangle> differenceOf(std::vector<FanTriangle> before, std::vector<FanTriangle> after) {
  std::ranges::sort(before);
  std::ranges::sort(after);
  std::vector<FanTriangle> difference;
  std::ranges::set_symmetric_difference(before, after, std::back_inserter(difference));
  return difference;
}

CurveFans cubicFansOf(const Scene& scene, const TextureKey& key, const AtlasSlot& slot, double errorTexels) {
  const MonotoneLoops& exact = scene.compiled(key.face).loops;
  if (std::ranges::all_of(exact.pieces, [](const TrimPiece& piece) { return piece.degree <= 3; }))
    return curveFansOf(exact, key.box(), slot, errorTexels);
  const glm::dvec2 texel = key.box().size() / glm::dvec2(slot.size);
  Face face = scene.model().faces[key.face];
  face.loops = cubicLoops(face.loops, errorTexels / 4 * std::min(texel.x, texel.y));
  return curveFansOf(makeMonotoneLoops(face), key.box(), slot, errorTexels);
}

}  // namespace

bool TrimAtlas::place() {
  std::vector<Entry*> fresh;
  for (Entry& entry : textures_) {
    if (!entry.second.drawn) fresh.push_back(&entry);
  }
  std::stable_sort(fresh.begin(), fresh.end(),
                   [](const Entry* a, const Entry* b) { return a->first.size[1] > b->first.size[1]; });
  for (Entry* entry : fresh) {
    const std::optional<AtlasSlot> slot = packer_.take({entry->first.size[0], entry->first.size[1]});
    if (!slot) return false;
    entry->second.slot = *slot;
  }
  return true;
}

void TrimAtlas::require(const Scene& scene, const std::vector<TextureKey>& keys) {
  for (auto& [key, texture] : textures_) texture.needed = false;
  for (const TextureKey& key : keys) textures_[key].needed = true;
  std::erase_if(textures_, [&](const Entry& entry) {
    if (!entry.second.needed && entry.second.drawn) packer_.release(entry.second.slot);
    return !entry.second.needed;
  });

  // Once it is full it is packed afresh, with room for as much again.
  for (int attempt = 0; !place(); ++attempt) {
    for (auto& [key, texture] : textures_) texture.drawn.reset();
    const auto roomy = std::bit_ceil(static_cast<unsigned>(std::sqrt(static_cast<double>(usedBytes()) / 2)));
    const int side = std::max(attempt == 0 ? 256 : 2 * packer_.side(), std::min<int>(roomy, canvas_.mostSide()));
    if (side != packer_.side()) canvas_.resize(side);
    packer_ = AtlasPacker(side);
  }
  std::vector<Entry*> outdated;
  for (Entry& entry : textures_) {
    if (entry.second.drawn != scene.sharedCompiled(entry.first.face)) outdated.push_back(&entry);
  }
  if (!outdated.empty()) draw(scene, outdated);
}

FanVertices TrimAtlas::polygonFans(const Scene& scene, const std::vector<Entry*>& outdated) const {
  std::vector<std::vector<FanTriangle>> fans(outdated.size());
  forEachInParallel(sizeOf(outdated), [&](int i) {
    auto& [key, texture] = *outdated[i];
    fans[i] = polygonFansOf(scene.compiled(key.face), key, texture.slot, errorTexels_);
    if (!texture.drawn) return;
    std::vector<FanTriangle> difference =
        differenceOf(polygonFansOf(*texture.drawn, key, texture.slot, errorTexels_), fans[i]);
    if (difference.size() <= fans[i].size())
      fans[i] = std::move(difference);
    else
      texture.drawn.reset();
  });
  FanVertices vertices;
  for (int i = 0; i < sizeOf(fans); ++i) {
    for (const FanTriangle& triangle : fans[i]) {
      for (const int at : {0, 2, 4})
        vertices.emplace_back(triangle[at], triangle[at + 1], outdated[i]->second.slot.plane);
    }
  }
  return vertices;
}

CurveFans TrimAtlas::curveFans(const Scene& scene, const std::vector<Entry*>& outdated) const {
  std::vector<CurveFans> fans(outdated.size());
  forEachInParallel(sizeOf(outdated), [&](int i) {
    fans[i] = cubicFansOf(scene, outdated[i]->first, outdated[i]->second.slot, errorTexels_);
  });
  CurveFans all;
  for (const CurveFans& some : fans) all.append(some);
  return all;
}

void TrimAtlas::draw(const Scene& scene, const std::vector<Entry*>& outdated) {
  const FanVertices polygons = viaCubics_ ? FanVertices() : polygonFans(scene, outdated);
  FanVertices slots;
  for (Entry* entry : outdated) {
    const bool isAmended = std::exchange(entry->second.drawn, scene.sharedCompiled(entry->first.face)) && !viaCubics_;
    if (isAmended) continue;
    const AtlasSlot& slot = entry->second.slot;
    const Box2 rectangle{slot.corner, slot.corner + slot.size};
    for (const int corner : {0, 1, 3, 0, 3, 2}) slots.emplace_back(rectangle.corner(corner), slot.plane);
  }
  canvas_.draw(slots, polygons, viaCubics_ ? curveFans(scene, outdated) : CurveFans());
}

std::size_t TrimAtlas::usedBytes() const {
  std::size_t bits = 0;
  for (const auto& [key, texture] : textures_) bits += static_cast<std::size_t>(key.size[0]) * key.size[1];
  return bits / 8;
}

}  // namespace trimlab::techniques::texture
