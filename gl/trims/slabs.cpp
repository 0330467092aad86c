// Schollmeyer and Froehlich's baseline. See core/trim/slabs.hpp.
#include <fmt/core.h>
#include "gl/trims/face_data_trim.hpp"

namespace trimlab {
namespace {

class SlabsTrim final : public FaceDataTrim {
  std::string glsl() const override { return std::string(shaderFile("trims/slabs.glsl")); }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override { return packSlabs(loops, buildSlabs(loops)); }

  Sketch sketchOf(const std::vector<MonotoneLoop>& loops) const override {
    Sketch sketch;
    const std::vector<Slab> slabs = buildSlabs(loops);
    Box2 box{{0, 0}, {0, 0}};
    for (const Slab& slab : slabs) {
      box = {{0, box.max.y}, {0, slab.top}};
      for (const SlabCell& cell : slab.cells) {
        box.min.x = std::exchange(box.max.x, cell.right);
        sketch.addCell(box, !cell.curves.empty(), cell.parity);
      }
    }
    sketch.caption = fmt::format("{} slabs with {} cells. Yellow ones hold curves.", slabs.size(), sketch.cells.size());
    return sketch;
  }
};

}  // namespace

std::unique_ptr<TrimTechnique> makeSlabsTrim(Device& /*device*/, const Frame& /*frame*/) {
  return std::make_unique<SlabsTrim>();
}

}  // namespace trimlab
