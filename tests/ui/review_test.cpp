// An engineer's review, in the real window.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/support/text.hpp"
#include "render/settings.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/desktop.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

class Review : public testing::Test, protected Desktop {
 protected:
  /// The upper left one of the view, and some widgets.
  static constexpr glm::ivec2 corner{248, 68}, technique{1036, 46}, splitView{1080, 76};

  /// Those of the command that draws the view.
  Settings shown() {
    act("key ctrl+c");
    Settings settings;
    const std::string command = clipboard();
    for (const std::string_view word : split(command, ' ')) {
      const std::size_t equals = word.find('=');
      if (word.starts_with("--") && !word.starts_with("--output"))
        applySetting(settings, word.substr(2, equals - 2), word.substr(equals + 1));
    }
    return settings;
  }
  glm::dvec3 towardsEye() {
    const Camera camera = cameraFor(shown(), {});
    return glm::normalize(camera.eye - camera.target);
  }
  glm::ivec2 placeOf(const glm::dvec3& point) {
    const Settings settings = shown();
    const View view(cameraFor(settings, {}), settings.size, {});
    const glm::ivec2 pixel(view.toPixel(view.toEye(point)));
    return corner + glm::ivec2(pixel.x, view.size.y - 1 - pixel.y);
  }
  std::string readouts() {
    act("key ctrl+shift+c");
    return clipboard();
  }

  /// The box round the pixels of the view for which `holds` does.
  template <class Holds>
  Box2 extentOf(const Holds& holds, const Box2& area = {corner + 4, {840, 620}}) const {
    const Picture screen = screenshot();
    Box2 extent;
    for (int index = 0; index < sizeOf(screen.colours); ++index) {
      const glm::ivec2 point(index % screen.size.x, index / screen.size.x);
      if (area.contains(point) && holds(glm::ivec3(screen.colours[index]))) extent.add(glm::dvec2(point));
    }
    return extent;
  }
  Box2 extentOf(const glm::ivec3& colour) const {
    return extentOf([&](const glm::ivec3& each) { return each == colour; });
  }
  glm::ivec2 sizeOfPng(const std::string& name) const {
    const std::string png = readFile(folder / name);
    const auto numberAt = [&](int at) {
      return static_cast<unsigned char>(png.at(at)) << 8 | static_cast<unsigned char>(png.at(at + 1));
    };
    return {numberAt(18), numberAt(22)};
  }

  /// With TRIMLAB_SCREENSHOTS set to a folder, the window is saved there, to be looked at.
  void keep(const std::string& name) const {
    const char* target = std::getenv("TRIMLAB_SCREENSHOTS");
    if (target == nullptr) return;
    Picture picture = screenshot();
    for (int y = 0; y < picture.size.y / 2; ++y)
      std::swap_ranges(&picture.colours[picture.indexOf(0, y)], &picture.colours[picture.indexOf(0, y + 1)],
                       &picture.colours[picture.indexOf(0, picture.size.y - 1 - y)]);
    writeFile(std::filesystem::path(target) / (name + ".png"), encodePng(picture));
  }
};

TEST_F(Review, OfAnAssemblyFindsIsolatesSectionsMeasuresAndSaves) {
  if (!std::filesystem::exists(sharedModel("as1-oc-214.stp"))) GTEST_SKIP() << noSharedModels;
  std::filesystem::copy_file(sharedModel("as1-oc-214.stp"), folder / "as1.stp");
  const auto isGreen = [](const glm::ivec3& colour) { return colour.g > colour.b + 90; };
  start("as1.stp");
  click(placeOf({100, 20, 20}));
  EXPECT_THAT(readouts(), testing::StartsWith("plate\n"));
  click(placeOf({100, 20, 20}));
  EXPECT_THAT(readouts(), HasSubstr("shape\tplane"));

  act("key ctrl+f");
  act("type Bolt");
  act("key Return");
  EXPECT_THAT(readouts(), testing::AllOf(testing::StartsWith("bolt\n"), HasSubstr("volume\t3200.")));
  keep("tree");
  act("key i");
  EXPECT_TRUE(extentOf(isGreen).empty());
  act("key k");
  const glm::dvec4 section = shown().section.value_or(glm::dvec4(0));
  EXPECT_LT(glm::distance(section, {0, -1, 0, -75}), 1e-3) << "through the bolt's axis";
  keep("bolt");

  // Without the bolt, the same cut shows the bores that it was in.
  act("key u ctrl+h d");
  const glm::ivec2 bore = placeOf({25, 80, 10});
  const auto isPink = [](const glm::ivec3& colour) { return colour.r > colour.g; };
  act(fmt::format("mousemove {} {}", bore.x, bore.y));
  EXPECT_TRUE(extentOf(isPink, {bore - 2, bore + 2}).contains(bore)) << "the face under the pointer should be tinted";
  click(bore);
  EXPECT_THAT(readouts(),
              testing::AllOf(HasSubstr("cylinder of plate"), HasSubstr("diameter\t10 mm"), HasSubstr("axis\t0, 0, ")));
  click(placeOf({25 + 5 * std::cos(2.0), 75 + 5 * std::sin(2.0), 30}));
  EXPECT_THAT(readouts(), testing::AllOf(HasSubstr("distance\t10 mm"), HasSubstr("B: arc of l-bracket")));
  EXPECT_GT(extentOf({214, 40, 130}).diagonal(), 100) << "the results should be drawn in the view";
  keep("measure");

  act("key F12");
  EXPECT_EQ(sizeOfPng("trimlab-1.png"), shown().size);
  if (const char* target = std::getenv("TRIMLAB_SCREENSHOTS"))
    writeFile(std::string(target) + "/saved.png", readFile(folder / "trimlab-1.png"));
}

TEST_F(Review, TurnsByKeyAndByTheAxesDragsTheSectionAndSavesAtAChosenSize) {
  writeBlock(folder / "block.step", {100, 60, 20});
  start("block.step");
  const std::map<std::string, glm::dvec3> sides{{"1", {0, -1, 0}},      {"ctrl+1", {0, 1, 0}}, {"3", {1, 0, 0}},
                                                {"ctrl+3", {-1, 0, 0}}, {"7", {0, 0, 1}},      {"ctrl+7", {0, 0, -1}}};
  for (const auto& [key, way] : sides) {
    act("key " + key);
    EXPECT_LT(glm::distance(towardsEye(), way), 1e-6) << key;
  }
  act("key 9");
  click(extentOf([](const glm::ivec3& colour) { return colour == glm::ivec3(205, 60, 60); }, {{320, 620}, {360, 730}})
            .centre());
  EXPECT_LT(glm::distance(towardsEye(), {1, 0, 0}), 1e-6);

  act("key 9");
  click(placeOf({50, 30, 20}));
  act("key k");
  EXPECT_EQ(shown().section, glm::dvec4(0, 0, 1, 20));
  const Box2 handle = extentOf({0, 140, 170});
  const glm::ivec2 knob(handle.centre().x, handle.max.y - 5);
  drag(knob, knob + glm::ivec2(0, 30));
  EXPECT_THAT(shown().section.value_or(glm::dvec4(0)).w, testing::AllOf(testing::Gt(5), testing::Lt(17)));

  click({280, 100});
  click({1050, 320});
  act("type 1500");
  act("key Return F12");
  EXPECT_EQ(sizeOfPng("trimlab-1.png"), glm::ivec2(1500, 664));
}

TEST_F(Review, ASectionOfACloseUpGoesThroughWhatIsInView) {
  writeBlock(folder / "block.step", {100, 60, 20});
  start("block.step --eye=12,-20,25 --target=10,5,15");
  act("key k");
  EXPECT_EQ(shown().section, glm::dvec4(0, -1, 0, -5));
}

TEST_F(Review, PanelsResizeSideBySideFitsAndFilesAreRemembered) {
  writeBlock(folder / "block.step", {100, 60, 20});
  start("block.step");
  drag({248, 400}, {298, 400});
  EXPECT_EQ(shown().size.x, 550);
  drag({298, 400}, {248, 400});
  click(technique);
  click(splitView);
  click(splitView + glm::ivec2(0, 50));
  EXPECT_EQ(shown().size.x, 300);
  const Box2 left = extentOf([](const glm::ivec3& colour) { return colour.r < 200; }, {{249, 150}, {545, 620}});
  EXPECT_TRUE(left.min.x > 252 && left.max.x < 542 && left.size().x > 200) << left.min.x << " to " << left.max.x;

  start("demo:sphere");
  click({26, 12});
  click({60, 62});
  click({330, 64});
  EXPECT_TRUE(eventually([&] { return title() == "block.step - trimlab\n"; }));
}

}  // namespace
}  // namespace trimlab
