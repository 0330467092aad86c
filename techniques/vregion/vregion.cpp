// Abi-Ezzi and Subramaniam: the triangles are already trimmed, so no fragment is tested.
#include "gl/gl_rasteriser.hpp"
#include "gl/line_vertices.hpp"
#include "render/registry.hpp"
#include "techniques/vregion/kernels/vregion_tessellator.hpp"

namespace trimlab::techniques::vregion {
namespace {

const Option<bool> recompileOption{.name = "recompile",
                                   .standard = false,
                                   .help = "Compile every face for every frame, to show what compiling once gains"};

class VregionSurface final : public SurfaceTechnique, private GlSurfaces {
 public:
  explicit VregionSurface(const Device& device) : rasteriser_(device.rasteriser), tessellator_(device.backend) {}

  /// It makes its own quadrilateral of a face that is smaller than the tolerance.
  std::optional<PlanNeeds> planNeeds() const override { return PlanNeeds{.products = VregionTessellator::reads}; }

  void update(const Frame& frame) override {
    tessellator_.compile(frame.scene, recompileOption.in(frame.settings));
    frame.clock.lap("trim");
    tessellator_.tessellate(frame.scene, *frame.plan, frame.clock);
  }

  GlSurfaces* forOpenGl() override { return this; }
  KernelMesh forKernels() const override {
    return {.vertices = tessellator_.vertices().usedSpan(), .triangles = tessellator_.seenTriangles().usedSpan()};
  }

  void addFiguresTo(FrameStats& stats) const override {
    stats.triangles += tessellator_.triangleCount();
    stats.trimBytes += tessellator_.compiledBytes();
    stats.trimAllocatedBytes += tessellator_.compiledBytes();
    stats.gpuBytes += tessellator_.compiledBytes() + tessellator_.workspace().capacityBytes();
  }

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
  void drawComplete(const DrawStyle& style) override {
    useMeshProgram(programsOf(rasteriser_), style, glm::mat4(1));
    vertexArray_.bind(tessellator_.vertices().buffer(), &tessellator_.seenTriangles().buffer());
    glDrawElements(GL_TRIANGLES, 3 * tessellator_.seenTriangleCount(), GL_UNSIGNED_INT, nullptr);
  }

  Rasteriser& rasteriser_;
  VregionTessellator tessellator_;
  LineVertexArray vertexArray_;
};

}  // namespace

SurfaceEntry describe() {
  return {.name = "vregion",
          .help = "Trimmed triangles from compiled regions (Abi-Ezzi and Subramaniam)",
          .options = {recompileOption},
          .trimsItself = true,
          .steps = {"upload", "cull", "plan", "evaluate", "boundary", "edge pixels", "edges", "resolve", "trim",
                    "phase I", "phase II"},
          .runsInKernels = withAnySettings,
          .make = [](const Device& device, const Settings& /*settings*/) {
            return std::make_unique<VregionSurface>(device);
          }};
}

}  // namespace trimlab::techniques::vregion
