#include "experiments/measure.hpp"

#include "core/demo/demos.hpp"
#include "core/io/load.hpp"
#include "experiments/accuracy/accuracy.hpp"
#include "experiments/metrics.hpp"
#include "experiments/motion.hpp"
#include "render/registry.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

TEST(Spread, IsTheMedianTheNearestRankAndTheMost) {
  std::vector<double> values(40);
  for (int i = 0; i < 40; ++i) values[i] = 40 - i;
  const Spread spread = spreadOf(values);
  EXPECT_EQ(spread.median, 20.5);
  EXPECT_EQ(spread.p95, 38);
  EXPECT_EQ(spread.max, 40);
}

using Moving = Drawing;

TEST_F(Moving, AZoomEndsAHundredTimesCloserWithAnEdgeInView) {
  const Scene scene(makeDemo("demo:plate"));
  settings.motion = "zoom";
  const Motion motion(scene, settings);
  const auto reach = [&](double at) { return glm::distance(motion.cameraAt(at).eye, motion.cameraAt(at).target); };
  EXPECT_NEAR(reach(0) / reach(1), 100, 1e-9);
  const Picture picture = draw(scene, motion.cameraAt(1));
  EXPECT_NEAR(coveredPixels(picture) / static_cast<double>(picture.pixelCount()), 0.5, 0.4);
}

class Aiming : public Drawing {
 protected:
  std::int64_t wrongWithNoTrimTest(const Scene& scene, double zoom) {
    settings.zoom = zoom;
    settings.trim = "none";
    settings.size = {160, 120};
    return judgeDrawing(renderer, settings, Truth(scene, Motion(scene, settings).cameraAt(0), settings.size))
        .count(PixelVerdict::wrong);
  }
};

TEST_F(Aiming, GoesToACurvedTrimPastStraightOnesAndHiddenOnesThatAreNearerTheMiddle) {
  const TrimLoop border = rectangleLoop({{0, 0}, {1, 1}});
  Face below = faceWith({border, ellipseLoop({0.3, 0.5}, {0.03, 0.03})}, false);
  for (glm::dvec4& point : below.surface.points) point.z -= 5;
  const Face top =
      faceWith({border, rectangleLoop({{0.48, 0.48}, {0.52, 0.52}}), ellipseLoop({0.85, 0.8}, {0.07, 0.1})}, false);
  const Scene scene(modelOf({below, top}));
  for (const bool orthographic : {false, true}) {
    const Aim aim = aimAtTrim(scene, {.eye = {0, -20, 200}, .orthographic = orthographic}, 1.5);
    EXPECT_EQ(aim.face, 1);
    EXPECT_NEAR(glm::distance(aim.point, {35, 21, 0}), 7, 1e-9);
  }
}

TEST_F(Aiming, DoesNotDependOnThePicturesSizeAndFallsBackToTheTarget) {
  const Scene scene(makeDemo("demo:rotor"));
  EXPECT_EQ(Motion(scene, {.size = {64, 48}, .zoom = 50}).cameraAt(0),
            Motion(scene, {.size = {2048, 1536}, .zoom = 50}).cameraAt(0));
  const Aim away = aimAtTrim(scene, {.eye = {0, 0, 1000}, .target = {0, 0, 2000}}, 1);
  EXPECT_EQ(away.point, glm::dvec3(0, 0, 2000));
  EXPECT_FALSE(away.face);
}

TEST_F(Aiming, EndsWhereLeavingOutTheTrimTestIsWrong) {
  for (const std::string& name :
       {occtSample("step/screw.step"), occtSample("iges/bearing.iges"), std::string("demo:cap")})
    EXPECT_GT(wrongWithNoTrimTest(loadScene(name), 100), 100) << name;
}

TEST_F(Aiming, DoesSoOnEachSharedModelThatHasSuchAPlace) {
  if (sharedModels().empty()) GTEST_SKIP() << noSharedModels;
  int trimmed = 0;
  for (const std::string& name : sharedModels()) {
    const Scene scene = loadScene(name);
    if (wrongWithNoTrimTest(scene, 1) == 0) continue;
    EXPECT_GT(wrongWithNoTrimTest(scene, 100), 100) << name;
    ++trimmed;
  }
  EXPECT_GE(trimmed, 13);
}

using Steps = Drawing;

TEST_F(Steps, AreAllDeclaredAndEachThatIsDeclaredIsTimed) {
  const Scene scene(makeDemo("demo:plate,holes=1"));
  for (const SurfaceEntry& surface : registry().surfaces()) {
    for (const char* workload : {"scene", "domains", "surface"}) {
      settings = {.surface = surface.name, .size = {48, 32}, .frames = 1, .motion = "edit", .workload = workload};
      std::set<std::string> timed;
      for (const auto& [step, milliseconds] : measure(renderer, scene, settings).stageMilliseconds)
        timed.insert(columnOfStep(step));
      EXPECT_EQ(timed, stepColumnsOf(settings)) << surface.name << " " << workload;
    }
  }
}

TEST_F(Moving, AnOrbitGoesOnceRoundTheTarget) {
  settings.motion = "orbit";
  const Motion motion(Scene(makeDemo("demo:sphere")), settings);
  const glm::dvec3 start = motion.cameraAt(0).eye;
  EXPECT_LT(glm::distance(motion.cameraAt(0.5).eye, {-start.x, -start.y, start.z}), 0.5);
  EXPECT_EQ(motion.cameraAt(1), motion.cameraAt(0));
}

}  // namespace
}  // namespace trimlab
