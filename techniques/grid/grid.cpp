// Krishnamurthy, Khardekar and McMains: kernels evaluate every point, and OpenGL draws plain triangles.
#include "gl/registry.hpp"
#include "techniques/grid/kernels/grid_evaluator.hpp"
#include "techniques/shared/tiled_surface.hpp"

namespace trimlab {
namespace {

class GridSurface final : public TiledSurface {
 public:
  GridSurface(Device& device, const Frame& frame)
      : TiledSurface(device, frame, {"techniques/grid/grid.vert"},
                     {.reader = PlanReader::kernels, .fixedSteps = frame.settings.gridSize}),
        grids_(device.backend) {
    vertexArray_.addFloats(0, 3, offsetof(GridVertex, position));
    vertexArray_.addFloats(0, 3, offsetof(GridVertex, normal));
    vertexArray_.addIntegers(0, 2, offsetof(GridVertex, steps));
  }

 private:
  void update(const Frame& /*frame*/) override { grids_.start(plan()); }
  void finishUpdate() override { grids_.finish(); }

  void drawTiles(bool trimmed) override {
    const int first = trimmed ? grids_.completeTriangleCount() : 0;
    const int last = trimmed ? grids_.triangleCount() : grids_.completeTriangleCount();
    vertexArray_.bind(0, grids_.vertices().buffer(), sizeof(GridVertex), &grids_.triangles().buffer());
    glDrawElements(GL_TRIANGLES, 3 * (last - first), GL_UNSIGNED_INT, bufferOffset(first * sizeof(glm::ivec3)));
  }

  bool hasClass(bool trimmed) const override {
    return grids_.completeTriangleCount() != (trimmed ? grids_.triangleCount() : 0);
  }
  DeviceSpan<const float> facings() const override { return grids_.facings(); }
  std::int64_t triangleCount() const override { return grids_.triangleCount(); }
  std::size_t allocatedBytes() const override { return grids_.workspace().capacityBytes(); }

  SurfaceGrids grids_;
  VertexArray vertexArray_;
};

}  // namespace

SurfaceEntry describeGrid() {
  return {.name = "grid",
          .help = "Kernels evaluate a grid into a vertex buffer (Krishnamurthy et al.)",
          .make = [](Device& device, const Frame& frame) { return std::make_unique<GridSurface>(device, frame); }};
}

}  // namespace trimlab
