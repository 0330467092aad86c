#include "core/demo/demos.hpp"
#include "core/io/load.hpp"
#include "gl/opengl_graphics.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

/// Counts the pixels that disagree with `pixelsInside`, a signed distance to the true outline, by more than a pixel.
template <class Distance>
int pixelsOffOutline(const Picture& picture, const Distance& pixelsInside) {
  int wrong = 0;
  for (int y = 0; y < picture.size.y; ++y) {
    for (int x = 0; x < picture.size.x; ++x) {
      const double inside = pixelsInside(glm::dvec2(x, y) + 0.5);
      if (std::abs(inside) > 1 && (inside > 0) != (picture.depths[picture.indexOf(x, y)] > 0)) ++wrong;
    }
  }
  return wrong;
}

Face flatFace(std::vector<TrimLoop> loops) {
  Face face;
  face.surface = Surface::plane({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {{-50, -50}, {50, 50}});
  face.loops = std::move(loops);
  return face;
}

/// The factor, and whether to take the reference pipeline in place of the defaults.
class Zoom : public Drawing, public testing::WithParamInterface<std::tuple<double, bool>> {
 protected:
  Zoom() {
    settings = {.size = settings.size};
    if (std::get<bool>(GetParam())) settings = {.surface = "tess", .trim = "table", .size = settings.size};
  }

  double factor = std::get<double>(GetParam());
};

TEST_P(Zoom, ASpheresOutlineIsRightToThePixel) {
  const Scene scene(makeDemo("demo:sphere,radius=50"));
  const double halfAngle = std::asin(50.0 / 300);
  const glm::dvec3 eye(0, -300, 0);
  const glm::dvec3 grazing(0.6 * std::sin(halfAngle), std::cos(halfAngle), 0.8 * std::sin(halfAngle));
  const Picture picture = draw(scene, {.eye = eye, .target = eye + 300.0 * grazing, .fovDegrees = 30 / factor});
  const View& view = renderer.view();
  EXPECT_GT(coveredPixels(picture), 10'000);
  EXPECT_EQ(pixelsOffOutline(picture,
                             [&](const glm::dvec2& pixel) {
                               return (halfAngle - std::acos(glm::normalize(view.unproject(pixel, 1) - eye).y)) *
                                      view.focalPixels;
                             }),
            0);
}

TEST_P(Zoom, TheRimOfAHoleIsRightToThePixelFarFromTheOrigin) {
  const glm::dvec3 centre(1e7, 0, 0);
  Model model = modelOf({flatFace({rectangleLoop({{-50, -50}, {50, 50}}), ellipseLoop({0, 0}, {10, 10})})});
  model.instances[0].modelFromPart[3] = {centre, 1};
  const glm::dvec3 rim = centre + glm::dvec3(6, 8, 0);
  const double height = 80 / factor;
  const Picture picture = draw(Scene(model), {.eye = rim + glm::dvec3(0, 0, height), .target = rim});
  const View& view = renderer.view();
  EXPECT_EQ(pixelsOffOutline(picture,
                             [&](const glm::dvec2& pixel) {
                               return (glm::distance(view.unproject(pixel, height), centre) - 10) *
                                      view.magnification(height);
                             }),
            0);
  // The line along the rim is set back by less than a pixel.
  EXPECT_NEAR(picture.depths.back() / height, 1, 1e-4);
  EXPECT_NEAR(*std::max_element(picture.depths.begin(), picture.depths.end()) / height, 1, 1 / view.focalPixels);
}

INSTANTIATE_TEST_SUITE_P(Factors, Zoom, testing::Combine(testing::Values(1, 100, 100'000), testing::Bool()));

TEST_F(Drawing, NoBackgroundShowsFromInsideASolid) {
  settings.edges = false;
  settings.tolerancePixels = 0.5;
  Random random(3);
  for (const std::string& name : {std::string("demo:sphere"), occtSample("step/screw.step")}) {
    const Scene scene = loadScene(name);
    for (int turn = 0; turn < 12; ++turn) {
      const glm::dvec3 eye = scene.bounds().centre() + 0.01 * scene.bounds().diagonal() * random.direction();
      const Picture picture = draw(scene, {.eye = eye, .target = eye + random.direction(), .fovDegrees = 90});
      EXPECT_EQ(coveredPixels(picture), sizeOf(picture.depths)) << name << ", turn " << turn;
    }
  }
}

TEST_F(Drawing, ASubPixelGapIsClosedAndARealOneShows) {
  settings.edges = false;
  const Scene scene(modelOf({flatFace({polygonLoop({{-50, -50}, {-10.02, -50}, {9.98, 50}, {-50, 50}})}),
                             flatFace({polygonLoop({{50, -50}, {-9.98, -50}, {10.02, 50}, {50, 50}})})}));
  const int all = settings.size.x * settings.size.y;
  EXPECT_EQ(coveredPixels(draw(scene, {.eye = {0, 0, 60}})), all);
  EXPECT_LT(coveredPixels(draw(scene, {.eye = {0, 0, 2}})), all - 6 * settings.size.y);
}

TEST_F(Drawing, TheFirstFrameAfterAJumpIsAlreadyRight) {
  const Scene scene(makeDemo("demo:rotor"));
  const Camera close{.eye = {120, -40, 50}, .target = {110, 0, 26}};
  draw(scene);
  const Picture jumped = draw(scene, close);
  Renderer fresh = rendererUnderTest();
  fresh.draw(scene, close, settings, {.depths = true, .faces = true});
  EXPECT_TRUE(jumped.colours == fresh.picture().colours);
  EXPECT_TRUE(jumped.depths == fresh.picture().depths);
}

TEST_F(Drawing, FacesHaveTheirColoursAndIdsAndEdgesAreDark) {
  std::vector faces{flatFace({rectangleLoop({{-40, -20}, {0, 20}})}), flatFace({rectangleLoop({{0, -20}, {40, 20}})})};
  faces[0].colour = Colour(1, 0, 0, 1);
  faces[1].colour = Colour(0, 0, 1, 1);
  const Scene scene(modelOf(faces));
  const auto darkPixels = [](const Picture& picture) {
    return std::count_if(picture.colours.begin(), picture.colours.end(),
                         [](glm::u8vec4 c) { return c.r + c.g + c.b < 100; });
  };
  const Picture picture = draw(scene, {.eye = {0, 0, 200}});
  const std::size_t left = picture.indexOf(120, 120);
  const std::size_t right = picture.indexOf(200, 120);
  EXPECT_GT(picture.colours[left].r, 3 * picture.colours[left].b);
  EXPECT_GT(picture.colours[right].b, 3 * picture.colours[right].r);
  EXPECT_EQ(picture.faces[left], 0);
  EXPECT_EQ(picture.faces[right], 1);
  EXPECT_EQ(picture.faces[0], Picture::noFace);
  EXPECT_GT(darkPixels(picture), 600);
  settings.edges = false;
  EXPECT_EQ(darkPixels(draw(scene, {.eye = {0, 0, 200}})), 0);
}

TEST_F(Drawing, ASphereIsShadedSmoothlyOverItsPoleAndSeam) {
  const Picture picture = draw(Scene(makeDemo("demo:sphere")), {.eye = {10, 0, 110}});
  int sharpest = 0;
  for (int y = 1; y < picture.size.y; ++y) {
    for (int x = 0; x < picture.size.x; ++x) {
      sharpest = std::max(
          sharpest, std::abs(picture.colours[picture.indexOf(x, y)].g - picture.colours[picture.indexOf(x, y - 1)].g));
    }
  }
  EXPECT_LE(sharpest, 3);
}

TEST_F(Drawing, ThePeerDrawsTheSamePictureAndRemeshesOnlyForACloserView) {
  for (const std::string& name : {std::string("demo:rotor,vanes=6"), occtSample("step/screw.step")}) {
    const Scene scene = loadScene(name);
    settings.surface = "tess";
    const int exact = coveredPixels(draw(scene));
    settings.surface = "occt";
    EXPECT_NEAR(coveredPixels(draw(scene)), exact, 0.06 * exact);
    const std::int64_t triangles = stats.triangles;
    Camera camera = cameraFor(settings, scene.bounds());
    camera.eye = glm::mix(camera.target, camera.eye, 3.0);
    draw(scene, camera);
    EXPECT_EQ(stats.triangles, triangles);
    camera.eye = glm::mix(camera.target, camera.eye, 0.1);
    draw(scene, camera);
    draw(scene);
    EXPECT_GT(stats.triangles, triangles);
  }
}

TEST_F(Drawing, TheCudaBackEndDrawsWhatTheCpuDraws) {
  const Scene scene(makeDemo("demo:rotor"));
  settings.backend = "cpu";
  const Picture expected = draw(scene);
  OpenGlGraphics graphics;
  if (const std::string cause = errorOf([&] { openBackend("cuda", graphics); }); cause != "no error")
    GTEST_SKIP() << cause;
  settings.backend = "cuda";
  EXPECT_TRUE(draw(scene).colours == expected.colours);
}

}  // namespace
}  // namespace trimlab
