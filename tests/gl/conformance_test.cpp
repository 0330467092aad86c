// Every registered technique against the ray caster.
#include <gmock/gmock.h>

#include "core/io/file.hpp"
#include "core/raycast/ray_caster.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"
#include "techniques/kdtree/packing.hpp"
#include "techniques/list/packing.hpp"
#include "techniques/slabs/packing.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {

namespace {

using namespace techniques::kdtree;
using namespace techniques::list;
using namespace techniques::slabs;

/// Marks the pixels whose centre is within `reach` pixels of a loop or of the domain's border.
class NearBoundary {
 public:
  NearBoundary(const Face& face, const View& view, double reach)
      : marks(view.size.x * view.size.y), face_(face), view_(view), reach_(reach) {
    std::vector<TrimLoop> loops = face.loops;
    loops.push_back(rectangleLoop(face.surface.domain()));
    for (const TrimLoop& loop : loops) {
      for (int i = 0; i < sizeOf(loop); ++i) {
        for (const Curve2& bezier : loop[i].curve.bezierSegments())
          trace(bezier, bezier.knots.start(), bezier.knots.end(), 0);
        trace(Curve2::line(loop[i].curve.endPoint(), loop[(i + 1) % loop.size()].curve.startPoint()), 0, 1, 2);
      }
    }
  }

  std::vector<bool> marks;

 private:
  glm::dvec2 pixelOf(const Curve2& curve, double t) const {
    return view_.toPixel(view_.toEye(face_.surface.at(glm::clamp(curve.at(t), 0.0, 1.0))));
  }

  void trace(const Curve2& curve, double from, double to, int depth) {
    const glm::dvec2 a = pixelOf(curve, from);
    const glm::dvec2 b = pixelOf(curve, to);
    const double length = glm::distance(a, b);
    if (depth >= 3 && !Box2::around(a, b).grown(glm::dvec2(length + 2)).touches({{0, 0}, view_.size})) return;
    if (length > 1 || depth < (curve.points.size() > 3 ? 4 : 1)) {
      trace(curve, from, (from + to) / 2, depth + 1);
      trace(curve, (from + to) / 2, to, depth + 1);
      return;
    }
    for (int i = 0; i < 25; ++i) {
      const glm::ivec2 pixel = glm::ivec2(glm::floor(a)) + glm::ivec2(i % 5, i / 5) - 2;
      const glm::dvec2 offset = glm::dvec2(pixel) + 0.5 - a;
      const double along = std::clamp(glm::dot(offset, b - a) / (length * length + 1e-30), 0.0, 1.0);
      const bool inPicture = pixel == glm::clamp(pixel, glm::ivec2(0), view_.size - 1);
      if (inPicture && glm::distance(offset, along * (b - a)) <= reach_) marks[pixel.y * view_.size.x + pixel.x] = true;
    }
  }

  const Face& face_;
  const View& view_;
  double reach_;
};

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

/// The reference for one view, worked out once for all techniques.
class Judge {
 public:
  Judge(const Scene& scene, const Camera& camera, const glm::ivec2& size)
      : scene_(scene), camera_(camera), view_(camera, size, scene.bounds()), hits_(RayCaster().cast(scene, view_)) {}

  /// The pixels that differ from the reference although no boundary is within the tolerance of them.
  int faultsOf(Renderer& renderer, Settings settings) {
    settings.edges = settings.boundary = false;
    settings.size = view_.size;
    renderer.draw(scene_, camera_, settings, {.faces = true});
    const Picture picture = renderer.picture();
    // A texture's error comes on top of the triangles'.
    const double reach = settings.tolerancePixels * (settings.trim == "texture" ? 1.5 : 1) + 0.05;
    const NearBoundary& near = near_.try_emplace(reach, scene_.model().faces[0], view_, reach).first->second;
    int faults = 0;
    for (int i = 0; i < sizeOf(hits_); ++i) faults += picture.faces[i] != hits_[i].placement && !near.marks[i] ? 1 : 0;
    return faults;
  }

 private:
  const Scene& scene_;
  Camera camera_;
  View view_;
  std::vector<RayHit> hits_;
  std::map<double, NearBoundary> near_;
};

class Conformance : public Drawing {
 protected:
  int faultsIn(const Scene& scene, const Camera& camera) {
    return Judge(scene, camera, settings.size).faultsOf(renderer, settings);
  }

  const Camera above{.eye = {10, -30, 170}};
};

TEST_F(Conformance, EveryTechniqueOnEverySurfaceAgreesWithTheReferenceOnTheHardCases) {
  std::deque<Entrant> entrants;
  entrants.emplace_back("trim=table density=votes");
  entrants.emplace_back("surface=vregion");
  for (const TrimEntry& trim : registry().trims()) {
    for (const auto& surface : registry().surfaces()) {
      if (trim.name != "none" && !surface.trimsItself)
        entrants.emplace_back("surface=" + surface.name + " trim=" + trim.name);
    }
  }
  bool curved = false;
  for (const HardCase& test : hardCases()) {
    const Scene scene(modelOf({faceWith(test.loops, curved = !curved)}));
    const MonotoneLoops& loops = scene.compiled(0).loops;
    const glm::dvec3 joint = scene.model().faces[0].surface.at(loops.at(loops.pieces[loops.pieces.size() / 2], 0));
    std::vector<Camera> cameras{above, {.eye = joint + above.eye, .target = joint, .fovDegrees = 0.3}};
    // The middle row of pixels runs exactly along v = 1/2.
    if (!curved) cameras.push_back({.eye = {0, 0, 170}, .orthographic = true});
    for (const Camera& camera : cameras) {
      Judge judge(scene, camera, {161, 121});
      // Testing 8,000 curves for each pixel is slow.
      std::optional<Judge> small;
      if (test.loops.size() > 100) small.emplace(scene, camera, glm::ivec2(49, 37));
      for (Entrant& entrant : entrants) {
        Judge& chosen = small && entrant.settings.trim == "list" ? *small : judge;
        EXPECT_EQ(chosen.faultsOf(entrant.renderer, entrant.settings), 0)
            << entrant.flags << ": " << test.name << ", view " << &camera - cameras.data();
      }
    }
  }
}

TEST_F(Conformance, NoticesATechniqueThatIsCoarseOrAbsent) {
  const Scene scene(makeDemo("demo:plate"));
  settings.cull = false;
  settings.trim = "none";
  EXPECT_GT(faultsIn(scene, above), 1000);
  settings.trim = "texture";
  applySetting(settings, "texture-size", "32");
  EXPECT_GT(faultsIn(scene, above), 100);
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
