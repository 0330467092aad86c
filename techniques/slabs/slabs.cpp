// Schollmeyer and Froehlich's baseline. See techniques/slabs/partition.hpp.
#include <fmt/core.h>
#include "render/registry.hpp"
#include "techniques/shared/face_data_trim.hpp"
#include "techniques/slabs/kernels/slabs_test.hpp"
#include "techniques/slabs/packing.hpp"

namespace trimlab::techniques::slabs {
namespace {

class SlabsTrim final : public FaceDataTrim {
 public:
  using FaceDataTrim::FaceDataTrim;

 private:
  ShaderText glsl() const override { return ShaderText::including("techniques/slabs/slabs.glsl"); }
  void drawBlocks(const BlockLaunch& launch) const override { launch.with(shader::SlabsTest{curveTest()}); }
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

TrimEntry describe() {
  return {
      .name = "slabs",
      .help = "Slabs of v with sorted cells, on the true curves",
      .findsEdges = true,
      .runsInKernels = withAnySettings,
      .make = [](const Device& device, const Settings& /*settings*/) { return std::make_unique<SlabsTrim>(device); }};
}

}  // namespace trimlab::techniques::slabs
