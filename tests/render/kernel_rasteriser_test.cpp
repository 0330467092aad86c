// The kernel rasteriser by itself, and beside OpenGL's.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "core/demo/demos.hpp"
#include "core/io/load.hpp"
#include "core/support/parallel.hpp"
#include "core/support/text.hpp"
#include "experiments/accuracy/accuracy.hpp"
#include "experiments/accuracy/image_quality.hpp"
#include "experiments/accuracy/smooth_truth.hpp"
#include "experiments/motion.hpp"
#include "render/picture_check.hpp"
#include "render/raster_choice.hpp"
#include "render/registry.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/primitives.hpp"
#include "tests/support/processors.hpp"

namespace trimlab {
namespace {

Settings settingsWith(std::string_view flags) {
  Settings settings{.backend = "cpu", .size = {320, 240}};
  for (const std::string_view flag : split(flags, ' ')) {
    if (!flag.empty()) applySetting(settings, split(flag, '=')[0], split(flag, '=')[1]);
  }
  return settings;
}

Picture pictureOf(Renderer& renderer, const Scene& scene, const Settings& settings) {
  renderer.draw(scene, Motion(scene, settings).cameraAt(0), settings, {.depths = true, .faces = true});
  return renderer.picture();
}

/// A sheet of triangles in eye space, whatever the scene.
struct GivenMesh final : SurfaceTechnique {
  static inline std::vector<LineVertex> vertices;
  static inline std::vector<glm::ivec3> triangles;

  /// `place` takes the unit square into eye space. Diagonals and windings are random.
  static void makeSheet(int side, const std::function<glm::vec3(glm::vec2)>& place) {
    std::mt19937 random(3);
    vertices.clear();
    triangles.clear();
    for (int index = 0; index < side * side; ++index) {
      const glm::ivec2 corner(index % side, index / side);
      vertices.push_back({place(glm::vec2(corner) / (side - 1.0F)), packNormal(glm::vec3(0, 0, 1), 0), 0xFF808080, 0});
      if (corner.x == 0 || corner.y == 0) continue;
      std::array<int, 4> quad{index, index - 1, index - side - 1, index - side};
      if (random() % 2 == 0) std::ranges::reverse(quad);
      triangles.insert(triangles.end(), {{quad[0], quad[1], quad[2]}, {quad[0], quad[3], quad[2]}});
    }
  }

  void update(const Frame& /*frame*/) override {}
  GlSurfaces* forOpenGl() override { return nullptr; }
  KernelMesh forKernels() const override {
    return {.vertices = {vertices.data(), sizeOf(vertices)}, .triangles = {triangles.data(), sizeOf(triangles)}};
  }
  void addFiguresTo(FrameStats& /*stats*/) const override {}
};

class FillRule : public testing::Test {
 protected:
  FillRule() {
    registry().add(
        SurfaceEntry{.name = "given", .trimsItself = true, .runsInKernels = withAnySettings, .make = [](auto&&...) {
                       return std::make_unique<GivenMesh>();
                     }});
  }
  ~FillRule() override { registry() = builtIn_; }

  /// How many pixels are covered by no triangle, by one, and by more. Half of the light passes each.
  std::array<int, 3> coverings(const Camera& camera) {
    Renderer renderer;
    renderer.draw(scene, camera, settings);
    std::array<int, 3> counts{};
    for (const glm::u8vec4& colour : renderer.picture().colours) ++counts[(colour.a + 63) / 127];
    return counts;
  }

 private:
  const Registry builtIn_ = registry();

 protected:
  const Scene scene{makeDemo("demo:sphere")};
  const Settings settings{.surface = "given",
                          .aa = "none",
                          .backend = "cpu",
                          .raster = "kernels",
                          .opacity = 0.5,
                          .background = "transparent",
                          .size = {128, 128}};
};

TEST_F(FillRule, CornersAndSidesThroughTheCentresCoverEachPixelOnce) {
  const Camera camera{.eye = {0, -500, 0}, .orthographic = true};
  const auto pixel = static_cast<float>(1 / View(camera, settings.size, scene.bounds()).focalPixels);
  // Each corner is on a pixel's centre, and the sheet is 96 pixels wide.
  GivenMesh::makeSheet(25, [&](glm::vec2 place) { return glm::vec3((96.0F * place - 48.5F) * pixel, -500); });
  EXPECT_THAT(coverings(camera), testing::ElementsAre(128 * 128 - 96 * 96, 96 * 96, 0));
}

TEST_F(FillRule, ClippedTrianglesStillCoverEachPixelOnce) {
  std::mt19937 random(5);
  std::uniform_real_distribution<float> jitter(-0.02F, 0.02F);
  // A slope that starts behind the eye, and reaches far beyond the guard band on all sides.
  for (const float reach : {3e3F, 1e5F, 1e7F}) {
    GivenMesh::makeSheet(10, [&](glm::vec2 place) {
      const glm::vec2 aside = (place - 0.5F + glm::vec2(jitter(random), jitter(random))) * reach;
      return glm::vec3(aside, -500 - 0.7F * aside.y - 0.2F * aside.x);
    });
    EXPECT_THAT(coverings({.eye = {0, -500, 0}}), testing::ElementsAre(0, 128 * 128, 0)) << reach;
  }
}

TEST_F(FillRule, ACornerThatIsNoNumberLosesItsOwnTrianglesAlone) {
  GivenMesh::makeSheet(9, [](glm::vec2 place) { return glm::vec3((place - 0.5F) * 600.0F, -500); });
  GivenMesh::vertices[40].position.x = std::numeric_limits<float>::quiet_NaN();
  const std::array<int, 3> counts = coverings({.eye = {0, -500, 0}});
  EXPECT_THAT(counts[0], testing::AllOf(testing::Gt(0), testing::Le(72 * 72)));
  EXPECT_EQ(counts[2], 0);
}

TEST(KernelRasteriser, NoBitDependsOnThreadsVectorsBlocksOrTheOrderOfItems) {
  const std::unique_ptr<Graphics> graphics = makeHostGraphics();
  const std::unique_ptr<Backend> cpu = openBackend("cpu", *graphics);
  for (const int lanes : {1, 8})
    EXPECT_EQ(findPictureDifference(*cpu, *openBackend("cpu", *graphics), lanes), std::nullopt) << lanes;
  const std::unique_ptr<Backend> shuffled = makeHostBackend(std::make_unique<ShuffledProcessor<>>(3), *graphics);
  EXPECT_EQ(findPictureDifference(*cpu, *shuffled), std::nullopt);

  const Scene scene = loadScene(occtSample("step/linkrods.step"));
  for (const char* flags : {"", "opacity=0.4", "aa=none"}) {
    const Settings settings = settingsWith(std::string("raster=kernels size=1000x700 ") + flags);
    Renderer renderer;
    const Picture onAll = pictureOf(renderer, scene, settings);
    const ThreadLimit limit(1);
    const Picture onOne = pictureOf(renderer, scene, settings);
    EXPECT_TRUE(onAll.colours == onOne.colours && onAll.depths == onOne.depths && onAll.faces == onOne.faces) << flags;
  }
}

TEST(KernelRasteriser, NothingOfOneFrameShowsInTheNext) {
  const Scene scene = loadScene(occtSample("step/screw.step"));
  Renderer kept;
  for (const char* flags : {"zoom=8", "", "background=transparent", "aa=msaa zoom=8", "aa=fxaa", "aa=none zoom=8",
                            "aa=msaa", "size=333x111 zoom=8", "size=111x333", "opacity=0.5 zoom=3", ""}) {
    const Settings settings = settingsWith(std::string("raster=kernels ") + flags);
    Renderer fresh;
    const Picture expected = pictureOf(fresh, scene, settings), found = pictureOf(kept, scene, settings);
    EXPECT_TRUE(found.colours == expected.colours && found.depths == expected.depths && found.faces == expected.faces)
        << flags;
    // A frame with no layers must not leave those of the one before to a later one.
    kept.draw(scene, cameraFor(settings, scene.bounds()).orbited(1), settings);
  }
}

TEST(KernelRasteriser, ACopyOfASceneIsDrawnAfterTheFirstHasGone) {
  const Settings settings = settingsWith("raster=kernels");
  auto first = std::make_unique<Scene>(makeDemo("demo:rotor"));
  const Scene second = *first;
  Renderer renderer;
  const Picture expected = pictureOf(renderer, *first, settings);
  renderer.draw(*first, cameraFor(settings, second.bounds()).orbited(1), settings);
  first.reset();
  const Scene overwriting(makeDemo("demo:rotor,vanes=9"));
  EXPECT_TRUE(pictureOf(renderer, second, settings).colours == expected.colours);
}

/// The pixels that differ plainly: all of them, and those where OpenGL's picture is smooth.
glm::ivec2 differencesOf(const Picture& found, const Picture& expected) {
  const auto differ = [](const glm::u8vec4& a, const glm::u8vec4& b) {
    return glm::distance(glm::vec4(a), glm::vec4(b)) > 24;
  };
  glm::ivec2 counts(0);
  for (int y = 1; y + 1 < found.size.y; ++y) {
    for (int x = 1; x + 1 < found.size.x; ++x) {
      const std::size_t index = found.indexOf(x, y);
      if (!differ(found.colours[index], expected.colours[index]) && found.faces[index] == expected.faces[index])
        continue;
      bool isOnEdge = false;
      for (int i = 0; i < 9; ++i) {
        const std::size_t other = found.indexOf(x + i % 3 - 1, y + i / 3 - 1);
        isOnEdge = isOnEdge || expected.faces[other] != expected.faces[index] ||
                   differ(expected.colours[other], expected.colours[index]);
      }
      counts += glm::ivec2(1, isOnEdge ? 0 : 1);
    }
  }
  return counts;
}

TEST(BothRasterisers, AgreeButForSinglePixelsOnEdges) {
  Renderer openGl, kernels;
  for (const char* name : {"step/screw.step", "occ/Pump_TopCover.brep"}) {
    const Scene scene = loadScene(occtSample(name));
    const std::string section = fmt::format("section=1,0,0,{}", scene.bounds().centre().x + 0.01);
    for (const std::string flags : {"",
                                    "aa=none",
                                    "aa=none edges=off",
                                    "aa=fxaa",
                                    "aa=sample3",
                                    "aa=msaa edges=off",
                                    "edges=off background=transparent",
                                    "opacity=0.4",
                                    "opacity=0.4 aa=none",
                                    section.c_str(),
                                    "orthographic=on",
                                    "zoom=100000",
                                    "show=normals edges=off",
                                    "show=cost trim=kdtree",
                                    "trim=kdtree coverage=search",
                                    "trim=table",
                                    "trim=texture",
                                    "surface=vregion",
                                    "surface=occt aa=none",
                                    "surface=raycast"}) {
      const Picture expected = pictureOf(openGl, scene, settingsWith("raster=opengl " + flags));
      const glm::ivec2 counts =
          differencesOf(pictureOf(kernels, scene, settingsWith("raster=kernels " + flags)), expected);
      EXPECT_GT(coveredPixels(expected), 3000) << name << " " << flags;
      EXPECT_LE(counts.x, coveredPixels(expected) / 100) << name << " " << flags;
      EXPECT_LE(counts.y, 3) << name << " " << flags;
    }
    // The measure can tell two pictures apart.
    EXPECT_GT(differencesOf(pictureOf(kernels, scene, settingsWith("raster=kernels edges=off")),
                            pictureOf(openGl, scene, settingsWith("raster=opengl")))
                  .x,
              300);
  }
}

TEST(BothRasterisers, DrawAsManyWires) {
  const Scene scene(makeDemo("demo:ripple"));
  Renderer renderer;
  const auto wirePixels = [&](const std::string& raster) {
    const Picture plain = pictureOf(renderer, scene, settingsWith("aa=none tolerance=2 raster=" + raster));
    return differencesOf(pictureOf(renderer, scene, settingsWith("show=wireframe tolerance=2 raster=" + raster)), plain)
        .x;
  };
  const int expected = wirePixels("opengl");
  EXPECT_GT(expected, 1000);
  EXPECT_NEAR(wirePixels("kernels"), expected, 0.1 * expected);
}

TEST(SmallForms, KeepTheToleranceAndAreSmoothedLikeOtherFaces) {
  const Scene scene = instancesOf(occtSample("step/screw.step"), 15);
  Renderer renderer;
  for (const char* flags : {"size=200x150", "size=400x300 orthographic=on", "size=300x200 tolerance=0.2"}) {
    Settings settings = settingsWith(std::string("raster=kernels edges=off ") + flags);
    const Truth truth(scene, cameraFor(settings, scene.bounds()), settings.size);
    for (const char* aa : {"none", "coverage"}) {
      settings.aa = aa;
      EXPECT_LE(judgeDrawing(renderer, settings, truth).greatestError(), settings.tolerancePixels)
          << flags << " " << aa;
    }
    const Picture reference = smoothTruth(truth, settings);
    const double withForms = qualityOf(pictureOf(renderer, scene, settings), reference).psnr;
    EXPECT_GT(renderer.pipeline().planner()->culler().forms().size, 100) << flags;
    settings.cull = false;
    EXPECT_GT(withForms, qualityOf(pictureOf(renderer, scene, settings), reference).psnr - 1.5) << flags;
    EXPECT_EQ(renderer.pipeline().planner()->culler().forms().size, 0);
  }
}

/// Copies that share no face, with large trimmed faces among them.
std::vector<Scene> crowdsOfCopies() {
  return {loadScene("demo:rotor,vanes=8").copied(64), loadScene(occtSample("occ/Motor-c.brep")).copied(12)};
}

TEST(SmallForms, DrawMostOfAWholeCrowdWhoseFacesArePlacedOnce) {
  Renderer renderer;
  for (const Scene& scene : crowdsOfCopies()) {
    for (const char* flags : {"size=400x300 aa=none", "size=400x300 orthographic=on", "size=240x320 tolerance=0.2"}) {
      const Settings settings = settingsWith(std::string("raster=kernels edges=off ") + flags);
      const Truth truth(scene, cameraFor(settings, scene.bounds()), settings.size);
      EXPECT_LE(judgeDrawing(renderer, settings, truth).greatestError(), settings.tolerancePixels) << flags;
      const Culler& culler = renderer.pipeline().planner()->culler();
      EXPECT_GT(culler.forms().size, 100) << flags;
      // At a fine tolerance, the larger faces would take too many triangles.
      if (settings.tolerancePixels < 0.5) continue;
      EXPECT_GT(culler.forms().size, 2 * culler.patchCount()) << flags;
    }
  }
}

TEST(SmallForms, GiveWayToThePlanWhereTheyAreFarFinerThanTheViewNeeds) {
  const Scene scene = loadScene(occtSample("iges/bearing.iges")).copied(27);
  Renderer renderer;
  const auto trianglesWith = [&](const std::string& cull) {
    const Settings settings = settingsWith("raster=kernels size=1280x720 zoom=0.1 cull=" + cull);
    return renderer.draw(scene, cameraFor(settings, scene.bounds()), settings).triangles;
  };
  EXPECT_LT(trianglesWith("on"), 2 * trianglesWith("off"));
}

TEST(SmallForms, OfInstancesServeEverySmallSize) {
  constexpr int side = 50;
  const Scene scene = instancesOf("demo:sphere", side);
  Renderer renderer;
  for (const char* size : {"size=100x100", "size=140x140", "size=200x200", "size=280x280", "size=400x400"}) {
    pictureOf(renderer, scene, settingsWith(std::string("raster=kernels aa=none edges=off ") + size));
    EXPECT_GT(renderer.pipeline().planner()->culler().forms().size, side * side / 2) << size;
    EXPECT_EQ(renderer.pipeline().planner()->culler().patchCount(), 0) << size;
  }
}

TEST(SmallForms, AreTheSameWhateverWasDrawnBefore) {
  const Scene scene = crowdsOfCopies().front();
  Renderer kept;
  for (const char* size : {"size=640x480", "size=160x120", "size=320x240"}) {
    const Settings settings = settingsWith(std::string("raster=kernels ") + size);
    Renderer fresh;
    EXPECT_TRUE(pictureOf(kept, scene, settings).colours == pictureOf(fresh, scene, settings).colours) << size;
  }
}

TEST(SmallForms, LeaveEveryFaceToATechniqueThatIsCompared) {
  const Scene scene = instancesOf(occtSample("step/screw.step"), 15);
  Renderer renderer;
  for (const char* flag : {"trim=table", "trim=texture", "trim=kdtree", "trim=slabs", "trim=list", "estimate=slefe"}) {
    pictureOf(renderer, scene, settingsWith(std::string("raster=kernels size=200x150 ") + flag));
    EXPECT_EQ(renderer.pipeline().planner()->culler().forms().size, 0) << flag;
  }
}

TEST(SmallForms, FollowAnEditOfTheirFace) {
  Scene scene = instancesOf(occtSample("step/screw.step"), 15);
  const Settings settings = settingsWith("raster=kernels");
  Renderer kept, fresh;
  const Picture before = pictureOf(kept, scene, settings);
  Face face = scene.model().faces[0];
  for (glm::dvec4& point : face.surface.points) point.z += 10;
  scene.replaceFace(0, face);
  const Picture after = pictureOf(kept, scene, settings);
  EXPECT_FALSE(after.colours == before.colours);
  EXPECT_TRUE(after.colours == pictureOf(fresh, scene, settings).colours);
}

TEST(RasterChoice, AutoTakesKernelsWhereTheyCanAndOpenGlIsSoftware) {
  if (hasHardwareOpenGl()) GTEST_SKIP() << "this machine has a GPU";
  for (const char* flags : {"", "trim=table", "trim=texture", "trim=kdtree", "trim=slabs", "trim=list", "trim=cells",
                            "surface=grid", "surface=vregion", "surface=occt", "aa=msaa", "preset=krishnamurthy"})
    EXPECT_EQ(rasteriserFor(settingsWith(flags)), "kernels") << flags;
  for (const char* flags :
       {"surface=tess", "surface=glu", "density=votes", "estimate=net", "raster=opengl", "preset=wu-peters"})
    EXPECT_EQ(rasteriserFor(settingsWith(flags)), "opengl") << flags;
  EXPECT_EQ(errorOf([] { requireRasteriserFits(settingsWith("raster=kernels density=votes")); }),
            "trim table with these options needs OpenGL, so it cannot use raster kernels");
}

}  // namespace
}  // namespace trimlab
