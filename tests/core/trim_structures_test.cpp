#include <gtest/gtest.h>

#include <numbers>
#include <set>

#include "core/raycast/ray_caster.hpp"
#include "techniques/kdtree/packing.hpp"
#include "techniques/list/packing.hpp"
#include "techniques/slabs/packing.hpp"
#include "techniques/texture/atlas_packer.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

using namespace techniques::kdtree;
using namespace techniques::list;
using namespace techniques::slabs;
using namespace techniques::texture;

std::vector<MonotoneLoop> loopsOf(const std::vector<TrimLoop>& loops) {
  return unitLoops(compileFace(faceWith(loops, false)));
}

TEST(CurveSets, FollowTheFeaturesOfALoopAndNotItsCurves) {
  std::vector<glm::dvec2> corners(400);
  for (int i = 0; i < 400; ++i)
    corners[i] = 0.5 + 0.4 * glm::dvec2(std::cos(i * std::numbers::pi / 200), std::sin(i * std::numbers::pi / 200));
  const std::vector<MonotoneLoop> loops = loopsOf({polygonLoop(corners)});
  const std::vector<CurveSet> sets = findCurveSets(loops);
  EXPECT_EQ(sets.size(), 4U);
  for (const CurveSet& set : sets) {
    for (const MonotoneCurve& curve : set.curves) EXPECT_LE(curve.start().y, curve.end().y);
  }
  EXPECT_LT(buildKdTree(sets).nodes.size(), 10U);
  EXPECT_EQ(buildSlabs(loops).size(), 200U);
}

TEST(CurveSets, SplittingLowersTheCostOfOverlaps) {
  const std::vector<CurveSet> sets =
      findCurveSets(loopsOf({ellipseLoop({0.5, 0.5}, {0.5, 0.5}), ellipseLoop({0.5, 0.5}, {0.3, 0.3})}));
  const std::vector<CurveSet> split = splitOverlaps(sets);
  EXPECT_GT(split.size(), sets.size());
  EXPECT_LT(expectedFetches(split), 0.6 * expectedFetches(sets));
}

TEST(KdTree, LeavesTileTheSquareAndEmptyOnesKnowTheirSide) {
  int empty = 0;
  for (const HardCase& test : hardCases()) {
    const Face face = faceWith(test.loops, false);
    const CompiledFace compiled = compileFace(face);
    const Box2 domain = compiled.grid.domain();
    const WindingTest reference(face);
    double area = 0;
    for (const KdNode& node : buildKdTree(splitOverlaps(findCurveSets(unitLoops(compiled)))).nodes) {
      if (node.axis == KdNode::leaf) area += node.box.size().x * node.box.size().y;
      if (!node.isEmptyLeaf() || std::min(node.box.size().x, node.box.size().y) < 1e-6) continue;
      ASSERT_EQ(node.parity, reference.isInside(domain.min + node.box.centre() * domain.size())) << test.name;
      ++empty;
    }
    EXPECT_NEAR(area, 1, 1e-9);
  }
  EXPECT_GT(empty, 2000);
}

TEST(Slabs, AreCutAtEveryJointAndHoldSortedCells) {
  const std::vector<Slab> slabs = buildSlabs(loopsOf({polygonLoop({{0, 0}, {1, 0.25}, {0.75, 1}, {0.25, 0.5}})}));
  ASSERT_EQ(slabs.size(), 3U);
  EXPECT_EQ(slabs[0].top, 0.25);
  EXPECT_EQ(slabs[1].top, 0.5);
  std::vector<std::vector<int>> curves;
  for (const SlabCell& cell : slabs[1].cells) curves.push_back(cell.curves);
  EXPECT_EQ(curves, (std::vector<std::vector<int>>{{}, {3}, {}, {1}}));
  EXPECT_EQ(slabs[1].cells[0].right, 0.125);
  EXPECT_TRUE(slabs[1].cells[2].parity);
  EXPECT_FALSE(slabs[1].cells[0].parity);
}

TEST(List, HoldsNothingButTheCurves) {
  const PackedFace packed = packList(loopsOf({polygonLoop({{0, 0}, {1, 0.25}, {0.75, 1}})}));
  EXPECT_EQ(packed.count, 4);
  EXPECT_EQ(packed.words.size(), 16U);
}

TEST(CurveStructures, AllLeaveOutTheSidesOfTheDomain) {
  const std::vector<MonotoneLoop> loops =
      loopsOf({rectangleLoop({{0, 0}, {1, 1}}), polygonLoop({{0.25, 0.25}, {0.75, 0.375}, {0.5, 0.75}})});
  for (const PackedFace& packed :
       {packList(loops), packSlabs(loops, buildSlabs(loops)), packKdTree(buildKdTree(findCurveSets(loops)))}) {
    int corners = 0, ofTriangle = 0;
    for (int word = 0; word < sizeOf(packed.words); word += 4) {
      corners += packed.words[word] == wordOf(1) && packed.words[word + 1] == wordOf(1) ? 1 : 0;
      ofTriangle += packed.words[word] == wordOf(0.75) && packed.words[word + 1] == wordOf(0.375) ? 1 : 0;
    }
    EXPECT_EQ(corners, 0);
    EXPECT_GT(ofTriangle, 0);
  }
}

TEST(AtlasPacker, FillsEveryPlaneWithoutOverlapAndReusesSlots) {
  AtlasPacker packer(8);
  std::set<std::array<int, 3>> corners;
  while (const std::optional<AtlasSlot> slot = packer.take({4, 2}))
    corners.insert({slot->corner.x, slot->corner.y, slot->plane});
  EXPECT_EQ(sizeOf(corners), 8 * AtlasPacker::planes);
  packer.release({{4, 2}, {4, 2}, 5});
  EXPECT_TRUE(packer.take({4, 2}));
}

TEST(WindingTest, CountsTurnsWithTheirSign) {
  const TrimLoop star = polygonLoop({{0.5, 0.95}, {0.2, 0.1}, {0.95, 0.65}, {0.05, 0.65}, {0.8, 0.1}});
  const TrimLoop clockwise{{ellipseLoop({3, 0}, {1, 1})[0].curve.reversed()}};
  const WindingTest test(faceWith({star, clockwise}, false));
  EXPECT_EQ(test.windingNumber({0.5, 0.5}), 2);
  EXPECT_EQ(test.windingNumber({0.5, 0.8}), 1);
  EXPECT_EQ(test.windingNumber({3.6, 0.8 - 1e-12}), -1);
  EXPECT_EQ(test.windingNumber({3.6, 0.8 + 1e-12}), 0);
}

TEST(RayCaster, FindsASpheresDepthFromOutsideInsideAndOverItsPole) {
  const Scene scene(makeDemo("demo:sphere,radius=50"));
  for (const glm::dvec3 eye : {glm::dvec3(90, -120, 40), {0, 0, 150}, {10, 30, 35}}) {
    const View view({.eye = eye, .fovDegrees = 50}, {101, 81}, scene.bounds());
    const std::vector<RayHit> hits = RayCaster().cast(scene, view);
    for (int i = 0; i < sizeOf(hits); ++i) {
      const glm::dvec3 ray = view.unproject(glm::dvec2(i % 101, i / 101) + 0.5, 1) - eye;
      const double middle = -glm::dot(eye, ray) / glm::dot(ray, ray);
      const double squared = middle * middle - (glm::dot(eye, eye) - 2500) / glm::dot(ray, ray);
      ASSERT_EQ(hits[i].placement == 0, squared > 0) << i;
      if (squared <= 0) continue;
      ASSERT_NEAR(hits[i].depth, middle + (glm::length(eye) < 50 ? 1 : -1) * std::sqrt(squared), 1e-7) << i;
    }
  }
}

}  // namespace
}  // namespace trimlab
