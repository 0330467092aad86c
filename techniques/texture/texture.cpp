// Geiger, section 3.2.2, and Krishnamurthy et al., section 7. Each tile in view has a texture of its own, so that a
// close-up costs no more than a whole view.
#include <cmath>
#include <glm/gtc/type_precision.hpp>

#include <fmt/core.h>
#include "gl/gl_rasteriser.hpp"
#include "render/registry.hpp"
#include "techniques/texture/trim_atlas.hpp"

namespace trimlab::techniques::texture {
namespace {

const Option<int> textureSizeOption{
    .name = "texture-size",
    .standard = 0,
    .range = {0, 4096},
    .unit = "texels a side",
    .fixesResolution = true,
    .help = "Texels along each side of a whole face's trim texture; 0 follows the view"};
const Option<std::string> textureCurvesOption{
    .name = "texture-curves",
    .standard = "exact",
    .choices = {{"exact", "The curves as they are"},
                {"cubic", "Geiger's: chains of cubics in place of higher degrees"}},
    .help = "Which curves are drawn into the trim textures"};

/// Geiger's equation 30: the greatest first derivative over the error. That does not change as the model turns. It is
/// rounded up to a level of detail, so that a texture lasts while the distance changes a little, and capped where a
/// tile is seen edge-on.
int resolutionFor(double facingPixels, double pixels, double tolerancePixels) {
  constexpr double levelsPerOctave = 2;
  constexpr int finest = 4096;
  const double needed = std::min(facingPixels, 4 * std::exp2(std::ceil(std::log2(pixels)))) / tolerancePixels;
  return stepsFor(std::exp2(std::ceil(levelsPerOctave * std::log2(needed)) / levelsPerOctave), finest);
}

/// The `Slot` of `texture.glsl`.
struct SlotRecord {
  glm::u16vec2 corner;
  int plane;
  glm::ivec2 size;
};
static_assert(sizeof(SlotRecord) == 16);

class TextureTrim final : public TrimTechnique {
 public:
  TextureTrim(ProgramCache& programs, const Settings& settings)
      : atlas_(programs, textureCurvesOption.in(settings) == "cubic"), fixedSize_(textureSizeOption.in(settings)) {}

  ShaderText glsl() const override {
    ShaderText shader = ShaderText::including("techniques/texture/texture.glsl");
    if (fixedSize_ > 0) shader.prelude.insert(0, "#define WHOLE_DOMAIN\n");
    return shader;
  }

  PlanProducts reads() const override { return {.tileExtents = true}; }

  void update(const Frame& frame, SurfaceTechnique& /*surface*/) override {
    frame.plan->readTiles(frame.plan->completeTileCount(), tiles_);
    keys_.clear();
    for (const TileExtent& tile : tiles_) {
      const Box2 window = fixedSize_ > 0 ? frame.scene.compiled(tile.face).grid.domain() : tile.uv;
      TextureKey key{
          tile.face, frame.scene.revisionOf(tile.face), {window.min.x, window.min.y, window.max.x, window.max.y}, {}};
      for (int axis = 0; axis < 2; ++axis) {
        key.size[axis] = fixedSize_ > 0 ? fixedSize_
                                        : resolutionFor(tile.facingPixels[axis], tile.pixels[axis],
                                                        frame.settings.tolerancePixels * frame.needs.trimShare);
      }
      keys_.push_back(key);
    }
    atlas_.require(frame.scene, keys_);
    slots_.assign(frame.plan->completeTileCount(), {});
    for (const TextureKey& key : keys_) {
      const AtlasSlot& slot = atlas_.slotOf(key);
      slots_.push_back({slot.corner, slot.plane, slot.size});
    }
    slotBuffer_.assign<SlotRecord>(slots_);
  }

  void bind() const override {
    slotTexture_.bind(firstUnit, slotBuffer_, slots_.size());
    glBindTextureUnit(firstUnit + 1, atlas_.image());
  }

  std::size_t bytes() const override { return atlas_.usedBytes() + keys_.size() * sizeof(SlotRecord); }
  std::size_t allocatedBytes() const override { return atlas_.allocatedBytes() + slotBuffer_.bytes(); }

  Sketch sketch(const Scene& scene, const Planner& /*plan*/, const SketchRequest& request) const override {
    Sketch sketch{.caption = "No texture: the face is out of view."};
    for (int tile = 0; tile < sizeOf(tiles_); ++tile) {
      if (tiles_[tile].placement != request.placement) continue;
      const TextureKey& key = keys_[tile];
      const Box2 domain = scene.compiled(key.face).grid.domain();
      const Box2 box{(glm::dvec2(key.window[0], key.window[1]) - domain.min) / domain.size(),
                     (glm::dvec2(key.window[2], key.window[3]) - domain.min) / domain.size()};
      sketch.addCell(box, false, false);
      int stride = 1;
      for (int axis = 0; axis < 2; ++axis) {
        stride = std::max(stride, forEachLineInView(request, box, axis, key.size[axis], 0,
                                                    [&](int, const auto& line) { sketch.lines.push_back(line); }));
      }
      sketch.caption = fmt::format("A texture of {} × {} texels{}.", key.size[0], key.size[1],
                                   stride > 1 ? "; zoom in to see each" : "");
    }
    return sketch;
  }

 private:
  TrimAtlas atlas_;
  int fixedSize_;
  std::vector<TileExtent> tiles_;
  std::vector<TextureKey> keys_;
  std::vector<SlotRecord> slots_;
  Buffer slotBuffer_;
  BufferTexture slotTexture_{GL_RGBA32I};
};

}  // namespace

TrimEntry describe() {
  return {.name = "texture",
          .help = "A bitmap of each tile, drawn by toggling fans (Geiger; Krishnamurthy et al.)",
          .options = {textureSizeOption, textureCurvesOption},
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<TextureTrim>(programsOf(device.rasteriser), settings);
          }};
}

}  // namespace trimlab::techniques::texture
