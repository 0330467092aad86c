// Every registered technique against the ray caster.
#include <gmock/gmock.h>

#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "experiments/accuracy/accuracy.hpp"
#include "experiments/motion.hpp"
#include "render/raster_choice.hpp"
#include "render/registry.hpp"
#include "techniques/kdtree/packing.hpp"
#include "techniques/list/packing.hpp"
#include "techniques/slabs/packing.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {

namespace {

using namespace techniques::kdtree;
using namespace techniques::list;
using namespace techniques::slabs;

/// A technique under test. It keeps its renderer, and so its compiled programs.
struct Entrant {
  std::string flags;
  Settings settings;
  Renderer renderer;

  explicit Entrant(std::string assignments) : flags(std::move(assignments)) {
    settings.aa = "none";
    for (const std::string_view assignment : split(flags, ' '))
      applySetting(settings, split(assignment, '=')[0], split(assignment, '=')[1]);
  }
};

/// Every trim but `none` on every surface that takes one, and every other surface, on each rasteriser that it runs on.
std::deque<Entrant> everyTechnique() {
  std::deque<Entrant> entrants;
  const auto enter = [&](const std::string& flags) {
    if (canRunInKernels(entrants.emplace_back(flags + " raster=opengl").settings))
      entrants.emplace_back(flags + " raster=kernels");
  };
  for (const char* flags :
       {"trim=table density=votes", "surface=tess trim=table estimate=slefe", "estimate=net trim=kdtree chord-band=off",
        "surface=bicubic cubic-reduction=least-squares trim=texture texture-curves=cubic"})
    enter(flags);
  entrants.emplace_back("trim=texture texture-curves=cubic raster=kernels");
  entrants.emplace_back("trim=cells cull=off raster=kernels");
  for (const SurfaceEntry& surface : registry().surfaces()) {
    if (surface.trimsItself) enter("surface=" + surface.name);
    for (const TrimEntry& trim : registry().trims()) {
      if (trim.name != "none" && !surface.trimsItself) enter("surface=" + surface.name + " trim=" + trim.name);
    }
  }
  return entrants;
}

/// The peers take an outer loop and holes that keep clear of it and of each other; see `docs/techniques.md`.
bool isBeyond(const std::string& surface, const std::string& hardCase) {
  static const std::map<std::string, std::set<std::string>> limits{{"occt", {"islands in holes", "degree 100"}},
                                                                   {"glu", {"touching loops", "slivers"}}};
  const bool hasLoopsThatMeet = hardCase == "tangent loops" || hardCase == "loops on and over the border" ||
                                hardCase == "self-crossing loops" || hardCase.starts_with("random");
  return limits.contains(surface) && (hasLoopsThatMeet || limits.at(surface).contains(hardCase));
}

class Conformance : public Drawing {
 protected:
  static void expectWithinTolerance(Entrant& entrant, const Truth& truth, const std::string& scene) {
    const Accuracy accuracy = judgeDrawing(entrant.renderer, entrant.settings, truth);
    // GLU spends the tolerance on the surface and again on the loops, and nothing closes the cracks between its faces.
    const bool isGlu = entrant.settings.surface == "glu";
    const double error = isGlu && entrant.settings.boundary ? accuracy.errorExceededBy(0.01) : accuracy.greatestError();
    EXPECT_LE(error, (isGlu ? 2 : 1) * entrant.settings.tolerancePixels)
        << entrant.flags << ": " << scene << ", " << accuracy.count(PixelVerdict::wrong) << " wrong pixels";
  }

  const Camera above{.eye = {10, -30, 170}};
};

TEST_F(Conformance, EveryTechniqueOnEverySurfaceAgreesWithTheReferenceOnTheHardCases) {
  std::deque<Entrant> entrants = everyTechnique();
  // One face has no gaps to close, so no line may mend anything.
  for (Entrant& entrant : entrants) entrant.settings.boundary = false;
  bool curved = false;
  for (const HardCase& test : hardCases()) {
    const Scene scene(modelOf({faceWith(test.loops, curved = !curved)}));
    const MonotoneLoops& loops = scene.compiled(0).loops;
    const glm::dvec3 joint = scene.model().faces[0].surface.at(loops.at(loops.pieces[loops.pieces.size() / 2], 0));
    std::vector<Camera> cameras{above, {.eye = joint + above.eye, .target = joint, .fovDegrees = 0.3}};
    // The middle row of pixels runs exactly along v = 1/2.
    if (!curved) cameras.push_back({.eye = {0, 0, 170}, .orthographic = true});
    for (const Camera& camera : cameras) {
      const Truth truth(scene, camera, {161, 121});
      // Testing 8,000 curves for each pixel is slow.
      std::optional<Truth> small;
      if (test.loops.size() > 100) small.emplace(scene, camera, glm::ivec2(49, 37));
      for (Entrant& entrant : entrants) {
        if (isBeyond(entrant.settings.surface, test.name)) continue;
        expectWithinTolerance(
            entrant, small && (entrant.settings.trim == "list" || entrant.settings.trim == "winding") ? *small : truth,
            test.name + ", view " + std::to_string(&camera - cameras.data()));
      }
    }
  }
}

TEST_F(Conformance, EveryTechniqueOnEverySurfaceAgreesWithTheReferenceOnRealParts) {
  std::deque<Entrant> entrants = everyTechnique();
  for (const char* name : {"step/screw.step", "occ/Pump_TopCover.brep"}) {
    const Scene scene = loadScene(occtSample(name));
    for (const double zoom : {1.0, 30.0}) {
      const Truth truth(scene, Motion(scene, {.size = {200, 150}, .zoom = zoom}).cameraAt(0), {200, 150});
      for (Entrant& entrant : entrants) expectWithinTolerance(entrant, truth, name + (" x" + std::to_string(zoom)));
    }
  }
}

TEST_F(Conformance, NoticesATechniqueThatIsCoarseOrAbsent) {
  const Scene scene(makeDemo("demo:plate"));
  const Truth truth(scene, above, settings.size);
  for (const char* raster : {"opengl", "kernels"}) {
    const auto wrongWith = [&](const std::string& flags) {
      Entrant entrant(flags + " raster=" + raster);
      return judgeDrawing(entrant.renderer, entrant.settings, truth).count(PixelVerdict::wrong);
    };
    EXPECT_GT(wrongWith("cull=off trim=none"), 1000) << raster;
    EXPECT_GT(wrongWith("cull=off trim=texture texture-size=32"), 100) << raster;
    EXPECT_GT(wrongWith("trim=texture texture-size=32"), 100) << raster;
    EXPECT_GT(wrongWith("surface=grid grid-size=2"), 1000) << raster;
  }
}

using Structure = Drawing;

TEST_F(Structure, DataOnTheTrueCurvesDoesNotFollowTheView) {
  const Scene scene(makeDemo("demo:ripple"));
  const std::vector<MonotoneLoop> loops = unitLoops(scene.compiled(0));
  const std::map<std::string, PackedFace> packed{
      {"list", packList(loops)},
      {"slabs", packSlabs(loops, buildSlabs(loops))},
      {"kdtree", packKdTree(buildKdTree(splitOverlaps(findCurveSets(loops))))}};
  for (const auto& [name, face] : packed) {
    settings.trim = name;
    // Nothing of a larger model stays behind.
    draw(Scene(makeDemo("demo:rotor")));
    for (const double distance : {300.0, 30.0}) {
      draw(scene, {.eye = {0, 0, distance}});
      EXPECT_EQ(stats.trimBytes, 4 * face.words.size() + 8) << name;
    }
  }
}

TEST_F(Structure, ATextureGrowsWithTheAreaAndATableWithTheLength) {
  const Scene scene(makeDemo("demo:plate"));
  const auto growth = [&](const char* trim) {
    settings.trim = trim;
    settings.tolerancePixels = 1;
    draw(scene);
    const auto coarse = static_cast<double>(stats.trimBytes);
    settings.tolerancePixels = 0.25;
    draw(scene);
    return static_cast<double>(stats.trimBytes) / coarse;
  };
  EXPECT_NEAR(growth("texture"), 16, 1);
  EXPECT_NEAR(growth("table"), 4, 0.5);
  settings.trim = "texture";
  applySetting(settings, "texture-size", "64");
  draw(scene);
  EXPECT_NEAR(stats.trimBytes, 64 * 64 / 8.0, 200);
}

TEST_F(Structure, ATextureIsDrawnAgainOnlyWhenTheViewNeedsIt) {
  const Scene scene(makeDemo("demo:plate,holes=100"));
  settings.trim = "texture";
  settings.edges = settings.boundary = false;
  const auto fanTriangles = [&](double distance, double turn) {
    GLuint query = 0, primitives = 0;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    draw(scene, Camera{.eye = {0, -1, distance}}.orbited(turn));
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &primitives);
    return primitives - stats.triangles;
  };
  EXPECT_GT(fanTriangles(400, 0), 500);
  EXPECT_EQ(fanTriangles(400, 1), 0);
  EXPECT_GT(fanTriangles(250, 1), 500);
}

TEST_F(Structure, VotesNeedFewerScanLinesThanTheBound) {
  const Scene scene(makeDemo("demo:ripple"));
  settings.trim = "table";
  draw(scene);
  const std::size_t bound = stats.trimBytes;
  applySetting(settings, "density", "votes");
  draw(scene);
  EXPECT_LT(stats.trimBytes, 0.9 * bound);
}

TEST_F(Structure, LoopsInAJointDomainCutAcrossPatchesWithNoLineInTheHoles) {
  const Scene scene(makeDemo("demo:cap,patches=5"));
  const Picture picture = draw(scene, {.eye = {0, 0, 230}, .up = {0, 1, 0}, .orthographic = true});
  EXPECT_EQ(scene.placements().size(), 5U);
  const auto isDrawnAt = [&](double x, double y) {
    const glm::ivec2 pixel(renderer.view().toPixel(renderer.view().toEye({x, y, 0})));
    return picture.faces[picture.indexOf(pixel.x, pixel.y)] != Picture::noFace;
  };
  // The first and the last patch meet along +x, through a hole at 36 mm.
  for (const double y : {-3.0, -0.3, 0.0, 0.3, 3.0}) {
    EXPECT_FALSE(isDrawnAt(36, y));
    EXPECT_TRUE(isDrawnAt(47, y));
    EXPECT_FALSE(isDrawnAt(55, y));
  }
}

}  // namespace
}  // namespace trimlab
