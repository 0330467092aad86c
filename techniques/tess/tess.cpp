// Each tile is one hardware patch, and the evaluation shader multiplies its control points with the basis grids.
#include "gl/patch_batches.hpp"
#include "render/registry.hpp"
#include "techniques/shared/tiled_surface.hpp"
#include "techniques/tess/kernels/tile_draws.hpp"

namespace trimlab::techniques::tess {
namespace {

class TessSurface final : public TiledSurface {
 public:
  explicit TessSurface(const Device& device)
      : TiledSurface(device,
                     {"techniques/shared/patch_index.vert", "techniques/tess/tess.tesc", "techniques/tess/tess.tese"},
                     {.options = {.pattern = GridPattern::tessellator}, .products = {.splines = Use::drawing}}),
        draws_(device.backend) {}

 private:
  void build(const Frame& /*frame*/) override { draws_.write(plan(), verticesPerDraw); }
  std::size_t allocatedBytes() const override { return draws_.workspace().capacityBytes(); }

  void drawTiles(bool trimmed) override {
    const int first = trimmed ? draws_.completeCount() : 0;
    const int last = trimmed ? draws_.count() : draws_.completeCount();
    basisGrid_.bind(0, plan().basisGrid());
    nets_.bind(1, plan().nets());
    glBindVertexArray(noVertices_);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, draws_.draws().buffer().name());
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glMultiDrawArraysIndirect(GL_PATCHES, bufferOffset(first * sizeof(DrawCommand)), last - first, 0);
  }

  TileDraws draws_;
  BufferTexture basisGrid_{GL_RG32F};
  BufferTexture nets_{GL_RGBA32F};
  GlHandle noVertices_ = makeVertexArray();
};

}  // namespace

SurfaceEntry describe() {
  return {
      .name = "tess",
      .help = "Tessellation shaders that read basis grids",
      .make = [](const Device& device, const Settings& /*settings*/) { return std::make_unique<TessSurface>(device); }};
}

}  // namespace trimlab::techniques::tess
