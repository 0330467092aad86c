#include "core/model/joint_domain.hpp"

#include <gmock/gmock.h>

#include "core/edit/face_edits.hpp"
#include "core/edit/history.hpp"
#include "core/io/file.hpp"
#include "core/io/trimlab_file.hpp"
#include "core/raycast/winding.hpp"
#include "core/support/error.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

void expectTrimmedByItsChart(const Face& face, const std::string& name) {
  const WindingTest own(face), joint(Face{.loops = *chartOf(face).loops});
  const Surface map = chartOverDomain(face);
  Random random(1);
  for (int sample = 0; sample < 1500; ++sample) {
    const glm::dvec2 uv = random.pointIn(face.surface.domain());
    ASSERT_EQ(own.isInside(uv), joint.isInside(glm::dvec2(map.at(uv)))) << name << ": " << uv.x << ", " << uv.y;
  }
}

/// A rational biquadratic chart that lies about in the box.
Surface bentChart(const Box2& box, bool mirrored) {
  Random random(4);
  Surface map{{KnotVector::bezier(2), KnotVector::bezier(2)}, {}};
  for (int point = 0; point < 9; ++point) {
    const glm::dvec2 share = glm::dvec2(glm::ivec2(mirrored ? 2 - point % 3 : point % 3, point / 3)) / 2.0;
    map.points.emplace_back(box.min + (share + random.pointIn({{-0.1, -0.1}, {0.1, 0.1}})) * box.size(), 0,
                            random.real(1, 1.4));
  }
  return map;
}

TEST(JointDomain, AFaceHasThePointsThatItsChartTakesInsideTheJointLoops) {
  bool mirrored = false;
  for (const HardCase& test : hardCases()) {
    if (test.loops.size() > 100 || test.name == "degree 100") continue;
    const auto loops = std::make_shared<const std::vector<TrimLoop>>(test.loops);
    for (const Box2& box : {Box2{{0.05, 0.1}, {0.7, 0.6}}, Box2{{0.42, 0.44}, {0.56, 0.58}}}) {
      const Face blank{.surface = Surface::plane({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {{2, -1}, {5, 1}})};
      expectTrimmedByItsChart(withChart(blank, {bentChart(box, mirrored), loops}), test.name);
    }
    mirrored = !mirrored;
  }
}

TEST(JointDomain, LoopsThatAreMappedBackAreWithinATenBillionthOfTheDomain) {
  const Face face = withChart(faceWith({}, false),
                              {bentChart({{0, 0}, {1, 1}}, false),
                               std::make_shared<const std::vector<TrimLoop>>(1, ellipseLoop({0.5, 0.5}, {0.3, 0.3}))});
  ASSERT_EQ(face.loops.size(), 1U);
  for (const TrimCurve& trim : face.loops[0]) {
    for (int step = 0; step <= 97; ++step) {
      const glm::dvec2 uv = trim.curve.at(between(trim.curve.knots.start(), trim.curve.knots.end(), step / 97.0));
      ASSERT_NEAR(glm::distance(glm::dvec2(chartOf(face).map.at(uv)), glm::dvec2(0.5)), 0.3, 2e-10);
    }
  }
}

TEST(JointDomain, IsSavedAsOneSetOfLoopsAndOnlyThenNeedsVersionTwo) {
  for (const char* name : {"demo:cap", "demo:cap,warp=0.4"}) {
    const Model model = makeDemo(name);
    const std::string text = encodeTrimlab(model);
    EXPECT_THAT(text, HasSubstr("\"version\": 2"));
    EXPECT_EQ(text.find("\"loops\""), text.rfind("\"loops\""));
    const Model read = decodeTrimlab(text);
    EXPECT_TRUE(read == model);
    EXPECT_EQ(facesJoinedTo(read, 2).size(), 5U);
  }
  EXPECT_THAT(encodeTrimlab(makeDemo("demo:plate")), HasSubstr("\"version\": 1"));
}

TEST(JointDomain, TheExampleInTheManualOpens) {
  const std::string text = readFile(TRIMLAB_SOURCE_DIR "/data/joint.trimlab");
  EXPECT_THAT(readFile(TRIMLAB_SOURCE_DIR "/docs/file-format.md"), HasSubstr(text));
  const Scene scene(decodeTrimlab(text));
  ASSERT_EQ(scene.placements().size(), 2U);
  for (const Face& face : scene.model().faces) expectTrimmedByItsChart(face, "the example");
}

TEST(JointDomain, AMistakeInAChartNamesItsPlace) {
  const auto decodeWith = [](const std::string& chart) {
    return [chart] {
      decodeTrimlab(R"({"format": "trimlab", "version": 2, "joints": [{"loops": []}], "faces": [{"degrees": [1, 1],
        "points": [[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [1, 1, 0]]], "chart": )" +
                    chart + "}]}");
    };
  };
  EXPECT_NO_THROW(decodeWith(R"({"joint": 0, "points": [[[0, 0], [1, 0]], [[0, 1], [2, 2]]]})")());
  const std::map<std::string, std::string> causes{
      {R"({"joint": 1, "points": [[[0, 0], [1, 0]], [[0, 1], [1, 1]]]})", "faces[0].chart.joint: 1 is not"},
      {R"({"joint": 0, "points": [[[0, 0], [1, 0]], [[1, 1], [0, 1]]]})", "faces[0]: chart: it folds"},
      {R"({"joint": 0, "points": [[[0, 0], [1, 0]], [[0, 1], [1, 1, 0]]]})", "faces[0]: chart"},
      {R"({"joint": 0, "points": [[[0, 0], [1, 0]]]})", "faces[0].chart.points: it needs 2"}};
  for (const auto& [chart, cause] : causes) EXPECT_THAT(decodeWith(chart), ThrowsMessage<Error>(HasSubstr(cause)));
}

TEST(JointDomain, OneLoopIsMovedAcrossPatchesAsOneStep) {
  const Model original = makeDemo("demo:cap,warp=0.4");
  Scene scene(original);
  EditHistory history;
  Face joint = jointFaceOf(original, 0);
  // This hole lies across the border of the first patch and the last.
  moveLoop(joint, 2, {0.03, 0.05});
  history.apply(scene, withJointLoops(scene.model(), 0, joint.loops));
  for (const int face : {0, 4}) EXPECT_FALSE(scene.model().faces[face].loops == original.faces[face].loops);
  for (const Face& face : scene.model().faces) expectTrimmedByItsChart(face, face.name);

  const Model moved = scene.model();
  EXPECT_THAT([&] { history.apply(scene, withJointLoops(scene.model(), 0, {ellipseLoop({0.4, 0.3}, {0.05, 0.05})})); },
              ThrowsMessage<Error>(HasSubstr("patch 2: ")));
  EXPECT_TRUE(scene.model() == moved);
  history.undo(scene);
  EXPECT_TRUE(scene.model() == original);
  EXPECT_FALSE(history.canUndo());
}

TEST(JointDomain, AFaceWhoseOwnLoopsAreEditedLeavesItUntilThatIsUndone) {
  Scene scene(makeDemo("demo:cap"));
  EditHistory history;
  Face face = scene.model().faces[1];
  setSurfacePoint(face, 5, face.surface.points[5] + glm::dvec4(0, 0, 1, 0));
  history.apply(scene, 1, face);
  EXPECT_EQ(facesJoinedTo(scene.model(), 0).size(), 5U);
  addLoop(face, ellipseLoop({0.3, 0.3}, {0.02, 0.02}));
  history.apply(scene, 1, face);
  EXPECT_EQ(facesJoinedTo(scene.model(), 0).size(), 4U);
  EXPECT_TRUE(decodeTrimlab(encodeTrimlab(scene.model())) == scene.model());
  history.undo(scene);
  EXPECT_EQ(facesJoinedTo(scene.model(), 0).size(), 5U);
}

}  // namespace
}  // namespace trimlab
