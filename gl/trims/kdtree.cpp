// Schollmeyer and Froehlich, section 4. See core/trim/curve_sets.hpp and core/trim/kd_tree.hpp.
#include <fmt/core.h>
#include "gl/trims/face_data_trim.hpp"

namespace trimlab {
namespace {

class KdTreeTrim final : public FaceDataTrim {
  std::string glsl() const override { return std::string(shaderFile("trims/kdtree.glsl")); }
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

std::unique_ptr<TrimTechnique> makeKdTreeTrim(Device& /*device*/, const Frame& /*frame*/) {
  return std::make_unique<KdTreeTrim>();
}

}  // namespace trimlab
