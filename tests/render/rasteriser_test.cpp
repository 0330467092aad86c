// The renderer with a rasteriser and a surface of the test's own, and no OpenGL context.
#include <gmock/gmock.h>

#include "core/demo/demos.hpp"
#include "render/registry.hpp"
#include "render/renderer.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

/// Sets the pixel at each point of the boundary lines.
class DotRasteriser final : public Rasteriser {
 public:
  Graphics& graphics() override { return *graphics_; }
  bool isSoftware() const override { return true; }
  bool readsGeometryInKernels() const override { return true; }

  GeometryNeeds begin(const PictureRequest& request) override {
    picture_ = {
        request.view.size, {}, {}, std::vector<int>(request.view.size.x * request.view.size.y, Picture::noFace)};
    return {.products = {.boundaryLines = Use::drawing}};
  }
  void prepare(Backend& /*backend*/, const Geometry& /*geometry*/, StageClock& /*clock*/) override {}
  void draw(const Geometry& geometry, FrameStats& /*stats*/) override {
    const View& view = geometry.plan->plannedView();
    for (const LineVertex& vertex : geometry.plan->lineVertices().download()) {
      const glm::ivec2 pixel = glm::clamp(glm::ivec2(view.toPixel(vertex.position)), glm::ivec2(0), view.size - 1);
      picture_.faces[picture_.indexOf(pixel.x, pixel.y)] = vertex.placement;
    }
  }
  void forget() override {}
  Picture picture(const View& /*view*/, Layers /*layers*/) const override { return picture_; }
  std::optional<PixelHit> hitAt(const glm::ivec2& /*pixel*/, const View& /*view*/) const override { return {}; }

 private:
  std::unique_ptr<Graphics> graphics_ = makeHostGraphics();
  Picture picture_;
};

struct OutlineSurface final : SurfaceTechnique {
  std::optional<PlanNeeds> planNeeds() const override { return PlanNeeds{}; }
  void update(const Frame& /*frame*/) override {}
  GlSurfaces* forOpenGl() override { return nullptr; }
  void addFiguresTo(FrameStats& /*stats*/) const override {}
};

TEST(Rasteriser, AnotherOneNeedsNoOpenGl) {
  const Registry builtIn = registry();
  registry().add(
      SurfaceEntry{.name = "outline", .trimsItself = true, .runsInKernels = withAnySettings, .make = [](auto&&...) {
                     return std::make_unique<OutlineSurface>();
                   }});
  const Scene scene(makeDemo("demo:plate,holes=9"));
  const Camera camera = defaultCamera(scene.bounds(), 1);
  Renderer renderer(std::make_unique<DotRasteriser>());
  renderer.draw(scene, camera, {.surface = "outline", .backend = "cpu", .size = {300, 300}});
  EXPECT_GT(std::ranges::count(renderer.picture().faces, 0), 100);
  for (const SurfaceEntry& surface : builtIn.surfaces()) {
    if (surface.runsInKernels) continue;
    EXPECT_EQ(errorOf([&] { renderer.draw(scene, camera, {.surface = surface.name, .backend = "cpu"}); }),
              "surface " + surface.name + " needs OpenGL, so it cannot use raster kernels");
  }
  registry() = builtIn;
}

}  // namespace
}  // namespace trimlab
