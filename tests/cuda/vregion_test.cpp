// The triangles that `--surface=vregion` makes, as a mesh in the domain.
#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "core/raycast/winding.hpp"
#include "techniques/vregion/kernels/vregion_tessellator.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

using namespace techniques::vregion;

class VregionMesh : public testing::Test {
 protected:
  using Point = std::pair<double, double>;

  void tessellate(const Scene& scene, const Camera& camera, double tolerance = 0.5) {
    StageClock clock;
    const PlanRequest request{.products = VregionTessellator::reads, .tolerancePixels = tolerance};
    planner.update(scene, View(camera, {1600, 1200}, scene.bounds()), request, clock);
    tessellator.compile(scene);
    tessellator.tessellate(scene, planner, clock);
  }

  glm::dvec2 uvOf(int triangle, int corner) const {
    return tessellator.vertexNotes()[tessellator.triangles()[triangle][corner % 3]].uv;
  }
  double areaOf(int triangle) const {
    return cross2(uvOf(triangle, 1) - uvOf(triangle, 0), uvOf(triangle, 2) - uvOf(triangle, 0)) / 2;
  }

  /// The edges that no other triangle runs back along, between points that are the same but for rounding.
  std::multiset<std::pair<Point, Point>> openEdges() const {
    std::multiset<std::pair<Point, Point>> open;
    for (int corner = 0; corner < 3 * tessellator.triangleCount(); ++corner) {
      const glm::dvec2 from = glm::round(uvOf(corner / 3, corner) * 0x1p36) * 0x1p-36;
      const glm::dvec2 to = glm::round(uvOf(corner / 3, corner + 1) * 0x1p36) * 0x1p-36;
      if (from != to && !open.extract({{to.x, to.y}, {from.x, from.y}})) open.insert({{from.x, from.y}, {to.x, to.y}});
    }
    return open;
  }

  /// A sheet that is flat but for a bump in one corner, and has a crease through each knot.
  static Face sheetWithABump(std::vector<TrimLoop> loops) {
    KnotVector knots{2, {0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1}};
    Face face{.surface = {{knots, knots}, {}}, .loops = std::move(loops)};
    for (int point = 0; point < 81; ++point) {
      const glm::ivec2 at(point % 9, point / 9);
      const double bump = at == glm::ivec2(3, 3) ? 40 : 0;
      face.surface.points.emplace_back(12.5 * glm::dvec2(at) - 50.0,
                                       bump + (at.x % 2 + at.y % 2) * 0.05 + std::abs(at.x % 4 - 2), 1);
    }
    return face;
  }

  std::unique_ptr<Graphics> graphics = makeHostGraphics();
  std::unique_ptr<Backend> backend = openBackend("cpu", *graphics);
  Planner planner{*backend};
  VregionTessellator tessellator{*backend};
  const Camera above{.eye = {10, -30, 260}};
};

/// Tells whether a point is near a face's loops, as they are clipped to the domain.
class NearLoops {
 public:
  explicit NearLoops(const MonotoneLoops& loops) : loops_(loops) {
    for (const TrimPiece& piece : loops.pieces) {
      const Box2 box = loops.boundsOf(piece).grown(glm::dvec2(nearEnough));
      for (int row = rowOf(box.min.y); row <= rowOf(box.max.y); ++row) rows_[row].emplace_back(box, piece);
    }
  }

  bool holds(const glm::dvec2& uv) const {
    return std::ranges::any_of(rows_[rowOf(uv.y)], [&](const auto& entry) {
      return entry.first.contains(uv) && distanceTo(entry.second, uv) < nearEnough;
    });
  }

 private:
  /// The tolerance: the domain is over 550 pixels across, and distances are taken along a diagonal.
  static constexpr double nearEnough = std::numbers::sqrt2 * 0.5 / 550;

  static int rowOf(double v) { return std::clamp(static_cast<int>(256 * v), 0, 255); }

  double distanceTo(const TrimPiece& piece, const glm::dvec2& uv) const {
    const glm::dvec2 way = glm::sign(loops_.at(piece, 1) - loops_.at(piece, 0));
    double low = 0, high = 1;
    for (int step = 0; step < 20; ++step)
      (glm::dot(loops_.at(piece, (low + high) / 2) - uv, way) < 0 ? low : high) = (low + high) / 2;
    return glm::distance(loops_.at(piece, low), uv);
  }

  const MonotoneLoops& loops_;
  std::array<std::vector<std::pair<Box2, TrimPiece>>, 256> rows_;
};

TEST_F(VregionMesh, IsOpenOnlyAlongTheLoopsAndCoversTheFaceOnce) {
  for (const HardCase& test : hardCases()) {
    for (const Face& face : {faceWith(test.loops, false), faceWith(test.loops, true), sheetWithABump(test.loops)}) {
      SCOPED_TRACE(test.name + ", " + std::to_string(face.surface.points.size()) + " points");
      const Scene scene(modelOf({face}));
      tessellate(scene, above);
      const NearLoops nearLoops(scene.compiled(0).loops);
      for (const auto& [from, to] : openEdges()) {
        const glm::dvec2 middle = glm::dvec2(from.first + to.first, from.second + to.second) / 2.0;
        ASSERT_TRUE(nearLoops.holds(middle)) << middle.x << ", " << middle.y;
      }
      double area = 0;
      for (int triangle = 0; triangle < tessellator.triangleCount(); ++triangle) area += std::abs(areaOf(triangle));
      const WindingTest reference(face);
      Random random(1);
      int inside = 0;
      for (int sample = 0; sample < 20'000; ++sample)
        inside += reference.isInside(random.pointIn({{0, 0}, {1, 1}})) ? 1 : 0;
      EXPECT_NEAR(area, inside / 20'000.0, 0.015);
    }
  }
}

TEST_F(VregionMesh, ACurvedPatchDoesNotRefineItsRowAndColumn) {
  tessellate(Scene(modelOf({sheetWithABump({})})), above);
  int ofBump = 0;
  for (int triangle = 0; triangle < tessellator.triangleCount(); ++triangle)
    ofBump += Box2{{0.25, 0.25}, {0.5, 0.5}}.contains((uvOf(triangle, 0) + uvOf(triangle, 1) + uvOf(triangle, 2)) / 3.0)
                  ? 1
                  : 0;
  EXPECT_LT(tessellator.triangleCount() - ofBump, (planner.triangleCount() - ofBump) * 2 / 3);
  for (int triangle = 0; triangle < tessellator.triangleCount(); ++triangle) ASSERT_GT(areaOf(triangle), 0);
  for (const auto& [from, to] : openEdges()) {
    const auto isBorder = [](double a, double b) { return a == b && (a == 0 || a == 1); };
    ASSERT_TRUE(isBorder(from.first, to.first) || isBorder(from.second, to.second));
  }
}

TEST_F(VregionMesh, TrimmedPatchesOfDifferentStepsAreStitchedWithNoWidth) {
  tessellate(
      Scene(modelOf({sheetWithABump({ellipseLoop({0.5, 0.5}, {0.48, 0.48}), ellipseLoop({0.4, 0.4}, {0.2, 0.05})})})),
      above);
  int stitches = 0;
  for (int triangle = 0; triangle < tessellator.triangleCount(); ++triangle) stitches += areaOf(triangle) == 0 ? 1 : 0;
  EXPECT_GT(stitches, 20);
}

TEST_F(VregionMesh, NoStripIsStitchedAlongAStraightBorder) {
  const std::vector loops{rectangleLoop({{0, 0}, {1, 1}}), ellipseLoop({0.1, 0.3}, {0.05, 0.1}),
                          ellipseLoop({0.15, 0.7}, {0.05, 0.1})};
  Face cone{.surface = {{KnotVector::bezier(2), KnotVector::bezier(1)}, {}}, .loops = loops};
  for (int point = 0; point < 6; ++point)
    cone.surface.points.emplace_back(glm::dvec2(point % 3 - 1, 0.6 * (point % 3 % 2)) * (point < 3 ? 60.0 : 30.0),
                                     point < 3 ? -40 : 40, 1);
  for (const Face& face : {faceWith(loops, false), cone}) {
    tessellate(Scene(modelOf({face})), {.eye = {0, 100, 140}});
    ASSERT_GT(planner.completeTileCount(), 0);
    for (int triangle = 0; triangle < tessellator.triangleCount(); ++triangle) {
      const bool isAlongV = uvOf(triangle, 0).x == uvOf(triangle, 1).x && uvOf(triangle, 0).x == uvOf(triangle, 2).x;
      ASSERT_FALSE(isAlongV) << face.surface.points.size() << " points, u = " << uvOf(triangle, 0).x;
    }
  }
}

TEST_F(VregionMesh, APatchThatIsALineHasTheSamePointsOnBothBorders) {
  // The first two rows are the same line. The rest is twisted, and so has many steps along it.
  Face face{.surface = {{KnotVector::bezier(1), KnotVector{1, {0, 0, 0.5, 1, 1}}}, {}}};
  face.surface.points = {{-50, -30, 0, 1}, {50, -30, 0, 1},  {-50, -30, 0, 1},
                         {50, -30, 0, 1},  {-50, 30, 20, 1}, {50, 30, -20, 1}};
  tessellate(Scene(modelOf({face})), above);
  std::map<double, std::set<double>> usAtV;
  for (int corner = 0; corner < 3 * tessellator.triangleCount(); ++corner)
    usAtV[uvOf(corner / 3, corner).y].insert(uvOf(corner / 3, corner).x);
  EXPECT_GT(usAtV[0.5].size(), 4U);
  EXPECT_EQ(usAtV[0], usAtV[0.5]);
}

TEST_F(VregionMesh, TrimPointsAreEvaluatedAgainOnlyWhenTheirStepsOrTheirFaceChange) {
  Scene scene(makeDemo("demo:plate,holes=30"));
  const Camera camera{.eye = {0, -40, 300}, .orthographic = true};
  tessellate(scene, camera);
  const int all = tessellator.evaluatedTrimPointCount();
  EXPECT_GT(all, 300);
  tessellate(scene, camera.orbited(0.3));
  EXPECT_EQ(tessellator.evaluatedTrimPointCount(), 0);

  VregionTessellator fresh(*backend);
  StageClock clock;
  fresh.compile(scene);
  fresh.tessellate(scene, planner, clock);
  EXPECT_TRUE(fresh.workspace().downloadOutputs() == tessellator.workspace().downloadOutputs());

  tessellate(scene, camera, 0.2);
  EXPECT_GT(tessellator.evaluatedTrimPointCount(), all);
  scene.replaceFace(0, makeDemo("demo:plate,holes=30,bend=13").faces[0]);
  tessellate(scene, camera, 0.2);
  EXPECT_GT(tessellator.evaluatedTrimPointCount(), all);
}

TEST(IsoCurve, AgreesWithFullEvaluationAlongEitherAxis) {
  for (const int degree : {1, 3, 7, 20}) {
    Random random(degree);
    const Surface surface = random.surface(degree, 2, true);
    for (int axis = 0; axis < 2; ++axis) {
      IsoCurve curve, bare;
      const double level = random.pointIn(surface.domain())[1 - axis];
      curve.moveTo(axis, level, true);
      bare.moveTo(axis, level, false);
      for (int sample = 0; sample < 50; ++sample) {
        const double t = random.pointIn(surface.domain())[axis];
        const SurfacePoint found = curve.at(surface.view(), surface.domain(), t);
        const SurfacePoint wanted = surface.view().evaluate(curve.uvAt(t));
        EXPECT_LT(glm::distance(found.position, wanted.position), 1e-10);
        EXPECT_LT(glm::distance(bare.at(surface.view(), surface.domain(), t).position, wanted.position), 1e-10);
        EXPECT_LT(glm::distance(found.alongU, wanted.alongU) + glm::distance(found.alongV, wanted.alongV), 1e-7);
      }
    }
  }
}

}  // namespace
}  // namespace trimlab
