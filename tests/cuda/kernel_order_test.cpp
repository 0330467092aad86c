// Built with ThreadSanitizer and with the bounds of every span asserted.
#include <gtest/gtest.h>

#include "core/demo/demos.hpp"
#include "core/support/parallel.hpp"
#include "cuda/raster/kernel_rasteriser.hpp"
#include "cuda/self_check.hpp"
#include "techniques/grid/kernels/grid_evaluator.hpp"
#include "tests/support/processors.hpp"

namespace trimlab {
namespace {

TEST(Kernels, GiveTheSameBytesShuffledOnPlainThreads) {
  // The sanitizer cannot see into TBB, so that stays on this thread, where it runs the items in order.
  const ThreadLimit limit(1);
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  const std::unique_ptr<Backend> shuffled = makeHostBackend(std::make_unique<ShuffledProcessor<>>(3), *graphics);
  EXPECT_EQ(findKernelDifference(*openBackend("cpu", *graphics), *shuffled), std::nullopt);
}

/// The grids of a scene, untrimmed.
Picture rasterise(Backend& backend, const Scene& scene, AntiAliasing::Kind aa, double opacity) {
  backend.sharesGeometry = false;
  const View view(defaultCamera(scene.bounds(), 1), {90, 70}, scene.bounds());
  const PictureRequest request{.scene = scene,
                               .view = view,
                               .layers = {true, true},
                               .aa = {aa},
                               .hasPlan = true,
                               .transparent = opacity < 1,
                               .opacity = opacity,
                               .edges = true,
                               .boundary = true};
  const std::unique_ptr<Rasteriser> rasteriser = makeKernelRasteriser();
  FrameStats stats;
  Planner plan(backend);
  plan.update(scene, view, {rasteriser->begin(request).products | techniques::grid::SurfaceGrids::reads}, stats.clock);
  techniques::grid::SurfaceGrids grids(backend);
  grids.evaluate(plan);
  const Geometry geometry{
      .plan = &plan,
      .facings = plan.facings(),
      .kernelMesh = {.tileVertices = grids.vertices().usedSpan(), .triangles = grids.triangles().usedSpan()}};
  rasteriser->prepare(backend, geometry, stats.clock);
  rasteriser->draw(geometry, stats);
  return rasteriser->picture(view, request.layers);
}

TEST(Kernels, RasteriseTheSamePictureShuffledOnPlainThreads) {
  using Kind = AntiAliasing::Kind;
  const ThreadLimit limit(1);
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  const std::unique_ptr<Backend> shuffled = makeHostBackend(std::make_unique<ShuffledProcessor<>>(3), *graphics);
  const Scene scene(makeDemo("demo:rotor,vanes=4"));
  for (const auto& [aa, opacity] :
       {std::pair(Kind::coverage, 1.0), {Kind::coverage, 0.5}, {Kind::msaa, 1.0}, {Kind::fxaa, 1.0}}) {
    const Picture expected = rasterise(*openBackend("cpu", *graphics), scene, aa, opacity);
    const Picture found = rasterise(*shuffled, scene, aa, opacity);
    EXPECT_GT(std::ranges::count_if(expected.depths, [](float depth) { return depth > 0; }), 500);
    EXPECT_TRUE(found.colours == expected.colours && found.depths == expected.depths && found.faces == expected.faces);
  }
}

}  // namespace
}  // namespace trimlab
