// Each tile is one hardware patch, and the evaluation shader multiplies its control points with the basis grids.
#include "gl/patch_batches.hpp"
#include "gl/registry.hpp"
#include "techniques/shared/tiled_surface.hpp"
#include "techniques/tess/kernels/tile_draws.hpp"

namespace trimlab {
namespace {

class TessSurface final : public TiledSurface {
 public:
  TessSurface(Device& device, const Frame& frame)
      : TiledSurface(device, frame,
                     {"techniques/shared/patch_index.vert", "techniques/tess/tess.tesc", "techniques/tess/tess.tese"},
                     {.pattern = GridPattern::tessellator}),
        draws_(device.backend) {}

 private:
  PlanProducts reads() const override { return {.splines = Use::drawing}; }
  void update(const Frame& /*frame*/) override { draws_.write(plan(), verticesPerDraw); }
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

SurfaceEntry describeTess() {
  return {.name = "tess",
          .help = "Tessellation shaders that read basis grids",
          .make = [](Device& device, const Frame& frame) { return std::make_unique<TessSurface>(device, frame); }};
}

}  // namespace trimlab
