// The simplest baseline of Schollmeyer and Froehlich: no partition at all.
#include <fmt/core.h>
#include "render/registry.hpp"
#include "techniques/list/kernels/list_test.hpp"
#include "techniques/list/packing.hpp"
#include "techniques/shared/face_data_trim.hpp"

namespace trimlab::techniques::list {
namespace {

const Option<bool> bridgesOption{
    .name = "list-bridges",
    .standard = true,
    .help = "Close each gap in a loop with a straight line; off shows what gaps do to a ray"};

class ListTrim final : public FaceDataTrim {
 public:
  ListTrim(const Device& device, const Settings& settings)
      : FaceDataTrim(device), withBridges_(bridgesOption.in(settings)) {}

 private:
  ShaderText glsl() const override { return ShaderText::including("techniques/list/list.glsl"); }
  void drawBlocks(const BlockLaunch& launch) const override { launch.with(shader::ListTest{curveTest()}); }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override { return packList(loops, withBridges_); }

  Sketch sketchOf(const std::vector<MonotoneLoop>& loops) const override {
    Sketch sketch = sketchOfBoxes(chainsWithout(loops, isOnSideOfDomain));
    sketch.caption = fmt::format("The boxes of {} monotone curves, each tested in turn.", sketch.cells.size());
    return sketch;
  }

  bool withBridges_;
};

}  // namespace

TrimEntry describe() {
  return {.name = "list",
          .help = "Every true curve in turn",
          .options = {bridgesOption},
          .findsEdges = true,
          .runsInKernels = withAnySettings,
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<ListTrim>(device, settings);
          }};
}

}  // namespace trimlab::techniques::list
