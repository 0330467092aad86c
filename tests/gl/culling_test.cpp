#include <gmock/gmock.h>
#include "core/io/load.hpp"
#include "core/scene/solids.hpp"
#include "experiments/accuracy/accuracy.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

class Culling : public Drawing {
 protected:
  /// Of the triangles and patches that are drawn without culling, less than these shares are left with it.
  void expectCulled(const Scene& scene, double triangleShare, double patchShare) {
    for (const bool orthographic : {false, true}) {
      Camera camera = cameraFor(settings, scene.bounds()).orbited(orthographic ? 2 : 0);
      camera.orthographic = orthographic;
      settings.cull = true;
      EXPECT_EQ(judgeDrawing(renderer, settings, Truth(scene, camera, settings.size)).count(PixelVerdict::wrong), 0);
      draw(scene, camera);
      // A small form counts all of its grid, since it is culled only as it is drawn. OpenGL has none.
      const int ofForms = renderer.pipeline().planner()->culler().formTriangleCount();
      const std::int64_t triangles = stats.triangles - ofForms;
      const int patches = renderer.pipeline().planner()->culler().patchCount();
      settings.cull = false;
      draw(scene, camera);
      EXPECT_LT(triangles, triangleShare * stats.triangles);
      // Forms spend some triangles to spare the plan.
      EXPECT_LT(triangles + ofForms, 1.2 * stats.triangles);
      EXPECT_LT(patches, patchShare * renderer.pipeline().planner()->culler().patchCount());
    }
  }
};

// Neither crowd loses half of its triangles. Only flat faces hide others, and the nut's outside is mostly curved; and
// the cells beside a silhouette are kept, which on a face of a few cells is more than the front half.
TEST_F(Culling, LeavesOutMuchOfACrowdOnTheFirstFrameAndChangesNoPixel) {
  settings.surface = "grid";
  expectCulled(loadScene(occtSample("occ/Pump_Nut.brep")).copied(125), 0.6, 0.95);
  for (const char* surface : {"grid", "tess"}) {
    settings.surface = surface;
    expectCulled(loadScene("demo:rotor,vanes=8").copied(64), 0.68, 0.55);
  }
}

TEST_F(Culling, AFoldedFaceHidesOnlyWhatIsBehindIt) {
  // A shelf that slopes down from x = 10. If it went on level, it would cover the tiles above the slope.
  Face shelf{.surface = {{KnotVector::piecewiseBezier(1, {0, 1, 2}), KnotVector::bezier(1)}, {}}};
  for (const double y : {0, 10}) {
    for (const glm::dvec2 profile : {glm::dvec2(0, 0), {10, 0}, {20, -10}})
      shelf.surface.points.emplace_back(profile.x, y, profile.y, 1);
  }
  std::vector<Face> faces{shelf};
  constexpr int side = 46;
  for (int tile = 0; tile < side * side; ++tile) {
    const glm::dvec2 corner = glm::dvec2(12, 2) + 0.125 * glm::dvec2(glm::ivec2(tile % side, tile / side));
    faces.push_back({.surface = Surface::plane({0, 0, -1}, {1, 0, 0}, {0, 1, 0}, {corner, corner + 0.125})});
  }
  Model model;
  model.instances.push_back({.part = model.addPart("shelf", std::move(faces))});
  const Scene scene(std::move(model));
  const Camera above{.eye = {10, 5, 50}, .target = {10, 5, 0}, .up = {0, 1, 0}};
  EXPECT_EQ(judgeDrawing(renderer, settings, Truth(scene, above, settings.size)).count(PixelVerdict::wrong), 0);
}

TEST_F(Culling, AFaceBelowTheToleranceIsOnePoint) {
  const Scene scene(makeDemo("demo:rotor"));
  // The picture's axes run between pixels, where a point could fall to either side. So the model is off both.
  EXPECT_EQ(coveredPixels(draw(scene, {.eye = {0, -1e7, 0}, .target = {6000, 0, 6000}})), 1);
  EXPECT_EQ(stats.triangles, 0);
  EXPECT_EQ(renderer.pipeline().planner()->culler().pointCount(), sizeOf(scene.placements()));
}

TEST_F(Culling, BackFacesShowThroughAGapInASolidOnceItIsWideOnTheScreen) {
  Model model = loadScene(occtSample("step/screw.step")).model();
  const Scene whole(model);
  const Camera camera = cameraFor(settings, whole.bounds());
  const Picture picture = draw(whole, camera);
  // The face in the middle of the picture moves aside, by as much as its tolerance allows.
  Face& face = model.faces[whole.placements()[picture.faces[picture.indexOf(160, 120)]].face];
  face.tolerance = 0.02 * whole.bounds().diagonal();
  for (glm::dvec4& point : face.surface.points) point.x += face.tolerance;
  const Scene gaping(model);
  ASSERT_TRUE(isSoundSolid(gaping, gaping.model().parts[0]));
  EXPECT_EQ(judgeDrawing(renderer, settings, Truth(gaping, camera, settings.size)).count(PixelVerdict::wrong), 0);
}

TEST_F(Culling, ASheetInThePartOfASolidKeepsItsBackAndTheSolidDoesNot) {
  Model model = loadScene(occtSample("step/screw.step")).model();
  const Box3 bounds = Scene(model).bounds();
  const Camera camera = cameraFor(settings, bounds);
  const auto trianglesOf = [&] {
    const Scene scene(model);
    EXPECT_EQ(judgeDrawing(renderer, settings, Truth(scene, camera, settings.size)).count(PixelVerdict::wrong), 0);
    draw(scene, camera);
    return stats.triangles;
  };
  const std::int64_t alone = trianglesOf();
  model.parts[0].faces.push_back(sizeOf(model.faces));
  model.parts[0].bodies.push_back({.shells = {{sizeOf(model.faces)}}});
  model.faces.push_back({.surface = Surface::plane(bounds.min, {0, 1, 0}, {1, 0, 0}, {{0, 0}, {30, 30}})});
  EXPECT_THAT(trianglesOf() - alone, testing::AllOf(testing::Ge(2), testing::Le(8)));
}

TEST_F(Culling, KeepsTheLineThatClosesAGapJustBehindASilhouette) {
  const std::filesystem::path file = sharedModel("nist-ctc02-geom-ap203.stp");
  if (!std::filesystem::exists(file)) GTEST_SKIP() << noSharedModels;
  const Scene scene = loadScene(file);
  settings.size = {640, 360};
  settings.trim = "kdtree";
  EXPECT_EQ(judgeDrawing(renderer, settings, Truth(scene, cameraFor(settings, scene.bounds()), settings.size))
                .count(PixelVerdict::wrong),
            0);
}

TEST_F(Culling, TilesInAHoleGetNoTrianglesAndThoseInTheFaceNoTest) {
  const Scene scene(makeDemo("demo:plate,holes=1,bend=0"));
  // The default on a GPU is the table, which has an empty entry for each strip even so.
  settings.trim = "cells";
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
  applySetting(settings, "texture-size", "64");
  applySetting(settings, "estimate", "area");
  draw(Scene(makeDemo("demo:plate")));
  EXPECT_EQ(renderer.settings().trim, "texture");
  EXPECT_EQ(renderer.settings().surface, "feedback");
}

}  // namespace
}  // namespace trimlab
