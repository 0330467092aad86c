#include <gmock/gmock.h>
#include <numbers>
#include <trimlab/trimlab.hpp>
#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

TEST(Library, LoadsEditsRendersAndSaves) {
  const TemporaryFolder folder;
  CadModel model("demo:sheet");
  Studio studio;
  studio.set("size", "64x48").set("eye", "0,0,150").set("background", "transparent");
  const auto middleOpacity = [&] { return studio.render(model).rgba[4 * (24 * 64 + 32) + 3]; };
  EXPECT_EQ(middleOpacity(), 255);
  model.cutHole(0, 0.5, 0.5, 0.2);
  EXPECT_EQ(middleOpacity(), 0);

  model.setSurfacePoint(0, 5, {1, 2, 3, 2});
  model.setTrimPoint(0, 1, 0, 1, {0.8, 0.8, 1});
  EXPECT_THROW(model.setSurfacePoint(0, 5, {0, 0, 0, -1}), std::runtime_error);
  EXPECT_THROW(model.cutHole(1, 0, 0, 1), std::out_of_range);
  EXPECT_THROW(studio.set("trim", "tabel"), std::runtime_error);
  model.save(folder / "a.trimlab");
  const CadModel saved(folder / "a.trimlab");
  EXPECT_EQ(saved.surfacePoints(0)[5].weight, 2);
  EXPECT_EQ(saved.trimPoints(0)[1][0][1].u, 0.8);
}

TEST(Library, BuildsAModelFromControlPointsAndLoops) {
  FaceShape shape{.points = {{{0, 0, 0, 1}, {40, 0, 0, 1}}, {{0, 20, 0, 1}, {40, 20, 0, 1}}}, .degrees = {1, 1}};
  shape.trims = {{{{{0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}}}, {TrimSpline::circle(0.5, 0.5, 0.25)}};
  const CadModel model = CadModel::fromFaces({shape});
  EXPECT_NEAR(model.area(), 800 - 50 * std::numbers::pi, 1e-6);
  EXPECT_THAT(model.faces()[0].knots[0], testing::ElementsAre(0, 0, 1, 1));
  EXPECT_NEAR(CadModel::fromFaces({model.faces()[0]}).area(), model.area(), 1e-9);
  const FaceSamples samples = evaluateFace(shape, {0.5, 0.5, 0.1, 1});
  EXPECT_THAT(samples.points, testing::ElementsAre(20, 10, 0, 4, 20, 0));
  EXPECT_THAT(samples.inside, testing::ElementsAre(0, 1));

  shape.points[1].pop_back();
  EXPECT_EQ(errorOf([&] { CadModel::fromFaces({model.faces()[0], shape}); }),
            "face 1: row 1 has 1 control points, and the first has 2");
}

TEST(Library, AStudioDrawsWhatTheCommandDrawsWithTheSettingsForMeasuring) {
  const TemporaryFolder folder;
  const CadModel model("demo:plate,holes=4");
  std::set<std::string> pictures;
  for (const char* flags : {"zoom=1", "zoom=20", "copies=4", "frames=2 motion=zoom", "workload=domains"}) {
    Studio studio;
    std::string command = "render demo:plate,holes=4 --size=96x64 -o command.png";
    for (const std::string_view flag : split(flags, ' ')) {
      studio.set(std::string(split(flag, '=')[0]), std::string(split(flag, '=')[1]));
      command.append(" --").append(flag);
    }
    studio.set("size", "96x64").render(model).savePng(folder / "studio.png");
    ASSERT_EQ(runTrimlab(command, folder).status, 0);
    EXPECT_TRUE(readFile(folder / "studio.png") == readFile(folder / "command.png")) << flags;
    EXPECT_TRUE(pictures.insert(readFile(folder / "studio.png")).second) << flags << " changes nothing";
  }
}

TEST(Library, AComparisonCountsTheCopiesOfEachRow) {
  const TemporaryFolder folder;
  Studio studio;
  studio.set("size", "64x48").set("orthographic", "on").set("cull", "off").set("surface", "grid").set("grid-size", "4");
  const auto triangles = [&](const char* setting, const std::vector<std::string>& values) {
    studio.compare(CadModel("demo:sheet"), setting, values, folder.path());
    return runCommand("cut -d, -f13 results.csv", folder).output;
  };
  EXPECT_EQ(triangles("copies", {"1", "3"}), "triangles\n40\n120\n");
  studio.set("copies", "2");
  EXPECT_EQ(triangles("size", {"32x32", "200x100"}), "triangles\n80\n80\n");
}

TEST(Library, TheExamplesWorkAndAreWhatTheGuidesShow) {
  const TemporaryFolder folder;
  const std::string programs = std::filesystem::path(TRIMLAB_PROGRAM).parent_path();
  EXPECT_EQ(runCommand(programs + "/example_render " + occtSample("step/screw.step") + " a.png", folder).status, 0);
  EXPECT_GT(readFile(folder / "a.png").size(), 5000U);
  EXPECT_EQ(runCommand(programs + "/example_polygon_trim demo:plate,holes=3 out", folder).status, 0);
  EXPECT_EQ(runCommand("cut -d, -f1,3,6 out/results.csv | head -2", folder).output,
            "trim,status,wrong_pixels\npolygon,ok,0\n");
  EXPECT_THAT(readFile(TRIMLAB_SOURCE_DIR "/docs/library.md"),
              testing::HasSubstr(readFile(TRIMLAB_SOURCE_DIR "/examples/render.cpp")));
}

}  // namespace
}  // namespace trimlab
