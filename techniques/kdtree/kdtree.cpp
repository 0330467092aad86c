// Schollmeyer and Froehlich, section 4. See techniques/kdtree/curve_sets.hpp and techniques/kdtree/kd_tree.hpp.
#include <fmt/core.h>
#include "render/registry.hpp"
#include "techniques/kdtree/packing.hpp"
#include "techniques/shared/face_data_trim.hpp"

namespace trimlab::techniques::kdtree {
namespace {

class KdTreeTrim final : public FaceDataTrim {
  ShaderText glsl() const override { return ShaderText::including("techniques/kdtree/kdtree.glsl"); }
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
};

}  // namespace

TrimEntry describe() {
  return {
      .name = "kdtree",
      .help = "A kd-tree of monotone sets of the true curves (Schollmeyer and Froehlich)",
      .findsEdges = true,
      .make = [](const Device& /*device*/, const Settings& /*settings*/) { return std::make_unique<KdTreeTrim>(); }};
}

}  // namespace trimlab::techniques::kdtree
