#include <gmock/gmock.h>

#include <numbers>
#include <thread>
#include <utility>

#include "core/brep/integrals.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/model/joint_domain.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/damaged_files.hpp"
#include "tests/support/desktop.hpp"
#include "tests/support/solid_check.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

const glm::u8vec4 trimHandle(255, 140, 0, 255);
const glm::u8vec4 surfaceHandle(150, 60, 230, 255);
/// Parts of the window.
const Box2 viewArea{{260, 80}, {840, 720}};
const Box2 domainArea{{860, 100}, {1190, 450}};
const glm::ivec2 viewMiddle(548, 400);

class EditorWindow : public testing::Test, protected Desktop {
 protected:
  /// The 3-D view as it is on the screen.
  std::vector<glm::u8vec4> view() const {
    const Picture screen = screenshot();
    std::vector<glm::u8vec4> pixels;
    for (int i = 0; i < sizeOf(screen.colours); ++i) {
      if (viewArea.contains(glm::ivec2(i % screen.size.x, i / screen.size.x))) pixels.push_back(screen.colours[i]);
    }
    return pixels;
  }

  int changedPixels(const std::vector<glm::u8vec4>& before) const {
    const std::vector<glm::u8vec4> after = view();
    int count = 0;
    for (std::size_t i = 0; i < after.size(); ++i)
      count += glm::distance(glm::vec4(after[i]), glm::vec4(before[i])) > 30 ? 1 : 0;
    return count;
  }

  /// The middle of the lowest handle of that colour.
  glm::ivec2 handleIn(const Box2& area, const glm::u8vec4& colour) const {
    const Picture screen = screenshot();
    for (int i = sizeOf(screen.colours) - 1; i >= 0; --i) {
      const glm::ivec2 point(i % screen.size.x, i / screen.size.x);
      if (area.contains(point) && screen.colours[i] == colour) return point - glm::ivec2(1, 2);
    }
    throw Error("no handle is on the screen");
  }

  void typeLine(const std::string& text) {
    act("type '" + text + "'");
    act("key Return");
  }
  bool quits() {
    return eventually([&] { return editor && editor->status() == 0; });
  }
};

TEST_F(EditorWindow, OpensSwitchesEditsUndoesSavesAndReopens) {
  std::filesystem::copy_file(occtSample("step/screw.step"), folder / "screw.step");
  const Model original = loadScene(folder / "screw.step").model();
  start("demo:sphere");
  act("key ctrl+o");
  typeLine("screw.step");
  ASSERT_TRUE(eventually([&] { return title() == "screw.step - trimlab\n"; }));
  act("key 7");
  const std::vector<glm::u8vec4> loaded = view();
  for (const char* flag : {"--trim=table", "--trim=texture", "--trim=kdtree"}) {
    act("key n ctrl+c");
    EXPECT_THAT(clipboard(), HasSubstr(flag));
    EXPECT_LT(changedPixels(loaded), 300);
  }

  click(viewMiddle + glm::ivec2(0, 120));
  const std::vector<glm::u8vec4> selected = view();
  EXPECT_GT(changedPixels(loaded), 3000) << "the face should be tinted";
  act("key f t");
  const glm::ivec2 trimPoint = handleIn(viewArea, trimHandle);
  drag(trimPoint, trimPoint + glm::ivec2(10, -50));
  act("key Escape");
  const std::vector<glm::u8vec4> trimmed = view();
  EXPECT_GT(changedPixels(selected), 300);
  EXPECT_EQ(title(), "screw.step* - trimlab\n");
  act("key s");
  const glm::ivec2 surfacePoint = handleIn(viewArea, surfaceHandle);
  drag(surfacePoint, surfacePoint + glm::ivec2(-40, -40));
  act("key Escape");
  const std::vector<glm::u8vec4> reshaped = view();
  EXPECT_GT(changedPixels(trimmed), 300);

  act("key ctrl+z");
  EXPECT_EQ(changedPixels(trimmed), 0);
  act("key ctrl+z");
  EXPECT_EQ(changedPixels(selected), 0);
  EXPECT_EQ(title(), "screw.step - trimlab\n");
  act("key ctrl+y ctrl+y");
  EXPECT_EQ(changedPixels(reshaped), 0);

  act("key ctrl+s");
  act("key Return");
  EXPECT_EQ(title(), "screw.trimlab - trimlab\n");
  const Model saved = loadScene(folder / "screw.trimlab").model();
  const auto edited = std::mismatch(saved.faces.begin(), saved.faces.end(), original.faces.begin());
  ASSERT_NE(edited.first, saved.faces.end());
  EXPECT_FALSE(edited.first->loops == edited.second->loops);
  EXPECT_FALSE(edited.first->surface == edited.second->surface);
  EXPECT_TRUE(std::equal(edited.first + 1, saved.faces.end(), edited.second + 1));

  click({280, 100});
  act("key ctrl+c");
  const std::vector<glm::u8vec4> last = view();
  const std::string command = clipboard();
  act("key ctrl+q");
  ASSERT_TRUE(quits());
  start("screw.trimlab " + command.substr(command.find("--trim")));
  EXPECT_EQ(changedPixels(last), 0);
}

/// A block of 100 × 60 × 20 mm, seen from above.
class BlockInTheEditor : public EditorWindow {
 protected:
  /// Rows of the face panel, for a selected hole.
  static constexpr glm::ivec2 centreX{1000, 484}, diameter{1050, 514}, depth{1020, 544};

  BlockInTheEditor() {
    writeBlock(folder / "block.step", {100, 60, 20});
    start("block.step --orthographic=on --eye=50,30,300 --target=50,30,20 --up=0,1,0");
    // The outline gives the scale.
    const Picture screen = screenshot();
    int left = static_cast<int>(viewArea.min.x);
    while (left < viewMiddle.x && screen.colours[viewMiddle.y * screen.size.x + left].r > 250) ++left;
    pixelsPerMillimetre_ = (viewMiddle.x - left) / 50.0;
  }

  glm::ivec2 at(double x, double y) const {
    return viewMiddle + glm::ivec2(glm::round(glm::dvec2(x - 50, 30 - y) * pixelsPerMillimetre_));
  }
  void typeInto(const glm::ivec2& field, const std::string& text) {
    click(field);
    typeLine(text);
  }
  /// Under the name that is proposed.
  Scene exported(const std::string& name) {
    act("key ctrl+e");
    act("key Return");
    return loadScene(folder / name);
  }
  int pixelsOf(const glm::u8vec4& colour) const { return static_cast<int>(std::ranges::count(view(), colour)); }

 private:
  double pixelsPerMillimetre_;
};

TEST_F(BlockInTheEditor, AHoleIsDrilledDraggedTypedAndExportedAsASolid) {
  const std::string source = readFile(folder / "block.step");
  const std::vector<glm::u8vec4> plain = view();
  act("key g c");
  drag(at(30, 20), at(35, 20));
  act("key m");
  drag(at(30, 20), at(60, 35));
  typeInto(diameter, "12,5");
  typeInto(depth, "1,250");
  const Scene drilled = exported("block-edited.step");
  EXPECT_TRUE(exportsAsSolid(drilled));
  const double hole = 20 * std::numbers::pi * 6.25 * 6.25;
  const Measures measures = measuresOf(drilled);
  EXPECT_NEAR(measures.volume, 120000 - hole, 1e-3);
  const glm::dvec3 centre = (120000.0 * glm::dvec3(50, 30, 10) - measures.volume * measures.centre) / hole;
  EXPECT_LT(glm::distance(centre, {60, 35, 10}), 1e-4) << "both drags should have snapped to the grid";

  typeInto(centreX, "98");
  EXPECT_TRUE(exportsAsSolid(exported("block-edited-2.step")));
  EXPECT_GT(measuresOf(loadScene(folder / "block-edited-2.step")).volume, 120000 - 0.8 * hole);
  act("key ctrl+z ctrl+z ctrl+z ctrl+z");
  click({280, 100});
  EXPECT_EQ(title(), "block.step - trimlab\n");
  EXPECT_EQ(changedPixels(plain), 0);
  EXPECT_TRUE(readFile(folder / "block.step") == source);
}

TEST_F(BlockInTheEditor, ACutOverAnEdgeIsFinishedAndDeleteTakesOnlyWhatIsShown) {
  act("key g r");
  drag(at(70, 20), at(110, 40));
  act("key c");
  drag(at(30, 30), at(40, 30));
  act("key Escape Delete");
  EXPECT_NEAR(measuresOf(exported("block-edited.step")).volume, 20 * (6000 - 600 - std::numbers::pi * 100), 1e-3);
  act("key m");
  click(at(30, 30));
  act("key Delete");
  const Scene notched = exported("block-edited-2.step");
  EXPECT_NEAR(measuresOf(notched).volume, 20 * (6000 - 600), 1e-3);
  EXPECT_TRUE(exportsAsSolid(notched));
}

TEST_F(BlockInTheEditor, ADragStopsWhereItMustAndATearIsShownAndWarnedOf) {
  const glm::u8vec4 openEdge(255, 0, 0, 255);
  click(at(50, 30));
  act("key t");
  drag(at(100, 60), at(-20, 40));
  const Scene stopped = exported("block-edited.step");
  EXPECT_TRUE(exportsAsSolid(stopped));
  EXPECT_THAT(measuresOf(stopped).volume, testing::AllOf(testing::Gt(40000), testing::Lt(65000)));
  EXPECT_EQ(pixelsOf(openEdge), 0);

  act("key ctrl+z f");
  drag(at(100, 60), at(80, 45));
  EXPECT_GT(pixelsOf(openEdge), 300);
  const std::vector<glm::u8vec4> torn = view();
  EXPECT_GT(takeCensus(exported("block-edited-2.step")).openEdges, 0);
  EXPECT_GT(changedPixels(torn), 5000) << "a dialog should warn";
  act("key Return");
  act("key ctrl+z");
  EXPECT_EQ(pixelsOf(openEdge), 0);
}

TEST_F(EditorWindow, EditsALoopOfAJointDomainAcrossItsPatches) {
  const Model original = loadScene("demo:cap,warp=0.4").model();
  start("demo:cap,warp=0.4 --preset=wu-peters --eye=0,0,300 --target=0,0,0 --up=0,1,0");
  click(viewMiddle + glm::ivec2(90, -50));
  const std::vector<glm::u8vec4> selected = view();
  // The circle lies on the border between the first patch and the last, and overlaps a hole there.
  act("key c");
  drag(viewMiddle + glm::ivec2(100, 0), viewMiddle + glm::ivec2(100, 18));
  act("key Escape");
  EXPECT_GT(changedPixels(selected), 600);
  act("key ctrl+s");
  typeLine("cap");
  const Model saved = loadScene(folder / "cap.trimlab").model();
  EXPECT_EQ(chartOf(saved.faces[2]).loops->size(), chartOf(original.faces[2]).loops->size()) << "the two should be one";
  const auto areaOf = [](const Face& face) { return integrateFace(face, *compileDrawable(face), glm::dvec3(0)).area; };
  for (const int face : {0, 4}) EXPECT_LT(areaOf(saved.faces[face]), areaOf(original.faces[face]) - 10);
  EXPECT_TRUE(saved.faces[2].loops == original.faces[2].loops);
  act("key ctrl+z");
  EXPECT_EQ(changedPixels(selected), 0);
}

TEST_F(EditorWindow, UnsavedEditsOutliveACrashABadFileAndAFailedSave) {
  folder.write("bad.step", stepThatCrashes().substr(0, 9000));
  start("demo:plate,holes=0");
  const std::vector<glm::u8vec4> plain = view();
  click(viewMiddle);
  act("key c");
  drag(glm::ivec2(domainArea.centre()), glm::ivec2(domainArea.centre()) + 50);
  act("key Escape");
  click({280, 100});
  const std::vector<glm::u8vec4> holed = view();
  EXPECT_GT(changedPixels(plain), 1000);

  act("key ctrl+s");
  typeLine("missing/plate.trimlab");
  act("key Return");
  act("key ctrl+q");
  act("key Escape");
  EXPECT_EQ(title(), "demo:plate,holes=0* - trimlab\n");

  start("demo:plate,holes=0");
  act("key Return");
  EXPECT_EQ(changedPixels(holed), 0);
  act("key ctrl+s");
  typeLine("plate");
  act("key ctrl+o");
  typeLine("bad.step");
  act("key Return");
  EXPECT_EQ(changedPixels(holed), 0);
  EXPECT_EQ(title(), "plate.trimlab - trimlab\n");
  EXPECT_EQ(loadScene(folder / "plate.trimlab").model().faces[0].loops.size(), 2U);
  EXPECT_TRUE(std::filesystem::is_empty(folder / "state/trimlab"));
}

TEST_F(EditorWindow, MovesTheCameraSavesWhatItsCommandDrawsAndThenSleeps) {
  start("demo:rotor,vanes=6");
  std::vector<glm::u8vec4> before = view();
  const auto changes = [&] { return changedPixels(std::exchange(before, view())) > 500; };
  drag(viewMiddle, viewMiddle + 60);
  EXPECT_TRUE(changes()) << "orbit";
  drag(viewMiddle, viewMiddle + 30, 3);
  EXPECT_TRUE(changes()) << "pan";
  for (const char* commands : {"click --repeat 3 4", "key 5", "key e", "key h", "key h", "key Return"}) {
    act(commands);
    EXPECT_TRUE(changes()) << commands;
  }
  act("key F12 ctrl+c");
  ASSERT_EQ(runTrimlab(clipboard().substr(std::string("trimlab").size()), folder).status, 0);
  EXPECT_TRUE(readFile(folder / "picture.png") == readFile(folder / "trimlab-1.png"));

  waitUntilIdle();
  const auto ticks = [&] { return editor ? editor->ticks() : -1; };
  const long asleep = ticks();
  std::this_thread::sleep_for(std::chrono::seconds(1));
  EXPECT_EQ(ticks(), asleep);
}

TEST_F(EditorWindow, ATextFieldTakesTheKeysThatEditIt) {
  saveScene(loadScene("demo:sheet"), folder / "sheet.trimlab");
  start("demo:sphere");
  act("key ctrl+o");
  act("type wrong");
  act("key ctrl+a BackSpace");
  act("type 'xshet.trimlabz'");
  act("key BackSpace Home Delete Right Right");
  typeLine("e");
  EXPECT_TRUE(eventually([&] { return title() == "sheet.trimlab - trimlab\n"; })) << title();
}

TEST_F(EditorWindow, ADriverThatIsTooOldGivesWayToSoftware) {
  environment = "GALLIUM_DRIVER=softpipe";
  start("demo:sphere 2>errors");
  EXPECT_THAT(readFile(folder / "errors"), HasSubstr("draws on the CPU: the display's driver offers only OpenGL 3.3"));
}

TEST(EditorCommand, WithNoDisplayItPointsToRender) {
  const TemporaryFolder folder;
  for (const char* arguments : {"view", "view demo:plate", "part.step"}) {
    const CommandResult result = runTrimlab(arguments, folder);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.errors, HasSubstr("trimlab render"));
  }
  EXPECT_THAT(runTrimlab("rendr part.step", folder).errors, HasSubstr("'render'"));
}

}  // namespace
}  // namespace trimlab
