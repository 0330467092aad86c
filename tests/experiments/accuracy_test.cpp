// The measure itself, on pictures that are made by hand from the truth.
#include "experiments/accuracy/accuracy.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "core/io/load.hpp"
#include "experiments/accuracy/error_map.hpp"
#include "experiments/accuracy/image_quality.hpp"
#include "experiments/accuracy/pixel_errors.hpp"
#include "experiments/accuracy/smooth_truth.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

/// From above, with a millimetre for each pixel of a picture that is 100 high.
const Camera millimetreCamera{.eye = {0, 0, 50}, .up = {0, 1, 0}, .fovDegrees = 90, .orthographic = true};

Face sheetAt(double z, const Box2& part, const std::vector<TrimLoop>& holes = {}) {
  Face face{.surface = Surface::plane({0, 0, z}, {1, 0, 0}, {0, 1, 0}, {{-500, -500}, {500, 500}}), .loops = holes};
  face.loops.push_back(rectangleLoop(part));
  return face;
}

class Measure : public testing::Test {
 protected:
  void look(std::vector<Face> faces) {
    scene = std::make_unique<Scene>(modelOf(std::move(faces)));
    truth = std::make_unique<Truth>(*scene, millimetreCamera, glm::ivec2(100));
    picture = {truth->size(), {}, {}, {}};
    for (int i = 0; i < 100 * 100; ++i) {
      const RayHit& hit = truth->at({i % 100, i / 100});
      picture.faces.push_back(hit.placement);
      picture.depths.push_back(hit.placement == RayHit::miss ? 0 : static_cast<float>(hit.depth));
    }
  }

  /// The pixel whose lower left corner is at (x, y) in the model.
  static std::size_t indexAt(int x, int y) { return (y + 50) * 100 + x + 50; }
  Picture with(int x, int y, int face, double z) const {
    Picture changed = picture;
    changed.faces[indexAt(x, y)] = face;
    changed.depths[indexAt(x, y)] = face == Picture::noFace ? 0 : static_cast<float>(50 - z);
    return changed;
  }
  double errorOf(int x, int y, int face, double z = 0) const {
    return errorsInPixels(with(x, y, face, z), *truth)[indexAt(x, y)];
  }

  std::unique_ptr<Scene> scene;
  std::unique_ptr<Truth> truth;
  Picture picture;
};

TEST_F(Measure, IsTheDistanceToWhereTheAnswerIsTrueInFaceDepthAndCoverage) {
  look({sheetAt(0, {{-20.3, -20}, {20.2, 20}}), sheetAt(-10, {{10, -30}, {40, 30}})});
  EXPECT_THAT(errorsInPixels(picture, *truth), testing::Each(0));
  EXPECT_NEAR(errorOf(-21, 0, 0), 0.2, 1e-3);
  EXPECT_NEAR(errorOf(-34, 24, 0), std::hypot(13.2, 4.5), 1e-3);
  EXPECT_NEAR(errorOf(-20, 0, Picture::noFace), 0.8, 0.02);
  EXPECT_NEAR(errorOf(-9, 0, Picture::noFace), 11.8, 0.02);
  EXPECT_NEAR(errorOf(0, 0, 0, 0.7), 0.7, 0.01);
  EXPECT_NEAR(errorOf(0, 0, 0, -3), 3, 0.01);
  // The lower sheet is really there, but hidden.
  EXPECT_NEAR(errorOf(17, 0, 1, -10), 2.7, 0.02);
  // No face has this number, and no depth is this.
  EXPECT_NEAR(errorOf(0, 0, 7), std::hypot(100, 100), 1e-3);
  EXPECT_NEAR(errorOf(0, 0, 0, std::nan("")), std::hypot(100, 100), 1e-3);
}

TEST_F(Measure, JudgesThePicturesBorderByWhatLiesBeyondIt) {
  look({sheetAt(0, {{-49.9, -200}, {54, 200}}), sheetAt(0, {{-200, -200}, {-50.2, 200}})});
  EXPECT_NEAR(errorOf(49, 49, Picture::noFace), 4.5, 0.02);
  EXPECT_NEAR(errorOf(-50, 0, 1), 0.7, 1e-3);
  EXPECT_NEAR(errorOf(0, -50, Picture::noFace), 50.4, 0.02);
}

TEST_F(Measure, FindsFacesAndSlitsThatAreFarThinnerThanItsRays) {
  look({sheetAt(0, {{-40, -40}, {0, 40}}, {rectangleLoop({{-20.3, -30}, {-20.3 + 1e-6, 30}})}),
        sheetAt(0, {{20.3, -30}, {20.3 + 1e-6, 30}})});
  EXPECT_NEAR(errorOf(-21, 0, Picture::noFace), 0.2, 1e-3);
  EXPECT_NEAR(errorOf(20, 0, 1), 0.2, 1e-3);
}

TEST_F(Measure, ACrackBetweenTwoFacesThatMeetIsNoSlit) {
  look({sheetAt(0, {{-40, -40}, {0.4, 40}}), sheetAt(0, {{0.4, -40}, {40, 40}})});
  EXPECT_NEAR(errorOf(0, 0, 0), 0.1, 1e-3);
  EXPECT_NEAR(errorOf(0, 0, Picture::noFace), 39.5, 0.02);
}

TEST_F(Measure, OfTwoFacesThatCoincideEitherIsTrue) {
  look({sheetAt(0, {{-40, -40}, {40, 40}}), sheetAt(0, {{-40, -40}, {40, 40}})});
  for (const int face : {0, 1}) EXPECT_EQ(errorOf(0, 0, face), 0);
}

TEST_F(Measure, FindsASilhouetteBetweenThePixels) {
  look(makeDemo("demo:sphere,radius=30.3").faces);
  EXPECT_NEAR(errorOf(21, 21, 0), std::hypot(21.5, 21.5) - 30.3, 0.03);
  EXPECT_NEAR(errorOf(25, 25, 0), std::hypot(25.5, 25.5) - 30.3, 0.1);
  EXPECT_NEAR(errorOf(20, 21, Picture::noFace), 30.3 - std::hypot(20.5, 21.5), 0.03);
}

TEST_F(Measure, ALineMendsACrackAndHidesNoOtherError) {
  look({sheetAt(0, {{-40.3, -40}, {0.4, 40}}), sheetAt(0, {{0.4, -40}, {40.7, 40}})});
  const auto judged = [&](const Picture& bare, const Picture& lined) { return judgePixels(bare, lined, *truth, 0.5); };
  const Picture cracked = with(0, 0, Picture::noFace, 0);
  EXPECT_EQ(judged(cracked, cracked).count(PixelVerdict::wrong), 1);
  EXPECT_EQ(judged(cracked, with(0, 0, 0, -0.6)).greatestError(), 0);
  // A line that widens the outline is not counted, and one that is astray is.
  EXPECT_EQ(judged(picture, with(-41, 0, 0, -0.6)).count(PixelVerdict::same), 100 * 100);
  EXPECT_NEAR(judged(picture, with(-45, 0, 0, -0.6)).greatestError(), 4.2 - 1, 1e-3);
  // What a trim test cuts off too much still counts under a line.
  const Accuracy covered = judged(with(40, 0, Picture::noFace, 0), with(40, 0, 1, -0.6));
  EXPECT_NEAR(covered.greatestError(), 0.2, 0.02);
  EXPECT_EQ(covered.count(PixelVerdict::shifted), 1);
}

TEST_F(Measure, ThePercentileIsOfThePixelsThatTrulyShowTheModel) {
  look({sheetAt(0, {{-25, -20}, {25, 20}})});
  for (int x = 0; x < 5; ++x) picture = with(x, 0, 0, 5 - x);
  const Accuracy accuracy = judgePixels(picture, picture, *truth, 2.5);
  EXPECT_EQ(accuracy.modelPixels, 2000);
  EXPECT_NEAR(accuracy.errorExceededBy(0.001), 3, 0.01);
  EXPECT_EQ(accuracy.count(PixelVerdict::wrong), 3);
}

TEST_F(Measure, TheSmoothTruthHasTheAreaOfWhatLiesBetweenThePixelsCentres) {
  look({sheetAt(0, {{-40, -40}, {0, 40}}, {ellipseLoop({-20, 0}, {0.4, 0.4})}), sheetAt(0, {{20.1, -30}, {20.35, 30}}),
        makeDemo("demo:sphere,radius=5").faces[0]});
  const Picture smooth = smoothTruth(*truth, {.background = "transparent"});
  const auto areaIn = [&](int left, int right) {
    double area = 0;
    for (int i = 0; i < 100 * 100; ++i)
      area += i % 100 - 50 >= left && i % 100 - 50 < right ? smooth.colours[i].a / 255.0 : 0;
    return area;
  };
  EXPECT_NEAR(areaIn(-30, -10), 20 * 80 - std::numbers::pi * 0.16, 0.1);
  EXPECT_NEAR(areaIn(10, 30), 0.25 * 60, 0.1);
  EXPECT_NEAR(areaIn(0, 10), std::numbers::pi * 25 / 2, 0.15);
}

using SmoothTruth = Drawing;

TEST_F(SmoothTruth, IsWhatTheRasteriserTendsToAndNoticesAFaultThatAllItsPicturesShare) {
  const Scene scene = loadScene(occtSample("step/screw.step"));
  const Camera camera = cameraFor(settings, scene.bounds());
  const Truth truth(scene, camera, {160, 120});
  settings.edges = settings.boundary = false;
  settings.size = {1280, 960};
  for (const double opacity : {1.0, 0.4}) {
    settings.opacity = opacity;
    const Picture smooth = smoothTruth(truth, settings);
    settings.trim = "auto";
    EXPECT_GT(qualityOf(shrunk(draw(scene, camera), 8), smooth).psnr, 50) << opacity;
    settings.trim = "none";
    EXPECT_LT(qualityOf(shrunk(draw(scene, camera), 8), smooth).psnr, 40) << opacity;
  }
}

TEST(ErrorMap, TheCropIsWhereTheWeightIs) {
  std::vector<int> weights(100);
  weights[76] = weights[87] = 2;
  weights[11] = 3;
  EXPECT_EQ(heaviestWindow(weights, {10, 10}, {2, 2}), glm::ivec2(6, 7));
}

}  // namespace
}  // namespace trimlab
