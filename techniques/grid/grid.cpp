// Krishnamurthy, Khardekar and McMains: kernels evaluate every point, and OpenGL draws plain triangles.
#include "render/registry.hpp"
#include "techniques/grid/kernels/grid_evaluator.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab::techniques::grid {
namespace {

const Option<std::string> layoutOption{.name = "layout",
                                       .standard = "indexed",
                                       .choices = {{"unpacked", "A row of knots for each sample"},
                                                   {"packed", "Rows for four samples in one"},
                                                   {"indexed", "An index into the knot vector for each sample"}},
                                       .help = "How the knots reach the basis functions"};
const Option<int> gridSizeOption{.name = "grid-size",
                                 .standard = 0,
                                 .range = {0, 4096},
                                 .unit = "steps a side",
                                 .fixesResolution = true,
                                 .help = "Steps along each axis of a whole face; 0 follows the view"};

BasisLayout layoutIn(const Settings& settings) {
  const std::string name = layoutOption.in(settings);
  if (name == "indexed") return BasisLayout::indexed;
  return name == "packed" ? BasisLayout::packed : BasisLayout::unpacked;
}

class GridSurface final : public TiledSurface {
 public:
  GridSurface(const Device& device, const Settings& settings)
      : TiledSurface(device, {"techniques/grid/grid.vert"},
                     {.options = {.layout = layoutIn(settings), .fixedSteps = gridSizeOption.in(settings)},
                      .products = SurfaceGrids::reads,
                      .measuresFacings = true}),
        grids_(device.backend) {
    if (!device.usesOpenGl()) return;
    vertexArray_ = std::make_unique<VertexArray>();
    vertexArray_->addFloats(0, 3, offsetof(GridVertex, position));
    vertexArray_->addFloats(0, 3, offsetof(GridVertex, normal));
    vertexArray_->addIntegers(0, 2, offsetof(GridVertex, steps));
  }

 private:
  void build(const Frame& frame) override { grids_.start(plan(), frame.needs.products.facings); }
  void finishUpdate() override { grids_.finish(); }

  void drawTiles(bool trimmed) override {
    const int first = trimmed ? grids_.completeTriangleCount() : 0;
    const int last = trimmed ? grids_.triangleCount() : grids_.completeTriangleCount();
    vertexArray_->bind(0, grids_.vertices().buffer(), sizeof(GridVertex), &grids_.triangles().buffer());
    glDrawElements(GL_TRIANGLES, 3 * (last - first), GL_UNSIGNED_INT, bufferOffset(first * sizeof(glm::ivec3)));
  }

  KernelMesh forKernels() const override {
    return {.tileVertices = grids_.vertices().usedSpan(),
            .triangles = grids_.triangles().usedSpan(),
            .trimmedCount = grids_.triangleCount() - grids_.completeTriangleCount()};
  }

  bool hasTiles(bool trimmed) const override {
    return grids_.completeTriangleCount() != (trimmed ? grids_.triangleCount() : 0);
  }
  DeviceSpan<const float> facings() const override { return grids_.facings(); }
  std::int64_t triangleCount() const override { return grids_.triangleCount(); }
  std::size_t allocatedBytes() const override { return grids_.workspace().capacityBytes(); }

  SurfaceGrids grids_;
  std::unique_ptr<VertexArray> vertexArray_;
};

int stepsToEvaluate(const Settings& settings) {
  return gridSizeOption.in(settings) > 0 ? gridSizeOption.in(settings) : 256;
}

/// The paper's figure 14.
EvaluationWork evaluateSurface(const EvaluationTask& task) {
  const auto planner =
      std::make_shared<Planner>(task.backend, PlanOptions{.layout = layoutIn(task.settings), .fixedSteps = task.steps});
  const auto grids = std::make_shared<SurfaceGrids>(task.backend);
  return {[=, camera = defaultCamera(task.scene.bounds(), 1)]() mutable {
    // A view that has not moved would be planned only once.
    camera = camera.orbited(0.01);
    StageClock clock;
    planner->update(task.scene, View(camera, {256, 256}, task.scene.bounds()), {SurfaceGrids::reads}, clock);
    grids->evaluate(*planner);
  }};
}

/// The paper's figure 9.
EvaluationWork evaluateCurve(const EvaluationTask& task) {
  const Surface& surface = task.scene.model().faces[0].surface;
  const Curve3 curve{surface.knots[0], {surface.points.begin(), surface.points.begin() + surface.count(0)}};
  const auto grid = std::make_shared<CurveGrid>(task.backend);
  return {[=, layout = layoutIn(task.settings)] { grid->evaluate(curve, task.steps * task.steps, layout); }};
}

}  // namespace

SurfaceEntry describe() {
  return {.name = "grid",
          .help = "Kernels evaluate a grid into a vertex buffer (Krishnamurthy et al.)",
          .options = {layoutOption, gridSizeOption},
          .evaluates = {stepsToEvaluate, evaluateSurface, evaluateCurve},
          .runsInKernels = withAnySettings,
          .make = [](const Device& device, const Settings& settings) {
            return std::make_unique<GridSurface>(device, settings);
          }};
}

}  // namespace trimlab::techniques::grid
