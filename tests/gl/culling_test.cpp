#include <gmock/gmock.h>
#include "core/io/load.hpp"
#include "experiments/accuracy.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using Culling = Drawing;

TEST_F(Culling, LeavesOutMuchOfACrowdOnTheFirstFrameAndChangesNoPixel) {
  const Scene scene = loadScene("demo:rotor,vanes=8").copied(64);
  for (const bool orthographic : {false, true}) {
    Camera camera = cameraFor(settings, scene.bounds()).orbited(orthographic ? 2 : 0);
    camera.orthographic = orthographic;
    settings.cull = true;
    const Picture culled = draw(scene, camera);
    const std::int64_t triangles = stats.triangles;
    const int patches = renderer.surface().planner()->culler().patchCount();
    settings.cull = false;
    const std::vector<PixelVerdict> verdicts = judgePixels(culled, draw(scene, camera), renderer.view());
    EXPECT_EQ(std::count(verdicts.begin(), verdicts.end(), PixelVerdict::wrong), 0);
    EXPECT_LT(triangles, 0.75 * stats.triangles);
    EXPECT_LT(patches, 0.8 * renderer.surface().planner()->culler().patchCount());
  }
}

TEST_F(Culling, AFaceBelowTheToleranceIsOnePoint) {
  const Scene scene(makeDemo("demo:rotor"));
  EXPECT_EQ(coveredPixels(draw(scene, {.eye = {0, -1e7, 0}, .target = {6000, 0, 6000}})), 1);
  EXPECT_EQ(stats.triangles, 0);
  EXPECT_EQ(renderer.surface().planner()->culler().speckCount(), sizeOf(scene.placements()));
}

TEST_F(Culling, TilesInAHoleGetNoTrianglesAndThoseInTheFaceNoTest) {
  const Scene scene(makeDemo("demo:plate,holes=1,bend=0"));
  draw(scene, {.eye = {0, 0, 2}});
  EXPECT_EQ(stats.triangles, 0);
  draw(scene, {.eye = {40, 0, 2}, .target = {40, 0, 0}});
  EXPECT_GT(stats.triangles, 0);
  EXPECT_EQ(stats.trimBytes, 0U);
}

TEST_F(Culling, InstancesShareTheirCells) {
  Model model = makeDemo("demo:plate,holes=100");
  settings.trim = "cells";
  const Camera camera{.eye = {0, 0, 400}, .orthographic = true};
  draw(Scene(model), camera);
  const std::size_t alone = stats.trimBytes;
  model.instances.push_back(model.instances[0]);
  model.instances[1].modelFromPart[3].x = 20;
  draw(Scene(model), camera);
  EXPECT_LT(stats.trimBytes, 1.05 * alone);
}

TEST_F(Culling, AutoTakesTheTechniqueThatAnotherSettingBelongsTo) {
  settings.textureSize = 64;
  settings.estimate = "area";
  draw(Scene(makeDemo("demo:plate")));
  EXPECT_EQ(renderer.settings().trim, "texture");
  EXPECT_EQ(renderer.settings().surface, "feedback");
}

}  // namespace
}  // namespace trimlab
