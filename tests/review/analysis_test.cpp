// The analyses and the styles, read back from their pictures.
#include <gmock/gmock.h>

#include <numbers>

#include "core/io/file.hpp"
#include "core/raycast/ray_caster.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/primitives.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

/// The place of a colour on the scale of curvature, from -1 to 1. The light changes no ratio of its channels.
double placeOnScale(const glm::dvec4& colour) {
  const glm::dvec3 shares = (glm::dvec3(colour) * (0.98 / std::max({colour.r, colour.g, colour.b})) - 0.2) / 0.78;
  return (shares.r - shares.b) * (2 - shares.g) / 2;
}

class Analysis : public Drawing {
 protected:
  /// The mean and the Gaussian curvature at a point of the model, for one of its faces.
  using Curvatures = std::function<glm::dvec2(const glm::dvec3& point, const Face& face, const RayHit& hit)>;

  Analysis() { settings.edges = settings.boundary = false; }

  /// The greatest distance on the scale between a pixel's colour and the true curvature there.
  double curvatureError(const Scene& scene, const Curvatures& truth) {
    settings.show = "curvature";
    settings.curvatureRadius = 10;
    settings.tolerancePixels = 0.05;
    const View view(cameraFor(settings, scene.bounds()), settings.size, scene.bounds());
    const std::vector<RayHit> hits = RayCaster().cast(scene, view);
    double error = 0;
    int pixels = 0;
    for (const bool isMean : {true, false}) {
      settings.curvature = isMean ? "mean" : "gaussian";
      const Picture picture = draw(scene);
      for (int index = 0; index < sizeOf(hits); ++index) {
        const RayHit& hit = hits[index];
        if (hit.placement == RayHit::miss || picture.faces[index] != hit.placement || hit.normal.z < 0.5F) continue;
        const glm::dvec3 point =
            view.unproject(glm::dvec2(glm::ivec2(index % view.size.x, index / view.size.x)) + 0.5, hit.depth);
        const glm::dvec2 own = truth(point, scene.model().faces[scene.placements()[hit.placement].face], hit);
        const double bend = 10 * (isMean ? own.x : std::copysign(std::sqrt(std::abs(own.y)), own.y));
        // The root is steep where the Gaussian curvature changes its sign.
        if (!isMean && bend != 0 && std::abs(bend) < 0.2) continue;
        error = std::max(error, std::abs(placeOnScale(picture.colours[index]) - bend / (1 + std::abs(bend))));
        ++pixels;
      }
    }
    EXPECT_GT(pixels, 2000);
    return error;
  }

  int countOf(const Picture& picture, const glm::vec3& colour) const {
    return static_cast<int>(std::ranges::count_if(picture.colours, [&](const glm::vec4& each) {
      return glm::distance(glm::vec3(each) / 255.0F, colour) < 0.15F;
    }));
  }
};

constexpr double oneStepOfColour = 0.006;

TEST_F(Analysis, CurvatureIsRightOnASphereUpToItsPole) {
  const Scene sphere = sceneOf({sphereModel(16)});
  const auto truth = [](const glm::dvec3&, const Face&, const RayHit&) { return glm::dvec2(1.0 / 16, 1.0 / 256); };
  EXPECT_LT(curvatureError(sphere, truth), oneStepOfColour);
  EXPECT_GT(curvatureError(sceneOf({sphereModel(15)}), truth), 2 * oneStepOfColour)
      << "the check should tell them apart";
  settings.target = glm::dvec3(0, 0, 16);
  for (const double distance : {1.0, 0.01}) {
    settings.eye = glm::dvec3(0, 0, 16) + distance * glm::dvec3(0.1, -0.2, 1);
    EXPECT_LT(curvatureError(sphere, truth), oneStepOfColour) << distance;
  }
}

TEST_F(Analysis, CurvatureIsRightOnATubeAndATorusEvenMirroredAndScaled) {
  const auto ofTube = [](const glm::dvec3& point, const Face& face, const RayHit&) {
    return glm::dvec2(face.kind == SurfaceKind::plane ? 0 : (glm::length(glm::dvec2(point)) > 9 ? 0.5 / 12 : -0.5 / 6),
                      0);
  };
  EXPECT_LT(curvatureError(sceneOf({tubeModel(12, 6, 10)}), ofTube), oneStepOfColour);
  EXPECT_LT(curvatureError(sceneOf({movedBy(tubeModel(6, 3, 5), glm::dmat4(glm::dmat3(-2)))}), ofTube),
            oneStepOfColour);
  const auto ofTorus = [](const glm::dvec3& point, const Face&, const RayHit&) {
    const double fromAxis = glm::length(glm::dvec2(point)), alongRing = (fromAxis - 20) / 8 / fromAxis;
    return glm::dvec2((1.0 / 8 + alongRing) / 2, alongRing / 8);
  };
  EXPECT_LT(curvatureError(sceneOf({torusModel(20, 8)}), ofTorus), oneStepOfColour);
}

TEST_F(Analysis, CurvatureFollowsTheDerivativesOfAnySpline) {
  const auto truth = [](const glm::dvec3&, const Face& face, const RayHit& hit) {
    const auto of = [&](int u, int v) { return face.surface.derivative(hit.uv, u, v); };
    const glm::dvec3 a = of(1, 0), b = of(0, 1), across = glm::cross(a, b), normal = glm::normalize(across);
    const double l = glm::dot(normal, of(2, 0)), m = glm::dot(normal, of(1, 1)), n = glm::dot(normal, of(0, 2));
    return glm::dvec2(m * glm::dot(a, b) - (l * glm::dot(b, b) + n * glm::dot(a, a)) / 2, l * n - m * m) /
           glm::dot(across, across);
  };
  settings.view = "top";
  for (const int degree : {4, 13, 30}) {
    Random random(degree);
    Surface surface{{KnotVector::bezier(degree), KnotVector::bezier(5)}, {}};
    for (int index = 0; index < 6 * (degree + 1); ++index) {
      const glm::dvec2 place =
          glm::dvec2(glm::ivec2(index % (degree + 1), index / (degree + 1))) * 40.0 / glm::dvec2(degree, 5);
      surface.points.emplace_back(place, random.real(-6, 6), random.real(0.9, 1.1));
    }
    const Scene scene(modelOf({{.surface = surface.withKnot(0, 0.3).withKnot(1, 0.6)}}));
    EXPECT_LT(curvatureError(scene, truth), 3 * oneStepOfColour) << degree;
  }
}

TEST_F(Analysis, StripesBreakAcrossACreaseAndNotAcrossASmoothJoint) {
  // Two bent strips meet along x = 0, at that angle.
  const auto brokenRows = [&](double degrees) {
    const auto strip = [](double way, double slope) {
      const Curve3 profile{
          KnotVector::bezier(2),
          {{0, -30, 0, 1}, {15 * way, -30, 15 * slope, 1}, {30 * way, -30, 30 * slope - 4 - 2 * way, 1}}};
      return Face{.surface = Surface::extrusion(profile, {0, 1, 0}, 0, 60)};
    };
    const Picture picture = draw(Scene(modelOf({strip(-1, 0), strip(1, std::tan(glm::radians(degrees)))})));
    int broken = 0, dark = 0;
    for (int y = 60; y < 180; ++y) {
      const int left = picture.colours[picture.indexOf(159, y)].g, right = picture.colours[picture.indexOf(160, y)].g;
      EXPECT_NE(picture.faces[picture.indexOf(159, y)], picture.faces[picture.indexOf(160, y)]);
      broken += std::abs(left - right) > 150 ? 1 : 0;
      dark += left < 100 ? 1 : 0;
    }
    EXPECT_NEAR(dark, 60, 20) << "stripes should cross the joint";
    return broken;
  };
  settings.show = "zebra";
  settings.eye = glm::dvec3(0, 0, 130);
  settings.target = glm::dvec3(0);
  EXPECT_EQ(brokenRows(0), 0);
  EXPECT_GT(brokenRows(3), 30);
}

TEST_F(Analysis, DraftTellsEnoughFromTooLittle) {
  const glm::vec3 green(0.3, 0.76, 0.36), yellow(0.98, 0.85, 0.2), red(0.92, 0.25, 0.22);
  const Scene cone = sceneOf({coneModel(20, 19, 20)});
  const double degrees = glm::degrees(std::atan(0.05));
  settings.show = "draft";
  settings.view = "front";
  const auto sideAt = [&](double limit) {
    settings.draftDegrees = limit;
    const Picture picture = draw(cone);
    return glm::vec3(picture.colours[picture.indexOf(160, 120)]) / 255.0F;
  };
  EXPECT_LT(glm::distance(sideAt(degrees), green), 0.08F);
  EXPECT_LT(glm::distance(sideAt(degrees + 0.01), yellow), 0.08F);
  settings.pull = glm::dvec3(0, 0, -3);
  EXPECT_LT(glm::distance(sideAt(degrees), red), 0.08F);
}

TEST_F(Analysis, GapsMarksOpenEdgesAndFollowsAnEdit) {
  const glm::vec3 open(1, 0, 0), crease(0.22, 0.27, 0.36);
  Scene block = blockScene({30, 30, 30});
  settings = {.show = "gaps", .size = settings.size};
  for (const char* aa : {"coverage", "none"}) {
    settings.aa = aa;
    EXPECT_EQ(countOf(draw(block), open), 0);
    EXPECT_GT(countOf(draw(block), crease), 500);
  }
  Face lifted = block.model().faces[5];
  for (glm::dvec4& point : lifted.surface.points) point.z += 2;
  block.replaceFace(5, lifted);
  EXPECT_GT(countOf(draw(block), open), 300);
}

TEST_F(Analysis, ShowsThroughGlassAndBesideCaps) {
  const Scene sphere = sceneOf({sphereModel(10)});
  settings.show = "curvature";
  settings.curvatureRadius = 10;
  settings.background = "black";
  settings.opacity = 0.999;
  const auto middle = [&] { return draw(sphere).colours[120 * 320 + 160]; };
  EXPECT_NEAR(placeOnScale(middle()), 0.5, oneStepOfColour);
  settings.opacity = 1;
  settings.section = glm::dvec4(0, 0, 1, 0);
  EXPECT_EQ(middle().r, middle().b) << "a cap is no face of the model";
}

using Styles = Analysis;

TEST_F(Styles, SilhouettesAreOutlinedAndBlackPartsGetLightEdges) {
  settings = {.show = "drawing", .size = settings.size};
  const Scene sphere = sceneOf({sphereModel(10)});
  const Picture picture = draw(sphere);
  const double radius = std::sqrt(coveredPixels(picture) / std::numbers::pi);
  for (int degrees = 0; degrees < 360; ++degrees) {
    int darkest = 255;
    for (const double out : {-1.0, 0.0, 1.0}) {
      const glm::ivec2 pixel(glm::dvec2(160, 120) + (radius + out) * glm::dvec2(std::cos(glm::radians(1.0 * degrees)),
                                                                                std::sin(glm::radians(1.0 * degrees))));
      darkest = std::min<int>(darkest, picture.colours[picture.indexOf(pixel.x, pixel.y)].g);
    }
    EXPECT_LT(darkest, 200) << degrees;
  }
  EXPECT_EQ(picture.colours[picture.indexOf(150, 110)], glm::u8vec4(255));

  Model block = blockScene({30, 30, 30}).model();
  block.instances[0].colour = Colour(0, 0, 0, 1);
  settings = {.background = "black", .size = settings.size};
  for (const char* aa : {"coverage", "none"}) {
    settings.aa = aa;
    EXPECT_GT(countOf(draw(Scene(block)), {0.66, 0.68, 0.72}), 300) << aa;
  }
}

TEST_F(Styles, ACrowdOfTinyBallsKeepsItsColour) {
  // The larger crowd is drawn from small forms by the kernels.
  for (const int side : {40, 50}) {
    settings = {.size = {200, 150}};
    const Picture picture = draw(instancesOf("demo:sphere", side));
    EXPECT_GT(coveredPixels(picture), 2000);
    EXPECT_LT(std::ranges::count_if(picture.colours, [](const glm::u8vec4& colour) { return colour.g < 80; }), 100)
        << side;
  }
}

TEST_F(Styles, LinesGrowWithThePictureAndHiddenOnesAreDashed) {
  const Scene tube = sceneOf({tubeModel(12, 6, 20)});
  settings = {.show = "drawing", .view = "front", .orthographic = true};
  // Of the outline, along a row through the middle.
  const auto widthAt = [&](const glm::ivec2& size) {
    settings.size = size;
    const Picture picture = draw(tube);
    double ink = 0;
    for (int x = 0; x < size.x / 2; ++x) ink += (255 - picture.colours[picture.indexOf(x, size.y / 2)].g) / 227.0;
    return ink;
  };
  EXPECT_NEAR(widthAt({1280, 720}), 1.1, 0.2);
  EXPECT_NEAR(widthAt({2560, 1440}), 2.2, 0.2);
  settings.lineWidth = 7;
  EXPECT_NEAR(widthAt({320, 240}), 7, 0.2);

  settings.lineWidth = 0;
  settings.hiddenEdges = true;
  const Picture picture = draw(tube);
  const int bore = static_cast<int>(renderer.view().toPixel(renderer.view().toEye({6, 0, 10})).x);
  int dashed = 0;
  for (int y = 80; y < 160; ++y) dashed += picture.colours[picture.indexOf(bore, y)].g < 220 ? 1 : 0;
  EXPECT_NEAR(dashed, 50, 10);
}

TEST(StandardViews, LookFromTheirSidesWithTheModelFitted) {
  const Box3 bounds{{0, 0, 0}, {100, 40, 10}};
  const auto expectView = [&](const char* name, const glm::dvec3& up, const glm::dvec3& towardsEye,
                              const glm::dvec3& right) {
    const Settings settings{.view = name, .up = up};
    const View view(cameraFor(settings, bounds), settings.size, bounds);
    EXPECT_LT(glm::distance(view.rotation * towardsEye, {0, 0, 1}) + glm::distance(view.rotation * right, {1, 0, 0}),
              1e-6)
        << name;
    Box2 seen;
    for (int corner = 0; corner < 8; ++corner)
      seen.add(view.toPixel(view.toEye(bounds.corner(corner))) / glm::dvec2(view.size));
    EXPECT_THAT(std::max(seen.size().x, seen.size().y), testing::AllOf(testing::Gt(0.8), testing::Lt(1))) << name;
  };
  const glm::dvec3 x(1, 0, 0), y(0, 1, 0), z(0, 0, 1);
  expectView("front", z, -y, x);
  expectView("back", z, y, -x);
  expectView("right", z, x, y);
  expectView("left", z, -x, -y);
  expectView("top", z, z, x);
  expectView("bottom", z, -z, x);
  expectView("front", y, z, x);
  expectView("top", y, y, x);
}

TEST(Legends, AreInThePngUnlessTurnedOffAndAMeshIsRefused) {
  const TemporaryFolder folder;
  for (const char* show : {"zebra", "curvature", "draft", "gaps"}) {
    const std::string command = std::string("render demo:sphere --size=640x360 --show=") + show;
    ASSERT_EQ(runTrimlab(command + " -o with.png", folder).errors, "");
    ASSERT_EQ(runTrimlab(command + " -o without.png --legend=off", folder).status, 0);
    EXPECT_GT(readFile(folder / "with.png").size(), readFile(folder / "without.png").size() + 1000) << show;
  }
  EXPECT_THAT(runTrimlab("render demo:sphere --show=zebra --surface=occt -o x.png", folder).errors,
              testing::HasSubstr("cannot show zebra"));
}

}  // namespace
}  // namespace trimlab
