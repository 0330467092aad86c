#include "techniques/texture/trim_atlas.hpp"

#include <bit>

#include "core/support/parallel.hpp"
#include "gl/context.hpp"
#include "techniques/shared/cubics.hpp"
#include "techniques/shared/unit_loops.hpp"
#include "techniques/texture/curve_fans.hpp"

namespace trimlab::techniques::texture {
namespace {

/// A position in texels, and the plane.
using FanVertex = glm::vec3;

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

TrimAtlas::TrimAtlas(ProgramCache& programs, bool viaCubics, double errorTexels)
    : programs_(programs), viaCubics_(viaCubics), errorTexels_(errorTexels) {
  polygonArray_.addFloats(0, 3, 0);
  curveArray_.addFloats(0, 1, offsetof(CurveVertex, t));
  curveArray_.addIntegers(0, 2, offsetof(CurveVertex, firstPoint));
}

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
    const int side =
        std::max(attempt == 0 ? 256 : 2 * packer_.side(), std::min<int>(roomy, glLimit(GL_MAX_TEXTURE_SIZE)));
    if (side != packer_.side()) image_ = makeImage(GL_R32UI, glm::ivec2(side));
    packer_ = AtlasPacker(side);
  }
  std::vector<Entry*> outdated;
  for (Entry& entry : textures_) {
    if (entry.second.drawn != scene.sharedCompiled(entry.first.face)) outdated.push_back(&entry);
  }
  if (!outdated.empty()) draw(scene, outdated);
}

void TrimAtlas::useShader(const std::string& file) const {
  glUseProgram(programs_.get({.files = {file, "techniques/texture/fans.frag"}}));
  glUniform1f(0, static_cast<float>(packer_.side()));
}

void TrimAtlas::drawTriangles(const std::vector<glm::vec3>& vertices) {
  useShader("techniques/texture/fans.vert");
  polygonVertices_.assign<FanVertex>(vertices);
  polygonArray_.bind(0, polygonVertices_, sizeof(FanVertex));
  glDrawArrays(GL_TRIANGLES, 0, sizeOf(vertices));
}

std::vector<FanVertex> TrimAtlas::polygonFans(const Scene& scene, const std::vector<Entry*>& outdated) const {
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
  std::vector<FanVertex> vertices;
  for (int i = 0; i < sizeOf(fans); ++i) {
    for (const FanTriangle& triangle : fans[i]) {
      for (const int at : {0, 2, 4})
        vertices.emplace_back(triangle[at], triangle[at + 1], outdated[i]->second.slot.plane);
    }
  }
  return vertices;
}

void TrimAtlas::drawCurves(const Scene& scene, const std::vector<Entry*>& outdated) {
  std::vector<CurveFans> fans(outdated.size());
  forEachInParallel(sizeOf(outdated), [&](int i) {
    fans[i] = cubicFansOf(scene, outdated[i]->first, outdated[i]->second.slot, errorTexels_);
  });
  CurveFans all;
  for (const CurveFans& some : fans) all.append(some);
  useShader("techniques/texture/curves.vert");
  curvePoints_.assign<glm::vec4>(all.points);
  curveTexture_.bind(0, curvePoints_, all.points.size());
  curveVertices_.assign<CurveVertex>(all.vertices);
  curveArray_.bind(0, curveVertices_, sizeof(CurveVertex));
  glMultiDrawArrays(GL_TRIANGLE_FAN, all.firsts.data(), all.counts.data(), sizeOf(all.firsts));
}

void TrimAtlas::draw(const Scene& scene, const std::vector<Entry*>& outdated) {
  const std::vector<FanVertex> polygons = viaCubics_ ? std::vector<FanVertex>() : polygonFans(scene, outdated);
  std::vector<FanVertex> slots;
  for (Entry* entry : outdated) {
    const bool isAmended = std::exchange(entry->second.drawn, scene.sharedCompiled(entry->first.face)) && !viaCubics_;
    if (isAmended) continue;
    const AtlasSlot& slot = entry->second.slot;
    const Box2 rectangle{slot.corner, slot.corner + slot.size};
    for (const int corner : {0, 1, 3, 0, 3, 2}) slots.emplace_back(rectangle.corner(corner), slot.plane);
  }
  glNamedFramebufferTexture(framebuffer_, GL_COLOR_ATTACHMENT0, image_, 0);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, packer_.side(), packer_.side());
  const GlSwitch toggling(GL_COLOR_LOGIC_OP, true);
  glLogicOp(GL_AND_INVERTED);
  drawTriangles(slots);
  // Mesa 25's zink would otherwise keep the first operation.
  glFlush();
  glLogicOp(GL_XOR);
  viaCubics_ ? drawCurves(scene, outdated) : drawTriangles(polygons);
  // So that this is timed as trim data, and not as drawing. A GPU has timers of its own for that.
  if (isSoftwareRenderer()) waitForFence();
}

std::size_t TrimAtlas::usedBytes() const {
  std::size_t bits = 0;
  for (const auto& [key, texture] : textures_) bits += static_cast<std::size_t>(key.size[0]) * key.size[1];
  return bits / 8;
}

}  // namespace trimlab::techniques::texture
