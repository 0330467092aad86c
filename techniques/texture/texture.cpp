// Geiger, section 3.2.2, and Krishnamurthy et al., section 7. Each tile in view has a texture of its own, so that a
// close-up costs no more than a whole view.
#include <cmath>
#include <glm/gtc/type_precision.hpp>

#include <fmt/core.h>
#include "gl/gl_rasteriser.hpp"
#include "render/registry.hpp"
#include "techniques/shared/uploaded_buffer.hpp"
#include "techniques/texture/gl_canvas.hpp"
#include "techniques/texture/kernel_canvas.hpp"
#include "techniques/texture/kernels/texture_test.hpp"
#include "techniques/texture/trim_atlas.hpp"

namespace trimlab::techniques::texture {
namespace {

const Option<int> textureSizeOption{
    .name = "texture-size",
    .standard = 0,
    .range = {0, 8192},
    .unit = "texels a side",
    .fixesResolution = true,
    .help = "Geiger's static texture: the texels along each side of a whole face's, made once; 0 follows the view"};
const Option<std::string> textureCurvesOption{
    .name = "texture-curves",
    .standard = "exact",
    .choices = {{"exact", "The curves as they are, evaluated on the host"},
                {"cubic", "Geiger's: cubics at most, evaluated in the vertex shader"}},
    .help = "Which curves are drawn into the trim textures"};
const Option<double> textureErrorOption{.name = "texture-error",
                                        .standard = 0.2,
                                        .range = {0.001, 16},
                                        .unit = "texels",
                                        .help = "How far the sides of the fans may be from the curves, in texels"};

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

class TextureTrim final : public TrimTechnique, private KernelTrimTest {
 public:
  TextureTrim(const Device& device, const Settings& settings)
      : glCanvas_(device.usesOpenGl() ? std::make_unique<GlCanvas>(programsOf(device.rasteriser)) : nullptr),
        kernelCanvas_(device.backend),
        atlas_(glCanvas_ ? static_cast<AtlasCanvas&>(*glCanvas_) : kernelCanvas_,
               textureCurvesOption.in(settings) == "cubic", textureErrorOption.in(settings)),
        fixedSize_(textureSizeOption.in(settings)),
        slotBuffer_(device) {}

  ShaderText glsl() const override {
    ShaderText shader = ShaderText::including("techniques/texture/texture.glsl");
    shader.prelude.insert(0, fmt::format("#define WHOLE_DOMAIN {}\n", fixedSize_ > 0));
    return shader;
  }

  PlanProducts reads() const override { return {.tileExtents = true}; }

  void update(const Frame& frame, SurfaceTechnique& /*surface*/) override {
    frame.plan->readTiles(frame.plan->completeTileCount(), tiles_);
    keys_.clear();
    const double tolerance = frame.settings.tolerancePixels * frame.needs.trimShare;
    for (const TileExtent& tile : tiles_) {
      const std::array size{resolutionFor(tile.facingPixels.x, tile.pixels.x, tolerance),
                            resolutionFor(tile.facingPixels.y, tile.pixels.y, tolerance)};
      keys_.push_back(fixedSize_ > 0 ? staticKeyOf(frame.scene, tile.face) : keyOf(tile.face, tile.uv, size));
    }
    const std::vector<TextureKey> all = allStaticKeys(frame.scene);
    atlas_.require(frame.scene, all.empty() ? keys_ : all);
    slots_.assign(frame.plan->completeTileCount(), {});
    for (const TextureKey& key : keys_) {
      const AtlasSlot& slot = atlas_.slotOf(key);
      slots_.push_back({slot.corner, slot.plane, slot.size});
    }
    slotBuffer_.assign<SlotRecord>(slots_);
  }

  void bind() const override {
    slotTexture_.bind(firstUnit, slotBuffer_.forOpenGl(), slots_.size());
    glBindTextureUnit(firstUnit + 1, glCanvas_->image());
  }

  const KernelTrimTest* forKernels() const override { return this; }
  void drawBlocks(const BlockLaunch& launch) const override {
    launch.with(shader::TextureTest{
        {}, slotBuffer_.forKernels<glm::ivec4>(slots_.size()), kernelCanvas_.bits(), fixedSize_ > 0});
  }

  std::size_t bytes() const override { return atlas_.usedBytes() + keys_.size() * sizeof(SlotRecord); }
  std::size_t allocatedBytes() const override { return atlas_.allocatedBytes() + slotBuffer_.bytes(); }

  Sketch sketch(const Scene& scene, const Planner& /*plan*/, const SketchRequest& request) const override {
    Sketch sketch{.caption = "No texture: the face is out of view."};
    for (int tile = 0; tile < sizeOf(tiles_); ++tile) {
      if (tiles_[tile].placement != request.placement) continue;
      const TextureKey& key = keys_[tile];
      const Box2 domain = scene.compiled(key.face).grid.domain();
      const Box2 box{(key.box().min - domain.min) / domain.size(), (key.box().max - domain.min) / domain.size()};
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
  static TextureKey keyOf(int face, const Box2& window, const std::array<int, 2>& size) {
    return {face, {window.min.x, window.min.y, window.max.x, window.max.y}, size};
  }
  TextureKey staticKeyOf(const Scene& scene, int face) const {
    return keyOf(face, scene.compiled(face).grid.domain(), {fixedSize_, fixedSize_});
  }

  /// Static textures are made for all faces at once, in view or not. There are none if they would be too large
  /// together.
  std::vector<TextureKey> allStaticKeys(const Scene& scene) const {
    constexpr double mostTexels = 0x1p31;
    std::vector<TextureKey> keys;
    for (int face = 0; face < sizeOf(scene.model().faces) && fixedSize_ > 0; ++face) {
      if (scene.compiled(face).grid.hasTrimmedPatch()) keys.push_back(staticKeyOf(scene, face));
      if (1.0 * sizeOf(keys) * fixedSize_ * fixedSize_ > mostTexels) return {};
    }
    return keys;
  }

  std::unique_ptr<GlCanvas> glCanvas_;
  KernelCanvas kernelCanvas_;
  TrimAtlas atlas_;
  int fixedSize_;
  std::vector<TileExtent> tiles_;
  std::vector<TextureKey> keys_;
  std::vector<SlotRecord> slots_;
  UploadedBuffer slotBuffer_;
  BufferTexture slotTexture_{GL_RGBA32I};
};

}  // namespace

TrimEntry describe() {
  return {.name = "texture",
          .help = "A bitmap of each tile, drawn by toggling fans (Geiger; Krishnamurthy et al.)",
          .options = {textureSizeOption, textureCurvesOption, textureErrorOption},
          .runsInKernels = withAnySettings,
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<TextureTrim>(device, settings);
          }};
}

}  // namespace trimlab::techniques::texture
