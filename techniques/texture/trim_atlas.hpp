// Trim textures, drawn by toggling triangle fans.
// Geiger, "Tessellation of Trimmed NURBS Surfaces using Multipass Shader Algorithms on the GPU", sections 3.3.1 and
// 3.4.1. A texel needs one bit, so an atlas has 32 planes of them.
#pragma once

#include "core/scene/scene.hpp"
#include "techniques/texture/atlas_canvas.hpp"
#include "techniques/texture/atlas_packer.hpp"

namespace trimlab::techniques::texture {

/// A window of a face's domain, at one resolution.
struct TextureKey {
  int face;
  std::array<double, 4> window;
  std::array<int, 2> size;

  Box2 box() const { return {{window[0], window[1]}, {window[2], window[3]}}; }

  auto operator<=>(const TextureKey&) const = default;
};

class TrimAtlas {
 public:
  /// With `viaCubics`, it works as Geiger does: higher degrees become cubics, and a vertex shader evaluates the curves.
  /// The fans are within `errorTexels` of the curves.
  TrimAtlas(AtlasCanvas& canvas, bool viaCubics, double errorTexels)
      : canvas_(canvas), viaCubics_(viaCubics), errorTexels_(errorTexels) {}

  /// Makes the atlas hold these textures, and draws those that it did not hold before or whose face has changed.
  void require(const Scene& scene, const std::vector<TextureKey>& keys);
  const AtlasSlot& slotOf(const TextureKey& key) const { return textures_.at(key).slot; }

  std::size_t usedBytes() const;
  std::size_t allocatedBytes() const {
    return std::size_t{4} * packer_.side() * packer_.side() + canvas_.workingBytes();
  }

 private:
  struct Texture {
    AtlasSlot slot{};
    bool needed = true;
    /// What the slot holds a picture of. It is null until there is a slot.
    std::shared_ptr<const CompiledFace> drawn;
  };
  using Entry = std::pair<const TextureKey, Texture>;

  /// Finds slots for the textures that are not drawn. Returns false if they do not fit.
  bool place();
  void draw(const Scene& scene, const std::vector<Entry*>& outdated);
  /// Where a face has changed in few of its triangles, toggling those is enough. The others are marked as not drawn.
  FanVertices polygonFans(const Scene& scene, const std::vector<Entry*>& outdated) const;
  CurveFans curveFans(const Scene& scene, const std::vector<Entry*>& outdated) const;

  AtlasCanvas& canvas_;
  bool viaCubics_;
  double errorTexels_;
  AtlasPacker packer_;
  std::map<TextureKey, Texture> textures_;
};

}  // namespace trimlab::techniques::texture
