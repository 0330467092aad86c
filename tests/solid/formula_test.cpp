// Edits of a block through the public API, whose volumes follow from formulas.
#include <gmock/gmock.h>

#include <numbers>
#include <trimlab/trimlab.hpp>

#include "core/edit/face_edits.hpp"
#include "core/io/load.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/solid_check.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

double discArea(double diameter) { return std::numbers::pi * diameter * diameter / 4; }

/// What is left of a disc when a chord at that distance from its centre cuts the smaller part off.
double clippedDiscArea(double diameter, double distance) {
  const double radius = diameter / 2;
  return discArea(diameter) - radius * radius * std::acos(distance / radius) +
         distance * std::sqrt(radius * radius - distance * distance);
}

/// 100 × 60 × 20 mm, from the origin.
class EditedBlock : public testing::Test {
 protected:
  static constexpr double blockVolume = 100 * 60 * 20;

  int faceAlong(const CadModel::Vector3& origin, const CadModel::Vector3& direction) const {
    return model.pick(origin, direction).value_or(CadModel::Hit{-1}).face;
  }
  int drillAt(double x, double y, double diameter, std::optional<double> depth = {}) {
    return model.drill({x, y, 50}, {0, 0, -1}, diameter, depth);
  }

  /// Also of the STEP and of trimlab's own file.
  testing::AssertionResult hasVolume(double expected) const {
    if (!(std::abs(model.volume() - expected) <= 1e-8 * expected))
      return testing::AssertionFailure() << "the volume is " << model.volume() << " and not " << expected;
    if (model.open_edges() != 0) return testing::AssertionFailure() << "it has open edges";
    if (!model.save(folder / "edited.trimlab").empty()) return testing::AssertionFailure() << "saving it warns";
    return exportsAsSolid(loadScene(folder / "edited.trimlab"));
  }

  TemporaryFolder folder;
  CadModel model{writeBlock(folder / "block.step", {100, 60, 20})};
};

TEST_F(EditedBlock, IsMeasuredAndPicked) {
  EXPECT_NEAR(model.area(), 2 * (100 * 60 + 100 * 20 + 60 * 20), 1e-6);
  EXPECT_EQ(model.solids(), 1);
  const CadModel::Hit hit = model.pick({30, 20, 90}, {0, 0, -7}).value_or(CadModel::Hit{-1});
  EXPECT_THAT(hit.point, testing::Pointwise(testing::DoubleNear(1e-9), {30, 20, 20}));
  EXPECT_THAT(hit.normal, testing::Pointwise(testing::DoubleNear(1e-9), {0, 0, 1}));
  const CadModel::FaceInfo face = model.faces()[hit.face];
  EXPECT_EQ(face.kind, "plane");
  EXPECT_NEAR(face.area, 6000, 1e-6);
  EXPECT_FALSE(face.radius);
  EXPECT_FALSE(model.pick({30, 20, 90}, {0, 0, 1}));
}

TEST_F(EditedBlock, AHoleIsDrilledMovedResizedAndClosed) {
  int wall = drillAt(30, 20, 10);
  EXPECT_TRUE(hasVolume(blockVolume - 20 * discArea(10)));
  EXPECT_EQ(model.faces()[wall].kind, "cylinder");
  EXPECT_EQ(model.faces()[wall].radius, 5);
  EXPECT_EQ(model.move_hole(wall, {25, 10, 0}), wall);
  EXPECT_TRUE(hasVolume(blockVolume - 20 * discArea(10)));
  EXPECT_TRUE(model.pick({30, 20, 50}, {0, 0, -1}));
  EXPECT_FALSE(model.pick({55, 30, 50}, {0, 0, -1}));
  model.resize_hole(wall, 12.5);
  EXPECT_TRUE(hasVolume(blockVolume - 20 * discArea(12.5)));
  wall = model.deepen_hole(wall, 8);
  EXPECT_TRUE(hasVolume(blockVolume - 8 * discArea(12.5)));
  wall = model.deepen_hole(wall, 15);
  EXPECT_TRUE(hasVolume(blockVolume - 15 * discArea(12.5)));
  wall = model.deepen_hole(wall, 25);
  EXPECT_TRUE(hasVolume(blockVolume - 20 * discArea(12.5)));
  model.remove_hole(wall);
  EXPECT_TRUE(hasVolume(blockVolume));
  EXPECT_EQ(model.faces()[wall].kind, "removed");
}

TEST_F(EditedBlock, ASlantedHoleHasEllipsesForEdges) {
  const int wall = model.drill({40, 30, 20}, {1, 0, -2}, 8);
  const double expected = blockVolume - 20 * std::sqrt(5.0) / 2 * discArea(8);
  EXPECT_TRUE(hasVolume(expected));
  model.move_hole(wall, {-9, 4, 3});
  EXPECT_TRUE(hasVolume(expected));
}

TEST_F(EditedBlock, HolesThatCrossOrOverlapTakeTheirUnion) {
  drillAt(30, 30, 10);
  drillAt(36, 30, 10);
  const double pair = 20 * 2 * clippedDiscArea(10, 3);
  EXPECT_TRUE(hasVolume(blockVolume - pair));
  // Two equal cylinders whose axes cross share 2/3 of a cube.
  drillAt(70, 30, 10);
  model.drill({70, -5, 10}, {0, 1, 0}, 10);
  EXPECT_TRUE(hasVolume(blockVolume - pair - (20 + 60) * discArea(10) + 2.0 / 3 * 1000));
}

TEST_F(EditedBlock, AHoleMovesOverAnEdgeAndBack) {
  int wall = model.move_hole(drillAt(30, 20, 10), {0, -17, 0});
  EXPECT_TRUE(hasVolume(blockVolume - 20 * clippedDiscArea(10, 3)));
  wall = model.move_hole(wall, {0, 27, 0});
  EXPECT_TRUE(hasVolume(blockVolume - 20 * discArea(10)));
  model.remove_hole(wall);
  model.save(folder / "closed.trimlab");
  const Model closed = loadScene(folder / "closed.trimlab").model();
  EXPECT_EQ(closed.faces.size(), 6U) << "the side that the hole parted is one face again";
  EXPECT_EQ(closed.placedTrimCurveCount(), 24);
}

TEST_F(EditedBlock, ACounterboreMovesAsOneAndItsBoresChangeApart) {
  const int bore = drillAt(30, 30, 6);
  const int counterbore = drillAt(30, 30, 12, 5);
  EXPECT_TRUE(hasVolume(blockVolume - 5 * discArea(12) - 15 * discArea(6)));
  model.move_hole(bore, {20, 0, 0});
  model.resize_hole(counterbore, 14);
  EXPECT_TRUE(hasVolume(blockVolume - 5 * discArea(14) - 15 * discArea(6)));
  model.move_hole(bore, {0, -25, 0});
  EXPECT_TRUE(hasVolume(blockVolume - 5 * clippedDiscArea(14, 5) - 15 * discArea(6)));
}

TEST_F(EditedBlock, AFaceMovesWithItsNeighboursAndItsHoles) {
  const int wall = drillAt(30, 20, 10), top = faceAlong({5, 5, 50}, {0, 0, -1});
  model.move_face(top, 7);
  EXPECT_TRUE(hasVolume(27 * (6000 - discArea(10))));
  model.move_face(faceAlong({200, 5, 5}, {-1, 0, 0}), {-10, 3, 4});
  EXPECT_TRUE(hasVolume(27 * (5400 - discArea(10))));
  model.move_face(wall, 1);
  EXPECT_TRUE(hasVolume(27 * (5400 - discArea(8))));
}

TEST_F(EditedBlock, ASurfacePointTakesTheWallsAlong) {
  const int top = faceAlong({5, 5, 50}, {0, 0, -1});
  const std::vector<std::vector<SpacePoint>> points = model.faces()[top].points;
  model.move_point(top, {1, 0}, {0, 0, 8});
  // The corner's share of a bilinear patch falls off evenly, so its mean over the face is its value at the middle.
  const SpacePoint &corner = points[1][0], &far = points[0][1];
  const double share = (50 - far.x) / (corner.x - far.x) * (30 - far.y) / (corner.y - far.y);
  EXPECT_TRUE(hasVolume(blockVolume + 6000 * 8 * share));
  EXPECT_THROW(model.move_point(top, {2, 0}, {0, 0, 1}), std::out_of_range);
}

TEST_F(EditedBlock, ATrimPointSweepsItsWallsAnew) {
  const int top = faceAlong({5, 5, 50}, {0, 0, -1});
  const Face face = loadScene(folder / "block.step").model().faces[top];
  const glm::dvec3 corner = face.surface.at(face.loops[0][0].curve.startPoint());
  model.move_trim_point(top, 0, 0, 0, {corner.x > 50 ? 10.0 : -10.0, 0, 0});
  EXPECT_TRUE(hasVolume(blockVolume + 20 * 60 * 10 / 2.0));
  drillAt(50, 30, 10);
  model.move_loop(top, 1, {8, 8, 0});
  EXPECT_FALSE(model.pick({58, 38, 50}, {0, 0, -1}));
  EXPECT_TRUE(hasVolume(blockVolume + 6000 - 20 * discArea(10)));
}

TEST_F(EditedBlock, WhatCannotBeDoneSaysWhyAndChangesNothing) {
  const int wall = drillAt(30, 20, 10), top = faceAlong({5, 5, 50}, {0, 0, -1});
  model.save(folder / "before.trimlab");
  const double nan = std::numeric_limits<double>::quiet_NaN();
  EXPECT_THAT(errorOf([&] { model.move_face(top, -20); }), HasSubstr("would vanish"));
  EXPECT_THAT(errorOf([&] { model.move_face(top, nan); }), HasSubstr("not a number"));
  EXPECT_THAT(errorOf([&] { model.move_hole(wall, {500, 0, 0}); }), HasSubstr("misses"));
  EXPECT_THAT(errorOf([&] { model.move_hole(top, {1, 0, 0}); }), HasSubstr("no wall of a hole"));
  EXPECT_THAT(errorOf([&] { model.resize_hole(wall, -1); }), HasSubstr("diameter"));
  EXPECT_THAT(errorOf([&] { model.deepen_hole(wall, -1); }), HasSubstr("depth"));
  EXPECT_THAT(errorOf([&] { drillAt(300, 20, 10); }), HasSubstr("misses"));
  EXPECT_THAT(errorOf([&] { drillAt(50, 30, 500); }), HasSubstr("nothing would be left"));
  EXPECT_THAT(errorOf([&] { drillAt(50, 30, 0); }), HasSubstr("above 0"));
  EXPECT_THAT(errorOf([&] { model.drill({50, 30, 50}, {0, 0, 0}, 5); }), HasSubstr("direction"));
  EXPECT_THROW(model.move_face(99, 1), std::out_of_range);
  model.save(folder / "after.trimlab");
  EXPECT_TRUE(readFile(folder / "before.trimlab") == readFile(folder / "after.trimlab"));
}

TEST_F(EditedBlock, UntouchedFacesStayAndUndoGivesAllBack) {
  model.save(folder / "before.trimlab");
  const Model before = loadScene(folder / "before.trimlab").model();
  const int far = faceAlong({5, 100, 5}, {0, -1, 0});
  drillAt(30, 2, 10);
  model.save(folder / "cut.trimlab");
  EXPECT_TRUE(loadScene(folder / "cut.trimlab").model().faces[far] == before.faces[far]);
  EXPECT_TRUE(model.undo());
  EXPECT_FALSE(model.undo());
  model.save(folder / "after.trimlab");
  EXPECT_TRUE(readFile(folder / "before.trimlab") == readFile(folder / "after.trimlab"));
  EXPECT_TRUE(model.redo());
  EXPECT_TRUE(hasVolume(blockVolume - 20 * clippedDiscArea(10, 2)));
}

TEST_F(EditedBlock, TheReleasedCallsTearItAndEveryExportSaysSo) {
  const int top = faceAlong({5, 5, 50}, {0, 0, -1});
  SpacePoint point = model.surfacePoints(top)[0];
  point.z += 3;
  model.setSurfacePoint(top, 0, point);
  EXPECT_EQ(model.solids(), 0);
  EXPECT_GT(model.open_edges(), 0);
  for (const char* name : {"torn.step", "torn.stl", "torn.obj", "torn.glb", "torn.trimlab"})
    EXPECT_THAT(model.save(folder / name),
                testing::Contains(testing::ContainsRegex("no longer closed.*gap is (3|2.9)")))
        << name;
  const CommandResult converted = runTrimlab("convert torn.trimlab again.step", folder);
  EXPECT_EQ(converted.status, 0);
  EXPECT_THAT(converted.errors, HasSubstr("no longer closed"));
  EXPECT_THAT(errorOf([&] { model.move_face(top, 1); }), HasSubstr("open edges"));
  model.undo();
  EXPECT_TRUE(hasVolume(blockVolume));
}

TEST_F(EditedBlock, IsDrawnAsItsExportIs) {
  Studio studio;
  studio.set("size", "160x120").set("eye", "150,-120,140").set("target", "50,30,10");
  const Image plain = studio.render(model);
  model.move_hole(drillAt(30, 20, 20), {10, -15, 0});
  drillAt(75, 35, 24, 6);
  model.save(folder / "edited.trimlab");
  const Image edited = studio.render(model);
  EXPECT_NE(edited.rgba, plain.rgba);
  EXPECT_TRUE(edited.rgba == studio.render(CadModel(folder / "edited.trimlab")).rgba);
}

TEST(EditedRotor, AHoleThatIsGivenAsASplineIsKnownToBeRound) {
  CadModel model("demo:rotor,vanes=4");
  constexpr int wall = 10;
  const CadModel::FaceInfo before = model.faces()[wall];
  ASSERT_EQ(before.kind, "extrusion");
  const double area = model.area();
  const long long openEdges = model.open_edges();
  model.resize_hole(wall, 3);
  const CadModel::FaceInfo after = model.faces()[wall];
  const double depth = after.area / (3 * std::numbers::pi), oldDiameter = before.area / depth / std::numbers::pi;
  EXPECT_EQ(after.radius, 1.5);
  EXPECT_EQ(model.open_edges(), openEdges) << "the ring is a sheet, but a closed one";
  // The ring is placed twice.
  EXPECT_NEAR(model.area() - area, 2 * (after.area - before.area + 2 * (discArea(oldDiameter) - discArea(3))), 1e-3);
}

TEST(EditedSphere, ADrillLeavesANapkinRing) {
  CadModel model("demo:sphere");
  const double radius = std::cbrt(model.volume() * 3 / 4 / std::numbers::pi);
  model.drill({3 * radius, 2 * radius, radius}, {-3, -2, -1}, radius);
  const double height = std::sqrt(3.0) * radius;
  EXPECT_NEAR(model.volume() / (std::numbers::pi / 6 * height * height * height), 1, 1e-6);
}

TEST(EditedSphere, WithAPointMovedItIsStillASolidToBothReaders) {
  const TemporaryFolder folder;
  CadModel model("demo:sphere");
  const double round = model.volume();
  // One within, one on the seam, and a pole.
  for (const std::array<int, 2> place : {std::array{2, 3}, {2, 0}, {0, 0}}) model.move_point(0, place, {3, -2, 1});
  EXPECT_GT(std::abs(model.volume() / round - 1), 1e-4);
  model.save(folder / "egg.step");
  EXPECT_NEAR(CadModel(folder / "egg.step").volume() / model.volume(), 1, 1e-8);
  EXPECT_TRUE(exportsAsSolid(loadScene(folder / "egg.step")));
}

TEST(EditedSheet, ADrillOnlyEverTakesAreaAway) {
  const TemporaryFolder folder;
  Model sheet;
  const Face square{.surface = Surface::plane({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {{0, 0}, {100, 60}})};
  sheet.instances.push_back({"sheet", sheet.addPart("sheet", {square})});
  saveScene(Scene(std::move(sheet)), folder / "sheet.trimlab");
  CadModel model(folder / "sheet.trimlab");
  for (const auto& [x, y] : {std::pair(30.0, 30.0), {36.0, 30.0}, {70.0, 2.0}}) model.drill({x, y, 9}, {0, 0, -1}, 10);
  EXPECT_NEAR(model.area(), 6000 - 2 * clippedDiscArea(10, 3) - clippedDiscArea(10, 2), 1e-5);
  EXPECT_THAT(errorOf([&] { model.drill({30, 30, 9}, {0, 0, -1}, 2); }), HasSubstr("misses"));
  EXPECT_THAT(model.save(folder / "sheet.step"), testing::IsEmpty());
}

}  // namespace
}  // namespace trimlab
