// After Spainhour, Gunderman and Weiss, "Robust Containment Queries over Collections of Rational Parametric Curves via
// Generalized Winding Numbers". The test is in techniques/winding/winding.glsl.
#include <fmt/core.h>

#include "render/registry.hpp"
#include "techniques/shared/face_data_trim.hpp"
#include "techniques/winding/kernels/winding_test.hpp"

namespace trimlab::techniques::winding {
namespace {

/// The curves as the model has them, with nothing across the gaps between them.
std::vector<MonotoneLoop> openChains(const std::vector<MonotoneLoop>& loops) {
  return chainsWithout(loops, [](const MonotoneCurve& curve) { return curve.isBridge; });
}

class WindingTrim final : public FaceDataTrim {
 public:
  using FaceDataTrim::FaceDataTrim;

 private:
  ShaderText glsl() const override { return ShaderText::including("techniques/winding/winding.glsl"); }
  void drawBlocks(const BlockLaunch& launch) const override { launch.with(shader::WindingTest{curveTest()}); }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override { return packChains(openChains(loops)); }

  Sketch sketchOf(const std::vector<MonotoneLoop>& loops) const override {
    Sketch sketch = sketchOfBoxes(openChains(loops));
    sketch.caption =
        fmt::format("The boxes of {} curves. Outside its box, a curve counts as its chord.", sketch.cells.size());
    return sketch;
  }
};

}  // namespace

TrimEntry describe() {
  return {
      .name = "winding",
      .help = "The angles of all true curves, added up; loops need not close (after Spainhour et al.)",
      .runsInKernels = withAnySettings,
      .make = [](const Device& device, const Settings& /*settings*/) { return std::make_unique<WindingTrim>(device); }};
}

}  // namespace trimlab::techniques::winding
