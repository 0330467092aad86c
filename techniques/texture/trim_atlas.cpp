#include "techniques/texture/trim_atlas.hpp"

#include <bit>

#include "core/support/parallel.hpp"
#include "gl/context.hpp"
#include "techniques/shared/cubics.hpp"
#include "techniques/shared/unit_loops.hpp"

namespace trimlab::techniques::texture {
namespace {

/// A position in texels, and the plane.
using FanVertex = glm::vec3;

std::vector<FanVertex> fansOf(const Scene& scene, const TextureKey& key, const AtlasSlot& slot, bool viaCubics) {
  constexpr double errorTexels = 0.2;
  const Box2 window{{key.window[0], key.window[1]}, {key.window[2], key.window[3]}};
  const MonotoneLoops& exact = scene.compiled(key.face).loops;
  std::optional<MonotoneLoops> cubic;
  if (viaCubics &&
      std::any_of(exact.pieces.begin(), exact.pieces.end(), [](const TrimPiece& piece) { return piece.degree > 3; })) {
    const glm::dvec2 texel = window.size() / glm::dvec2(slot.size);
    Face face = scene.model().faces[key.face];
    face.loops = cubicLoops(face.loops, errorTexels / 4 * std::min(texel.x, texel.y));
    cubic = makeMonotoneLoops(face);
  }
  std::vector<FanVertex> vertices;
  for (const std::vector<glm::vec2>& polygon : rasterPolygons(cubic ? *cubic : exact, window, slot.size, errorTexels)) {
    for (int i = 2; i < sizeOf(polygon); ++i) {
      for (const int corner : {0, i - 1, i})
        vertices.emplace_back(polygon[corner] + glm::vec2(slot.corner), slot.plane);
    }
  }
  return vertices;
}

}  // namespace

TrimAtlas::TrimAtlas(ProgramCache& programs, bool viaCubics)
    : program_(programs.get({.files = {"techniques/texture/fans.vert", "techniques/texture/fans.frag"}})),
      viaCubics_(viaCubics) {
  glVertexArrayAttribFormat(vertexArray_, 0, 3, GL_FLOAT, GL_FALSE, 0);
  glEnableVertexArrayAttrib(vertexArray_, 0);
}

bool TrimAtlas::place(std::vector<Entry*>& fresh) {
  fresh.clear();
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
  std::vector<Entry*> fresh;
  for (int attempt = 0; !place(fresh); ++attempt) {
    for (auto& [key, texture] : textures_) texture.drawn = false;
    const auto roomy = std::bit_ceil(static_cast<unsigned>(std::sqrt(static_cast<double>(usedBytes()) / 2)));
    const int side =
        std::max(attempt == 0 ? 256 : 2 * packer_.side(), std::min<int>(roomy, glLimit(GL_MAX_TEXTURE_SIZE)));
    if (side != packer_.side()) image_ = makeImage(GL_R32UI, glm::ivec2(side));
    packer_ = AtlasPacker(side);
  }
  if (!fresh.empty()) draw(scene, fresh);
}

void TrimAtlas::draw(const Scene& scene, const std::vector<Entry*>& fresh) {
  std::vector<std::vector<FanVertex>> fans(fresh.size());
  forEachInParallel(sizeOf(fresh),
                    [&](int i) { fans[i] = fansOf(scene, fresh[i]->first, fresh[i]->second.slot, viaCubics_); });
  std::vector<FanVertex> vertices;
  for (Entry* entry : fresh) {
    const AtlasSlot& slot = entry->second.slot;
    const Box2 rectangle{slot.corner, slot.corner + slot.size};
    for (const int corner : {0, 1, 3, 0, 3, 2}) vertices.emplace_back(rectangle.corner(corner), slot.plane);
    entry->second.drawn = true;
  }
  const int clearing = sizeOf(vertices);
  for (const std::vector<FanVertex>& fan : fans) vertices.insert(vertices.end(), fan.begin(), fan.end());
  vertexBuffer_.assign<FanVertex>(vertices);

  glNamedFramebufferTexture(framebuffer_, GL_COLOR_ATTACHMENT0, image_, 0);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, packer_.side(), packer_.side());
  glUseProgram(program_);
  glUniform1f(0, static_cast<float>(packer_.side()));
  glVertexArrayVertexBuffer(vertexArray_, 0, vertexBuffer_.name(), 0, sizeof(FanVertex));
  glBindVertexArray(vertexArray_);
  const GlSwitch toggling(GL_COLOR_LOGIC_OP, true);
  glLogicOp(GL_AND_INVERTED);
  glDrawArrays(GL_TRIANGLES, 0, clearing);
  // Mesa 25's zink would otherwise keep the first operation.
  glFlush();
  glLogicOp(GL_XOR);
  glDrawArrays(GL_TRIANGLES, clearing, sizeOf(vertices) - clearing);
  // So that this is timed as trim data, and not as drawing. A GPU has timers of its own for that.
  if (isSoftwareRenderer()) waitForFence();
}

std::size_t TrimAtlas::usedBytes() const {
  std::size_t bits = 0;
  for (const auto& [key, texture] : textures_) bits += static_cast<std::size_t>(key.size[0]) * key.size[1];
  return bits / 8;
}

}  // namespace trimlab::techniques::texture
