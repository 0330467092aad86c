// The parts that edits are made of.
#include <gmock/gmock.h>

#include <numbers>

#include "core/brep/trim_face.hpp"
#include "core/edit/face_edits.hpp"
#include "core/edit/landmarks.hpp"
#include "core/edit/subtract.hpp"
#include "core/io/load.hpp"
#include "core/nurbs/extension.hpp"
#include "core/nurbs/fit.hpp"
#include "core/nurbs/meetings.hpp"
#include "core/solid/editor.hpp"
#include "core/solid/healing.hpp"
#include "core/solid/moves.hpp"
#include "core/support/text.hpp"
#include "experiments/motion.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/random.hpp"
#include "tests/support/solid_check.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

TEST(TypedNumbers, ACommaIsADecimalPointOrIsRefused) {
  for (const auto& [text, value] : std::map<std::string, double>{
           {"12,5", 12.5}, {" -12.5 mm", -12.5}, {"0,125", 0.125}, {"1,25e2", 125}, {"1234,567", 1234.567}, {"7", 7}})
    EXPECT_EQ(parseTypedNumber(text), value) << text;
  EXPECT_THAT(errorOf([] { parseTypedNumber("1,250"); }), HasSubstr("1.25 or 1250"));
  for (const char* text : {"", "mm", "1,2,3", "1.234,5", "1,234.5", "1 2", "12 in", "nan", "1e999"})
    EXPECT_THAT(errorOf([&] { parseTypedNumber(text); }), HasSubstr("not a number")) << text;
}

TEST(Meetings, CirclesCrossTouchOrMiss) {
  const auto circle = [](double x) { return ellipseLoop({x, 0}, {1, 1}).front().curve; };
  const std::vector<Meeting> crossings = meetingsOf(circle(0), circle(1), 1e-9);
  ASSERT_EQ(crossings.size(), 2U);
  for (const Meeting& meeting : crossings)
    EXPECT_LT(glm::distance(glm::abs(meeting.start), {0.5, std::sqrt(0.75)}), 1e-8);
  EXPECT_EQ(meetingsOf(circle(0), circle(-2), 1e-9).size(), 1U);
  EXPECT_TRUE(meetingsOf(circle(0), circle(-2.000001), 1e-9).empty());
}

TEST(Extension, MovesNoPointAndGoesOnWithoutAKink) {
  const Surface surface = loadScene("demo:sheet").model().faces[0].surface;
  const Box2 domain = surface.domain();
  const Surface longer = extended(surface, 0, domain.min.x - 0.1, domain.max.x + 0.2).value_or(surface);
  EXPECT_GE(longer.domain().max.x, domain.max.x + 0.2);
  Random random(1);
  for (int i = 0; i < 20; ++i) {
    const glm::dvec2 uv = random.pointIn(domain), beyond(domain.max.x + 1e-4, uv.y);
    EXPECT_LT(glm::distance(longer.at(uv), surface.at(uv)), 1e-9);
    EXPECT_LT(glm::distance(longer.at(beyond), continuedPoint(surface, beyond).position), 1e-4);
  }
}

TEST(Subtraction, LeavesExactlyWhatNoToolHasCovered) {
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const Box2 domain{{0, 0}, {10, 6}};
    Face face{.surface = Surface::plane({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, domain)};
    std::vector<WindingTest> tools;
    for (int cut = 0; cut < 8; ++cut) {
      // Rectangles on whole numbers run along each other and along the outline.
      const glm::dvec2 here = random.pointIn(domain), corner = glm::floor(here);
      const std::array shapes{ellipseLoop(here, glm::dvec2(random.real(0.3, 2))),
                              rectangleLoop({corner, corner + glm::dvec2(random.integer(1, 3), 1)}),
                              splineLoop({here, here + glm::dvec2(3, 0), here + glm::dvec2(2, 3)})};
      const TrimLoop& tool = shapes[random.integer(0, 2)];
      EXPECT_THAT(errorOf([&] { subtractLoop(face, tool); }), testing::AnyOf("no error", HasSubstr("nothing to cut")));
      tools.emplace_back(Face{.surface = face.surface, .loops = {tool}});
    }
    const WindingTest left(face);
    for (int i = 0; i < 400; ++i) {
      const glm::dvec2 point = random.pointIn(domain.grown(glm::dvec2(2)));
      const bool isCut = std::ranges::any_of(tools, [&](const WindingTest& tool) { return tool.isInside(point); });
      ASSERT_EQ(left.isInside(point), domain.contains(point) && !isCut) << "seed " << seed;
    }
  }
}

TEST(Landmarks, AreTheCornersAndTheCentresAndTheGridIsThePartsOwn) {
  const Surface slope = Surface::plane({0.3, 0.3, 0}, {2, 0, 1}, {1, 3, 0}, {{0, 0}, {10, 10}});
  const Face face{.surface = slope, .loops = {rectangleLoop(slope.domain()), RoundLoop{{4, 5}, 3}.on(slope)}};
  const std::vector<Landmark> landmarks = landmarksOf(face);
  ASSERT_EQ(landmarks.size(), 5U);
  EXPECT_TRUE(landmarks.back().isCentre);
  EXPECT_LT(glm::distance(landmarks.back().position, slope.at({4, 5})), 1e-9);
  EXPECT_NEAR(RoundLoop::of(slope, face.loops[1]).value_or(RoundLoop{}).diameter, 3, 1e-9);
  EXPECT_FALSE(RoundLoop::of(slope, ellipseLoop({4, 5}, {1, 1})));
  EXPECT_LT(glm::distance(glm::dvec2(slope.at(onGrid(slope, {4, 5}, 2))), {14, 16}), 1e-9);
}

/// 100 × 60 × 20 mm.
class BlockEditor : public testing::Test {
 protected:
  static constexpr int top = 5;

  Scene scene = blockScene({100, 60, 20});
  EditHistory history;
  SolidEditor editor{scene, history};
};

TEST_F(BlockEditor, ADragIsOneStepThatKeepsItsLastValidShape) {
  editor.beginDrag(top);
  for (const double distance : {3.0, 9.0, -5.0}) editor.apply(moveFace(editor.solidAt(top), top, distance));
  EXPECT_THROW(editor.apply(moveFace(editor.solidAt(top), top, -21)), Refusal);
  editor.endDrag();
  EXPECT_NEAR(measuresOf(scene).volume, 6000 * 15, 1e-6);
  history.undo(scene);
  EXPECT_FALSE(history.canUndo() || scene.isEdited());

  editor.beginDrag(top);
  editor.apply(moveFace(editor.solidAt(top), top, 1));
  editor.retractDrag();
  EXPECT_FALSE(history.canUndo() || history.canRedo() || scene.isEdited());
}

TEST_F(BlockEditor, APlaneKeepsItsParameters) {
  editor.cut(top, SolidCut::round({30, 20, 20}, {0, 0, -1}, 10));
  EXPECT_LT(glm::distance(scene.model().faces[top].surface.at({70, 40}), {70, 40, 20}), 1e-9);
}

TEST_F(BlockEditor, ACornerThatACutHasTakenIsFoundAgain) {
  editor.cut(top, SolidCut::round({99, 58, 20}, {0, 0, -1}, 10, 5));
  EXPECT_TRUE(exportsAsSolid(scene));
  ASSERT_EQ(scene.model().faces.size(), 8U);
  editor.apply(removeFeature(editor.solidAt(top), {6, 7}));
  EXPECT_NEAR(measuresOf(scene).volume, 120000, 1e-6);
  EXPECT_EQ(storedModel(scene).placedTrimCurveCount(), 3 * 4) << "the other three faces have no loops";
  EXPECT_TRUE(exportsAsSolid(scene));
}

TEST_F(BlockEditor, ACutThatPartsTheSolidLeavesTwo) {
  editor.cut(top, {frameOf({50, 30, 20}, {0, 0, -1}, {1, 0, 0}), rectangleLoop({{-5, -40}, {5, 40}})});
  EXPECT_EQ(takeCensus(scene).solids, 2);
  EXPECT_NEAR(measuresOf(scene).volume, 90 * 60 * 20, 1e-6);
  EXPECT_TRUE(exportsAsSolid(scene));
}

TEST_F(BlockEditor, AFloorMayNotRunIntoAFaceThatItIsNoNeighbourOf) {
  editor.cut(top, {frameOf({50, 30, 20}, {0, 0, -1}, {1, 0, 0}), rectangleLoop({{-9, -9}, {9, 9}}), 5});
  const int floor = sizeOf(scene.model().faces) - 1;
  EXPECT_THAT(errorOf([&] { moveFace(editor.solidAt(top), floor, -16); }), HasSubstr("would run into 'low z'"));
  editor.apply(moveFace(editor.solidAt(top), floor, -14));
  EXPECT_NEAR(measuresOf(scene).volume, 120000 - 18 * 18 * 19, 1e-6);
}

TEST_F(BlockEditor, TheCheckOfAnExportFailsForATornSolid) {
  EXPECT_TRUE(exportsAsSolid(scene));
  Face face = scene.model().faces[top];
  shiftSurface(face, {0, 0, 0.5});
  scene.replaceFace(top, face);
  EXPECT_FALSE(exportsAsSolid(scene));
  const std::vector<Opening> openings = findOpenings(scene);
  ASSERT_EQ(openings.size(), 1U);
  EXPECT_EQ(openings[0].edges.size(), 8U);
  EXPECT_NEAR(openings[0].width(), 0.5, 1e-9);
}

TEST_F(BlockEditor, AWallMayNotLeaveItsTangentNeighboursButASlotMovesAsOne) {
  const auto end = [](double x, double from) {
    return TrimCurve{Curve2::arc({x, 0}, {5, 0}, {0, 5}, from, from + std::numbers::pi)};
  };
  const TrimLoop slot{{Curve2::line({-9, -5}, {9, -5})},
                      end(9, -std::numbers::pi / 2),
                      {Curve2::line({9, 5}, {-9, 5})},
                      end(-9, std::numbers::pi / 2)};
  const int wall = editor.cut(top, {frameOf({50, 30, 20}, {0, 0, -1}, {1, 0, 0}), slot});
  EXPECT_THAT(errorOf([&] { moveFace(editor.solidAt(top), wall, 1); }), HasSubstr("tangent"));
  editor.moveHole(wall, {11, 7, 0});
  EXPECT_FALSE(pickInScene(scene, {72, 37, 50}, {0, 0, -1}));
  EXPECT_NEAR(measuresOf(scene).volume, 20 * (6000 - 180 - 25 * std::numbers::pi), 1e-4);
}

TEST_F(BlockEditor, ANewVertexIsNotTakenForAnOldOneNearby) {
  Model rough = scene.model();
  rough.faces[top].tolerance = 0.02;
  scene = Scene(std::move(rough));
  editor.cut(top, {frameOf({99, 59, 20}, {0, 0, -1}, {1, 0, 0}), rectangleLoop({{-9, -9}, {0.95, 9}})});
  EXPECT_NEAR(measuresOf(scene).volume, 20 * (6000 - 9.95 * 10), 1e-4);
}

TEST_F(BlockEditor, TheMotionOfAnEditKeepsASolidClosed) {
  editor.cut(top, SolidCut::round({30, 30, 20}, {0, 0, -1}, 10));
  const Measures before = measuresOf(scene);
  const std::unique_ptr<AttachedWobble> wobble = AttachedWobble::find(scene);
  ASSERT_TRUE(wobble);
  for (const double progress : {0.2, 0.5}) wobble->apply(scene, progress);
  EXPECT_TRUE(exportsAsSolid(scene));
  EXPECT_NEAR(measuresOf(scene).volume, before.volume, 1e-6);
  EXPECT_GT(glm::distance(measuresOf(scene).centre, before.centre), 0.01);
  EXPECT_FALSE(AttachedWobble::find(loadScene("demo:plate")));
}

/// A drum whose side is its last face, and has a seam that winds a radian round it.
Scene drumWithCrookedSeam() {
  constexpr double radius = 10, height = 20;
  const auto rimAt = [&](double z, double from) {
    return SpaceCurve::of({{0, 0, z}, {radius, 0, 0}, {0, radius, 0}, from, from + 2 * std::numbers::pi});
  };
  const SpacePath helix = [&](double t) { return glm::dvec3(radius * std::cos(t), radius * std::sin(t), height * t); };
  const std::vector<Edge> edges{
      {rimAt(0, 0), {0, 0}}, {rimAt(height, 1), {1, 1}}, {{fitSpaceCurve(helix, {0, 1}, 1e-9)}, {0, 1}}};
  ExactForm side;
  side.radius = radius;
  std::vector<Face> faces;
  for (const SourceFace& source :
       {SourceFace{{SurfaceKind::plane, frameOf({0, 0, 0}, {0, 0, -1})}, {{{0, false}}}},
        SourceFace{{SurfaceKind::plane, frameOf({0, 0, height}, {0, 0, 1})}, {{{1, true}}}},
        SourceFace{{SurfaceKind::cylinder, side}, {{{0, true}, {2, true}, {1, false}, {2, false}}}}})
    faces.push_back(trimFace(source, edges, {}).face);
  Model model;
  model.instances.push_back({"drum", model.addPart("drum", std::move(faces), BodyKind::solid)});
  model.parts[0].edges = edges;
  model.parts[0].vertices = {helix(0), helix(1)};
  return Scene(std::move(model));
}

TEST(CrookedSeam, KeepsItsFacesPointsFromMovingUntilAnEditStraightensIt) {
  constexpr int lid = 1, side = 2;
  Scene scene = drumWithCrookedSeam();
  EditHistory history;
  SolidEditor editor(scene, history);
  const auto widened = [&] {
    const glm::dvec4 point = scene.model().faces[side].surface.points[1];
    return moveSurfacePoint(editor.solidAt(side), side, 1, point * glm::dvec4(1.1, 1.1, 1, 1));
  };
  EXPECT_THAT(errorOf(widened), HasSubstr("overlaps itself"));
  editor.apply(moveFace(editor.solidAt(lid), lid, 5));
  const double volume = measuresOf(scene).volume;
  EXPECT_NEAR(volume, 2500 * std::numbers::pi, 1e-5);
  editor.apply(widened());
  EXPECT_GT(measuresOf(scene).volume, volume + 10);
  EXPECT_TRUE(exportsAsSolid(scene));
}

}  // namespace
}  // namespace trimlab
