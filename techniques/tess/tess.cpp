// Each tile is one hardware patch, and the evaluation shader multiplies its control points with the basis grids.
#include "gl/registry.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab {
namespace {

class TessSurface final : public TiledSurface {
 public:
  TessSurface(Device& device, const Frame& frame)
      : TiledSurface(device, frame,
                     {"techniques/shared/patch_index.vert", "techniques/tess/tess.tesc", "techniques/tess/tess.tese"}) {
  }

 private:
  void drawTiles(bool trimmed) override {
    const int first = trimmed ? plan().completeDrawCount() : 0;
    const int last = trimmed ? plan().drawCount() : plan().completeDrawCount();
    basisGrid_.bind(0, plan().basisGrid());
    nets_.bind(1, plan().nets());
    glBindVertexArray(noVertices_);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, plan().draws().buffer().name());
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glMultiDrawArraysIndirect(GL_PATCHES, bufferOffset(first * sizeof(DrawCommand)), last - first, 0);
  }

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
