// Schollmeyer and Froehlich, section 4. See techniques/kdtree/curve_sets.hpp and techniques/kdtree/kd_tree.hpp.
#include <fmt/core.h>
#include "render/registry.hpp"
#include "techniques/kdtree/kernels/kdtree_test.hpp"
#include "techniques/kdtree/packing.hpp"
#include "techniques/shared/face_data_trim.hpp"

namespace trimlab::techniques::kdtree {
namespace {

const Option<bool> bandOption{
    .name = "chord-band",
    .standard = true,
    .help = "Decide most points by two lines beside a curve's chord (after Sloup and Havran)"};

class KdTreeTrim final : public FaceDataTrim {
 public:
  KdTreeTrim(const Device& device, const Settings& settings)
      : FaceDataTrim(device), usesBands_(bandOption.in(settings)) {}

 private:
  ShaderText glsl() const override {
    ShaderText shader = ShaderText::including("techniques/kdtree/kdtree.glsl");
    if (usesBands_) shader.prelude.insert(0, "#define USES_BANDS\n");
    return shader;
  }
  void drawBlocks(const BlockLaunch& launch) const override {
    shader::KdtreeTest test{curveTest()};
    test.usesBands = usesBands_;
    launch.with(test);
  }
  PackedFace pack(const std::vector<MonotoneLoop>& loops) const override {
    return packKdTree(buildKdTree(splitOverlaps(findCurveSets(loops))));
  }

  Sketch sketchOf(const std::vector<MonotoneLoop>& loops) const override {
    Sketch sketch;
    const KdTree tree = buildKdTree(splitOverlaps(findCurveSets(loops)));
    for (const KdNode& node : tree.nodes) {
      if (node.axis == KdNode::leaf) sketch.addCell(node.box, !node.entries.empty(), node.parity);
    }
    sketch.caption =
        fmt::format("{} curve sets in {} leaves. Yellow ones hold curves.", tree.sets.size(), sketch.cells.size());
    return sketch;
  }

  bool usesBands_;
};

}  // namespace

TrimEntry describe() {
  return {.name = "kdtree",
          .help = "A kd-tree of monotone sets of the true curves (Schollmeyer and Froehlich)",
          .options = {bandOption},
          .findsEdges = true,
          .runsInKernels = withAnySettings,
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<KdTreeTrim>(device, settings);
          }};
}

}  // namespace trimlab::techniques::kdtree
