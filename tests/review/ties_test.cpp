// What lies at one depth, or nearly so.
#include <gtest/gtest.h>

#include <glm/gtc/matrix_transform.hpp>

#include "core/io/load.hpp"
#include "core/raycast/ray_caster.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/primitives.hpp"

namespace trimlab {
namespace {

Scene tieCase(const std::string& name) { return loadScene(TRIMLAB_SOURCE_DIR "/tests/data/" + name + ".trimlab"); }

Model colouredAs(Model model, const Colour& colour) {
  for (Face& face : model.faces) face.colour = colour;
  return model;
}

class Ties : public Drawing {
 protected:
  /// The pixels with which all within two pixels agree on the faces that their rays meet, in the true picture.
  std::vector<bool> innerPixels(const Scene& scene, const Camera& camera) const {
    std::vector<std::vector<int>> layers(static_cast<std::size_t>(settings.size.x) * settings.size.y);
    for (const auto& [pixel, hit] : RayCaster().castThrough(scene, View(camera, settings.size, scene.bounds())))
      layers[pixel.y * settings.size.x + pixel.x].push_back(hit.placement);
    std::vector<bool> isInner(layers.size());
    for (int index = 2 * settings.size.x + 2; index + 2 * settings.size.x + 2 < sizeOf(layers); ++index) {
      isInner[index] = !layers[index].empty();
      for (int near = 0; near < 25; ++near)
        isInner[index] =
            isInner[index] && layers[index + (near / 5 - 2) * settings.size.x + near % 5 - 2] == layers[index];
    }
    return isInner;
  }

  /// Over an orbit, those of the inner pixels whose hue is not the ray caster's.
  int stripedPixels(const Scene& scene) {
    settings.edges = false;
    int striped = 0, inner = 0;
    for (int step = 0; step < 5; ++step) {
      const Camera camera = cameraFor(settings, scene.bounds()).orbited(0.31 * step);
      const std::string surface = std::exchange(settings.surface, "raycast");
      const Picture truth = draw(scene, camera);
      settings.surface = surface;
      const Picture picture = draw(scene, camera);
      const std::vector<bool> isInner = innerPixels(scene, camera);
      for (int index = 0; index < sizeOf(isInner); ++index) {
        const glm::ivec4 change = glm::ivec4(picture.colours[index]) - glm::ivec4(truth.colours[index]);
        striped += isInner[index] && std::abs(change.r - change.b) > 24 ? 1 : 0;
        inner += isInner[index] ? 1 : 0;
      }
    }
    EXPECT_GT(inner, 10000);
    return striped;
  }

  const Colour red{1, 0, 0, 1}, blue{0, 0, 1, 1};
};

TEST_F(Ties, ARodInItsBoreDoesNotStripeInSectionOrThroughGlass) {
  // The rod is turned, so that its triangles are not those of the bore.
  const Model rod = movedBy(colouredAs(cylinderModel(10, 30), blue),
                            glm::rotate(glm::translate(glm::dmat4(1), {0, 0, -5}), 0.2, glm::dvec3(0, 0, 1)));
  const Scene scene = sceneOf({colouredAs(tubeModel(14, 10, 20), red), rod,
                               movedBy(colouredAs(blockScene({40, 40, 5}).model(), red), glm::dvec3(-20, -20, -10))});
  settings.opacity = 0.6;
  EXPECT_EQ(stripedPixels(scene), 0);
  settings.opacity = 1;
  settings.section = glm::dvec4(0.3, -1, 0, 2);
  settings.cap = false;
  EXPECT_EQ(stripedPixels(scene), 0);
}

TEST_F(Ties, OverlappingSolidsShowTheFirstOnFlushFacesAndOnCaps) {
  const Model block = blockScene({30, 30, 10}).model();
  const Scene scene = sceneOf(
      {colouredAs(block, red), movedBy(colouredAs(block, blue), glm::rotate(glm::translate(glm::dmat4(1), {12, -4, 0}),
                                                                            0.4, glm::dvec3(0, 0, 1)))});
  EXPECT_EQ(stripedPixels(scene), 0);
  settings.section = glm::dvec4(0.05, 0.02, 1, 6);
  const Picture picture = draw(scene);
  const View& view = renderer.view();
  for (int step = 0; step < 100; ++step) {
    const glm::dvec2 place = glm::dvec2(16, 10) + glm::dvec2(glm::ivec2(step % 10, step / 10));
    const glm::ivec2 pixel(view.toPixel(view.toEye({place, 6 - 0.05 * place.x - 0.02 * place.y})));
    EXPECT_EQ(renderer.ownerOfCap(picture.faces[picture.indexOf(pixel.x, pixel.y)]), 0);
  }
}

TEST_F(Ties, TheFaceThatGivesWayLeavesNoSpecksAlongItsEdges) {
  const Model tube = tubeModel(14, 10, 20), block = movedBy(blockScene({30, 30, 5}).model(), glm::dvec3(20, -15, 0));
  const Scene scene = sceneOf({colouredAs(tube, red), colouredAs(block, red), colouredAs(block, blue),
                               movedBy(colouredAs(tube, blue), glm::rotate(glm::dmat4(1), 0.2, glm::dvec3(0, 0, 1)))});
  settings.aa = "coverage";
  const auto isBluish = [](const glm::ivec4& colour) { return colour.b > colour.g + 40; };
  for (const bool edges : {true, false}) {
    settings.edges = edges;
    for (int step = 0; step < 8; ++step) {
      const Picture picture = draw(scene, cameraFor(settings, scene.bounds()).orbited(0.73 * step));
      // At the ends of a silhouette, the triangles of either tube may stick out.
      EXPECT_LT(std::ranges::count_if(picture.colours, isBluish), 12) << "edges " << edges << ", step " << step;
    }
  }
}

TEST_F(Ties, APlaneOnAFaceKeepsIt) {
  const Scene box = tieCase("box");
  for (const char* surface : {"grid", "tess", "raycast"}) {
    for (const bool orthographic : {false, true}) {
      for (const bool cap : {false, true}) {
        settings = {.surface = surface,
                    .aa = "none",
                    .cull = false,
                    .size = settings.size,
                    .orthographic = orthographic,
                    .cap = cap};
        const Picture whole = draw(box);
        settings.section = glm::dvec4(0, 0, 1, 20);
        EXPECT_TRUE(draw(box).faces == whole.faces) << surface << orthographic << cap;
      }
    }
  }
}

TEST_F(Ties, AFaceThatIsSeenEdgeOnGivesNoFalseDepth) {
  std::vector<Scene> scenes{tieCase("ell")};
  if (std::filesystem::exists(sharedModel("as1-oc-214.stp")))
    scenes.push_back(loadScene(sharedModel("as1-oc-214.stp")));
  settings.orthographic = true;
  for (const Scene& scene : scenes) {
    for (const glm::dvec3& side : {glm::dvec3(0, 0, 1), glm::dvec3(0, 0, -1), glm::dvec3(1, 0, 0)}) {
      const Camera camera = Camera{.eye = side, .orthographic = true}.fittedTo(scene.bounds(), 4.0 / 3);
      std::vector<std::vector<RayHit>> hits(std::size_t{320} * 240);
      for (const auto& [pixel, hit] : RayCaster().castThrough(scene, View(camera, settings.size, scene.bounds())))
        hits[pixel.y * 320 + pixel.x].push_back(hit);
      const Picture picture = draw(scene, camera);
      const double pixel = 1 / renderer.view().focalPixels;
      int wrong = 0;
      for (int index = 0; index < sizeOf(hits); ++index) {
        // Beside its silhouette, a round face has every depth.
        const auto isThere = [&](const RayHit& hit) {
          return std::abs(hit.depth - picture.depths[index]) < 1.5 * pixel || hit.normal.z < 0.999F;
        };
        const auto isAt = [&](int near) {
          return std::ranges::any_of(hits[std::clamp(index + (near / 3 - 1) * 320 + near % 3 - 1, 0, sizeOf(hits) - 1)],
                                     isThere);
        };
        wrong += picture.depths[index] != 0 && std::ranges::none_of(std::views::iota(0, 9), isAt) ? 1 : 0;
      }
      EXPECT_EQ(wrong, 0) << side.x << " " << side.z;
    }
  }
}

TEST_F(Ties, HiddenEdgesDoNotShowThroughAThinWall) {
  const Scene lid = tieCase("lid");
  settings.size = {300, 200};
  const auto darkPixelsFrom = [&](const glm::dvec3& eye) {
    settings.eye = eye;
    const Picture picture = draw(lid);
    int dark = 0;
    for (int step = 0; step < 200 * 160; ++step) {
      const glm::dvec2 place =
          glm::dvec2(25, 15) + glm::dvec2(glm::ivec2(step % 200, step / 200)) * glm::dvec2(0.25, 0.3125);
      const glm::ivec2 pixel(renderer.view().toPixel(renderer.view().toEye({place, 20})));
      dark += picture.colours[picture.indexOf(pixel.x, pixel.y)].g < 140 ? 1 : 0;
    }
    return dark;
  };
  // The wall is about a pixel thick.
  for (const char* aa : {"coverage", "sample2", "none", "msaa"}) {
    settings.aa = aa;
    for (const bool orthographic : {false, true}) {
      settings.orthographic = orthographic;
      for (const glm::dvec3& eye : {glm::dvec3(50, 40, 400), glm::dvec3(70, 20, 400), glm::dvec3(150, -60, 300)})
        EXPECT_EQ(darkPixelsFrom(eye), 0) << aa << " from " << eye.x << ", orthographic " << orthographic;
    }
  }
}

TEST_F(Ties, ShadingHoldsThroughAVeryNarrowLens) {
  const Scene scene = sceneOf(
      {colouredAs(tubeModel(14, 10, 20), red), movedBy(colouredAs(sphereModel(9), blue), glm::dvec3(0, 0, 18))});
  const auto changedPixels = [](const Picture& a, const Picture& b, float most) {
    int count = 0;
    for (std::size_t i = 0; i < a.colours.size(); ++i)
      count += glm::distance(glm::vec4(a.colours[i]), glm::vec4(b.colours[i])) > most ? 1 : 0;
    return count;
  };
  settings.orthographic = true;
  const Picture parallel = draw(scene);
  settings.orthographic = false;
  settings.fovDegrees = 1e-4;
  const Camera far = cameraFor(settings, scene.bounds());
  const Picture narrow = draw(scene, far);
  EXPECT_LT(changedPixels(narrow, parallel, 20), 30);
  EXPECT_NEAR(narrow.depths[narrow.indexOf(160, 120)] + narrow.depthOffset, glm::distance(far.eye, far.target), 20);

  // From near by, the same lens shows a speck of the sphere, all in one colour.
  settings.eye = glm::dvec3(100, -200, 300);
  settings.target = glm::dvec3(1, 2, 22);
  settings.show = "normals";
  const RayHit hit = RayCaster().cast(scene, View(cameraFor(settings, scene.bounds()), {1, 1}, scene.bounds()))[0];
  Picture truth = narrow;
  std::ranges::fill(truth.colours, glm::round(127.5F * glm::vec4(hit.normal + 1.0F, 2)));
  for (const char* surface : {"grid", "tess"}) {
    settings.surface = surface;
    EXPECT_EQ(changedPixels(draw(scene), truth, 1.1), 0) << surface;
  }
}

}  // namespace
}  // namespace trimlab
