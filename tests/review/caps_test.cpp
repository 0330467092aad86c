// Caps against the ray caster. It is asked nothing about caps: a point of the plane is inside a body if the ray to it
// has passed an odd number of that body's faces.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numbers>

#include "core/brep/integrals.hpp"
#include "core/brep/topology.hpp"
#include "core/io/load.hpp"
#include "core/measure/properties.hpp"
#include "core/scene/measures.hpp"
#include "core/section/caps.hpp"
#include "experiments/accuracy/accuracy.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/primitives.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

glm::dvec4 planeAt(const glm::dvec3& point, const glm::dvec3& normal) { return {normal, glm::dot(normal, point)}; }

class CapOracle {
 public:
  /// A verdict is one of these, or the instance that the point is in.
  static constexpr int outside = -1, unknown = -2;

  /// The plane counts as `lift` further into what is cut away, which keeps it off a face that it lies on.
  CapOracle(const Scene& scene, Camera camera, const glm::ivec2& size, double lift)
      : plane_(camera.section.value_or(glm::dvec4(0)) + glm::dvec4(0, 0, 0, lift)),
        sight_(uncutSight(scene, camera, size)) {
    std::vector<int> closedBodyOf(scene.model().faces.size(), -1);
    for (const Part& part : scene.model().parts) {
      for (int body = 0; body < sizeOf(part.bodies); ++body) {
        const std::vector<int> faces = drawableFaces(scene, part.bodies[body]);
        if (!Topology(scene.model(), part, faces).isClosed()) continue;
        for (const int face : faces) closedBodyOf[face] = body;
      }
    }
    for (const auto& [face, instance] : scene.placements()) bodies_.emplace_back(closedBodyOf[face], instance);
  }

  double depthAt(const glm::dvec2& place) const {
    const View& view = sight_.view();
    const auto sideAt = [&](double depth) {
      return glm::dot(glm::dvec3(plane_), view.unproject(place + glm::dvec2(view.size) / 2.0, depth)) - plane_.w;
    };
    return 1 + sideAt(1) / (sideAt(1) - sideAt(2));
  }

  std::vector<int> at(const std::vector<Ray>& rays) const {
    std::vector<int> verdicts;
    for (const std::vector<RayHit>& hits : sight_.layersOf(rays)) {
      const double depth = depthAt(rays[verdicts.size()].place);
      // For each body, its hits in front of the plane, and all of them.
      std::map<std::pair<int, int>, glm::ivec2> counts;
      for (const RayHit& hit : hits) {
        if (bodies_[hit.placement].first >= 0)
          counts[bodies_[hit.placement]] += glm::ivec2(hit.depth < depth ? 1 : 0, 1);
      }
      const auto oddIn = [&](int which) {
        return std::ranges::find_if(counts, [&](const auto& each) { return each.second[which] % 2 == 1; });
      };
      verdicts.push_back(oddIn(1) != counts.end() ? unknown
                                                  : (oddIn(0) != counts.end() ? oddIn(0)->first.second : outside));
    }
    return verdicts;
  }

  /// Whether a ray within a third of a pixel has that verdict. Where two caps touch, a pixel may miss both.
  bool allowsNear(const glm::dvec2& place, int verdict) const {
    std::vector<Ray> spiral;
    for (int step = 1; step <= 48; ++step)
      spiral.push_back({place + step / 144.0 * glm::dvec2(std::cos(2.4 * step), std::sin(2.4 * step))});
    std::set<int> found;
    std::ranges::copy(at(spiral), std::inserter(found, found.end()));
    found.erase(unknown);
    return found.contains(verdict) || (verdict == outside && found.size() > 1);
  }

 private:
  static Sight uncutSight(const Scene& scene, Camera& camera, const glm::ivec2& size) {
    camera.section.reset();
    return RayCaster().look(scene, View(camera, size, scene.bounds()));
  }

  glm::dvec4 plane_;
  Sight sight_;
  std::vector<std::pair<int, int>> bodies_;
};

class Caps : public Drawing {
 protected:
  Caps() {
    settings.size = {160, 120};
    settings.edges = settings.boundary = false;
    settings.tolerancePixels = 0.1;
  }

  /// From the side that is cut away, and with parallel rays, which start outside the model at any zoom.
  static Camera facing(const Scene& scene, const glm::dvec4& plane) {
    const glm::dvec3 normal(plane);
    return Camera{
        .eye = normal + 0.2 * frameOf({0, 0, 0}, normal, {1, 2, 3}).reference, .orthographic = true, .section = plane}
        .fittedTo(scene.bounds(), 4.0 / 3, false);
  }

  /// Returns the pixels that truly show a cap.
  int expectTrueCaps(const Scene& scene, const Camera& camera, double lift = 0) {
    const CapOracle oracle(scene, camera, settings.size, lift);
    std::vector<Ray> rays(static_cast<std::size_t>(settings.size.x) * settings.size.y);
    for (int index = 0; index < sizeOf(rays); ++index)
      rays[index] = {centreOf({index % settings.size.x, index / settings.size.x}, settings.size)};
    const std::vector<int> verdicts = oracle.at(rays);
    EXPECT_LT(std::ranges::count(verdicts, CapOracle::unknown), sizeOf(rays) / 50);
    for (const char* raster : {"kernels", "opengl"}) {
      Renderer& used = raster == std::string("opengl") ? renderer : kernels_;
      settings.raster = raster;
      used.draw(scene, camera, settings, {.depths = true, .faces = true});
      const Picture picture = used.picture();
      int wrong = 0;
      for (int index = 0; index < sizeOf(rays); ++index) {
        const int drawn = used.ownerOfCap(picture.faces[index]).value_or(CapOracle::outside);
        const double depthError = std::abs(picture.depths[index] - oracle.depthAt(rays[index].place)) - 2 * lift -
                                  1e-5 * scene.bounds().diagonal();
        if (drawn != CapOracle::outside && depthError * used.view().focalPixels > 0.2) ++wrong;
        if (verdicts[index] != drawn && verdicts[index] != CapOracle::unknown &&
            !oracle.allowsNear(rays[index].place, drawn))
          ++wrong;
      }
      EXPECT_EQ(wrong, 0) << raster;
    }
    return static_cast<int>(std::ranges::count_if(verdicts, [](int verdict) { return verdict >= 0; }));
  }

 private:
  Renderer kernels_;
};

/// Seeded ones, those through the middle, those on some of its flat faces, and those through the axes of round ones.
std::vector<glm::dvec4> planesThrough(const Scene& scene) {
  Random random(7);
  const Box3& bounds = scene.bounds();
  std::vector<glm::dvec4> planes;
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3 normal = random.direction();
    planes.push_back(planeAt(bounds.centre() + 0.15 * bounds.size() * random.direction(), normal));
    planes.push_back(planeAt(bounds.centre(), glm::dmat3(1)[axis]));
  }
  for (int attempt = 0, flat = 0, round = 0; attempt < 60; ++attempt) {
    const FacePlacement placement = scene.placements()[random.integer(0, sizeOf(scene.placements()) - 1)];
    const Surface& surface = scene.model().faces[placement.face].surface;
    const glm::dvec2 uv = surface.domain().min;
    const glm::dvec3 corner = transformPoint(scene.model().instances[placement.instance].modelFromPart, surface.at(uv));
    const Properties own = propertiesOf(scene, {Feature::Kind::face, placement, corner, {}, uv});
    if (!own.axis || !own.centre) continue;
    if (own.shape == "plane" && ++flat <= 2) planes.push_back(planeAt(corner, flat == 1 ? *own.axis : -*own.axis));
    // The corner lies on a seam or an edge, so the plane holds that too.
    const glm::dvec3 across = glm::cross(*own.axis, corner - *own.centre);
    if (own.radius && glm::length(across) > 1e-6 && ++round <= 2)
      planes.push_back(planeAt(corner, glm::normalize(across)));
  }
  return planes;
}

class CapsOfRealFiles : public Caps, public testing::WithParamInterface<const char*> {};

TEST_P(CapsOfRealFiles, AgreeWithTheRayCaster) {
  const std::string name = GetParam();
  const std::string path = name.starts_with("step/") ? occtSample(name) : sharedModel(name).string();
  if (!std::filesystem::exists(path)) GTEST_SKIP() << noSharedModels;
  const Scene scene = loadScene(path);
  int pixels = 0;
  for (const glm::dvec4& plane : planesThrough(scene)) {
    SCOPED_TRACE(fmt::format("--section={},{},{},{}", plane.x, plane.y, plane.z, plane.w));
    pixels += expectTrueCaps(scene, facing(scene, plane), 1e-8 * scene.bounds().diagonal());
  }
  EXPECT_GT(pixels, 300);
}

INSTANTIATE_TEST_SUITE_P(Closed, CapsOfRealFiles,
                         testing::Values("step/screw.step", "as1-oc-214.stp", "boxed-sphere-rhino.step",
                                         "console-base-solidedge.stp", "hand-palm-onshape.step", "linkrods-euclid.step",
                                         "nist-ctc01-ap242.stp", "nist-ctc02-geom-ap203.stp", "nist-ctc05-ap242.stp",
                                         "nist-ftc07-ap242.stp", "nist-ftc08-tessellated.stp", "occt-bottle.brep",
                                         "propeller-bladex.iges", "so100-base-fusion.step", "so101-wrist-fusion.step",
                                         "sphere-freecad.step", "tigl-d150-aircraft.brep"),
                         [](const auto& each) { return std::to_string(each.index); });

TEST_F(Caps, AreExactAtAnyZoom) {
  // A slanted cut through a torus is no conic, so it has to be fitted anew as the view comes closer.
  const Scene scene = sceneOf({torusModel(20, 6)});
  const glm::dvec3 onEdge = analyticPoint(SurfaceKind::torus, {.radius = 20, .tubeRadius = 6}, {0.4, 0.9});
  const glm::dvec4 plane = planeAt(onEdge, glm::normalize(glm::dvec3(0.3, -0.5, 0.4)));
  const Camera whole = facing(scene, plane);
  for (const double zoom : {1e2, 1e4, 1e6}) {
    SCOPED_TRACE(zoom);
    Camera close = whole;
    close.target = onEdge;
    close.eye = onEdge + (whole.eye - whole.target) / zoom;
    EXPECT_NEAR(expectTrueCaps(scene, close), 160 * 60, 160 * 20) << "the edge should halve the picture";
  }
}

double areaOfCaps(const Scene& scene, const glm::dvec4& plane) {
  double area = 0;
  for (const Cap& cap : CapMaker().make(scene, plane, 1e-9))
    area += integrateFace(cap.face, *cap.compiled, glm::dvec3(0)).area;
  return area;
}

TEST(CapAreas, FollowTheirFormulasThroughPolesSeamsAndTangents) {
  constexpr double pi = std::numbers::pi;
  const Scene sphere = sceneOf({sphereModel(10)}), torus = sceneOf({torusModel(20, 5)}),
              tube = sceneOf({tubeModel(12, 5, 30)});
  for (const glm::dvec3& normal :
       {glm::dvec3(0, 1, 0), glm::dvec3(0, -1, 0), glm::dvec3(1, 0, 0), glm::dvec3(0.6, 0.8, 0)}) {
    EXPECT_NEAR(areaOfCaps(sphere, {normal, 0}), 100 * pi, 1e-5);
    EXPECT_NEAR(areaOfCaps(torus, {normal, 0}), 50 * pi, 1e-5);
    EXPECT_NEAR(areaOfCaps(tube, {normal, 0}), 14 * 30, 1e-5);
    EXPECT_NEAR(areaOfCaps(tube, {normal, 5}), 60 * std::sqrt(119), 1e-5) << "it touches the bore";
    EXPECT_EQ(areaOfCaps(tube, {normal, 12}), 0);
  }
  EXPECT_NEAR(areaOfCaps(sphere, {0, 0, 2, 12}), 64 * pi, 1e-5);
  EXPECT_NEAR(areaOfCaps(torus, {0, 0, 1, 0}), 400 * pi, 1e-5);
  EXPECT_NEAR(areaOfCaps(tube, {0.6, 0, 0.8, 12}), 119 * pi / 0.8, 1e-5);
  EXPECT_EQ(areaOfCaps(torus, {0, 0, 1, 5}), 0);
  EXPECT_EQ(areaOfCaps(tube, {0, 0, 1, 30}), 0) << "its own face is there";
  // The plane that touches the torus twice cuts it in two circles of the ring's radius, 10 apart. The cap is what only
  // one of them holds.
  const double lens = 800 * std::acos(0.25) - 5 * std::sqrt(1500);
  EXPECT_NEAR(areaOfCaps(torus, {0.25, 0, std::sqrt(15) / 4, 0}), 2 * (400 * pi - lens), 1e-4);
}

TEST_F(Caps, AreHatchedInTheirPartsColourAndOutlined) {
  Model block = blockScene({40, 40, 40}).model();
  block.instances[0].colour = Colour(1, 0.2, 0.2, 1);
  const Scene scene(std::move(block));
  settings = {.size = {160, 120}, .view = "top", .orthographic = true, .section = glm::dvec4(0, 0, 1, 25)};
  const Picture picture = draw(scene);
  std::vector<int> reds;
  for (int x = 50; x < 110; ++x) {
    const glm::ivec4 colour = picture.colours[picture.indexOf(x, 60)];
    EXPECT_GT(colour.r, 2 * colour.g);
    reds.push_back(colour.r);
  }
  EXPECT_LT(std::ranges::min(reds), 0.7 * std::ranges::max(reds));
  EXPECT_EQ(renderer.ownerOfCap(picture.faces[picture.indexOf(80, 60)]), 0);
  // Seen at a slant, the cap's edge is nowhere near one of the block's.
  settings.view = "iso";
  const Picture slanted = draw(scene);
  int y = 119;
  while (slanted.faces[slanted.indexOf(70, y)] < 6) --y;
  EXPECT_LT(std::min(slanted.colours[slanted.indexOf(70, y)].r, slanted.colours[slanted.indexOf(70, y + 1)].r), 120);
  settings.cap = false;
  EXPECT_LT(std::ranges::max(draw(scene).faces), 6);
}

TEST_F(Caps, FollowHidingAndEditsAndAreDrawnByEveryTechnique) {
  Scene scene = sceneOf({tubeModel(12, 5, 30), movedBy(blockScene({10, 10, 30}).model(), glm::dvec3(20, -5, 0))});
  const Camera camera = facing(scene, {0, -1, 0, 1});
  const int both = expectTrueCaps(scene, camera);
  settings.tolerancePixels = 0.5;
  settings.boundary = true;
  const Truth truth(scene, camera, settings.size);
  for (const char* surface : {"tess", "grid", "vregion", "bicubic", "feedback", "occt", "raycast"}) {
    settings.surface = surface;
    EXPECT_EQ(judgeDrawing(renderer, settings, truth).count(PixelVerdict::wrong), 0) << surface;
  }
  settings.surface = "grid";
  settings.boundary = false;
  const auto capPixels = [&] {
    return std::ranges::count_if(draw(scene, camera).faces,
                                 [&](int face) { return face >= sizeOf(scene.placements()); });
  };
  scene.showOnly([](const FacePlacement& placement) { return placement.instance == 1; });
  EXPECT_NEAR(static_cast<double>(capPixels()), both * 10.0 / 24, both / 20.0);
  const int last = sizeOf(scene.model().faces) - 1;
  Face torn = scene.model().faces[last];
  torn.surface.points[0].z += 3;
  scene.replaceFace(last, torn);
  EXPECT_EQ(capPixels(), 0) << "an open body has no inside";
}

}  // namespace
}  // namespace trimlab
