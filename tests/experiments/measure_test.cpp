#include "experiments/measure.hpp"

#include "core/demo/demos.hpp"
#include "experiments/motion.hpp"
#include "tests/support/drawing.hpp"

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
  const Motion motion(renderer, scene, settings);
  const auto reach = [&](double at) { return glm::distance(motion.cameraAt(at).eye, motion.cameraAt(at).target); };
  EXPECT_NEAR(reach(0) / reach(1), 100, 1e-9);
  const Picture picture = draw(scene, motion.cameraAt(1));
  EXPECT_NEAR(coveredPixels(picture) / static_cast<double>(picture.pixelCount()), 0.5, 0.4);
}

TEST_F(Moving, AnOrbitGoesOnceRoundTheTarget) {
  settings.motion = "orbit";
  const Motion motion(renderer, Scene(makeDemo("demo:sphere")), settings);
  const glm::dvec3 start = motion.cameraAt(0).eye;
  EXPECT_LT(glm::distance(motion.cameraAt(0.5).eye, {-start.x, -start.y, start.z}), 0.5);
  EXPECT_EQ(motion.cameraAt(1), motion.cameraAt(0));
}

}  // namespace
}  // namespace trimlab
