// Abi-Ezzi and Subramaniam: the triangles are already trimmed, so no fragment is tested.
#include "gl/boundary_lines.hpp"
#include "gl/registry.hpp"
#include "techniques/vregion/kernels/vregion_tessellator.hpp"

namespace trimlab {
namespace {

const Option<bool> recompileOption{.name = "recompile",
                                   .standard = false,
                                   .help = "Compile every face for every frame, to show what compiling once gains"};

class VregionSurface final : public SurfaceTechnique {
 public:
  explicit VregionSurface(Device& device)
      : programs_(device.programs), planner_(device.backend), tessellator_(device.backend) {}

  void prepare(const Frame& frame) override {
    FrameStats& stats = frame.stats;
    planner_.update(frame.scene, frame.view, frame.planRequest({.facings = frame.smoothsEdges}), stats.clock);
    if (prepared_ != planner_.serial()) {
      tessellator_.compile(frame.scene, recompileOption.in(frame.settings));
      stats.clock.lap("trim");
      tessellator_.tessellate(frame.scene, planner_, stats.clock);
      prepared_ = planner_.serial();
    }
    stats.triangles = tessellator_.triangleCount();
    stats.trimBytes = tessellator_.compiledBytes();
    stats.gpuBytes += stats.trimBytes + tessellator_.workspace().capacityBytes() +
                      planner_.workspace().capacityBytes() + planner_.deviceScene().bytes();
  }

  void draw(const Frame& frame) override {
    useMeshProgram(programs_, frame, glm::mat4(1), true);
    vertexArray_.bind(0, tessellator_.vertices().buffer(), sizeof(LineVertex), &tessellator_.triangles().buffer());
    glDrawElements(GL_TRIANGLES, 3 * tessellator_.triangleCount(), GL_UNSIGNED_INT, nullptr);
  }

  const Planner* planner() const override { return &planner_; }

  Sketch sketch(const Scene& scene, const SketchRequest& request) const override {
    const int face = scene.placements()[request.placement].face;
    const Box2 domain = scene.compiled(face).grid.domain();
    const VregionFace compiled = compileVregions(scene.model().faces[face], scene.compiled(face));
    Sketch sketch{.caption = "The bases of " + std::to_string(compiled.regions.size()) + " Vregions."};
    for (const Vregion& region : compiled.regions) {
      for (int base = 0; base < 2; ++base) {
        const auto corner = [&](int side) {
          return (glm::dvec2(region.sides[side].ends[base], region.bases[base]) - domain.min) / domain.size();
        };
        sketch.lines.push_back({corner(0), corner(1)});
      }
    }
    return sketch;
  }

 private:
  ProgramCache& programs_;
  Planner planner_;
  VregionTessellator tessellator_;

  VertexArray vertexArray_ = lineVertexArray();
  std::uint64_t prepared_ = 0;
};

}  // namespace

SurfaceEntry describeVregion() {
  return {.name = "vregion",
          .help = "Trimmed triangles from compiled regions (Abi-Ezzi and Subramaniam)",
          .options = {recompileOption},
          .trimsItself = true,
          .make = [](Device& device, const Frame& /*frame*/) { return std::make_unique<VregionSurface>(device); }};
}

}  // namespace trimlab
