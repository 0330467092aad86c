#include "render/settings.hpp"

#include <gmock/gmock.h>

#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

TEST(Settings, ReadBackWhatTheyWrite) {
  Settings changed;
  changed.tolerancePixels = 1.0 / 3;
  changed.eye = {0.1, -2e9, 3};
  changed.size = {33, 44};
  changed.edges = false;
  changed.surface = "occt";
  applySetting(changed, "line-density", "2.5");
  applySetting(changed, "batching", "off");
  Settings copy;
  for (const Setting& setting : settingTable()) {
    if (!setting.format(changed).empty()) setting.parse(setting.format(changed), copy);
  }
  EXPECT_TRUE(copy == changed);
}

TEST(Settings, AMistakeSaysWhatIsTaken) {
  Settings settings;
  const auto faultOf = [&](const char* name, const char* value) {
    return errorOf([&] { applySetting(settings, name, value); });
  };
  EXPECT_THAT(faultOf("trim", "tabel"), HasSubstr("'table'"));
  EXPECT_THAT(faultOf("tolerence", "1"), HasSubstr("'tolerance'"));
  EXPECT_THAT(faultOf("tolerance", "nan"), HasSubstr("0.01"));
  EXPECT_THAT(faultOf("size", "640"), HasSubstr("WxH"));
  EXPECT_THAT(faultOf("frames", "1.5"), HasSubstr("whole"));
  EXPECT_TRUE(settings == Settings{});
}

TEST(Settings, AnOptionAppliesToItsTechniqueAloneAndLeavesNoTraceAtItsStandard) {
  Settings settings;
  applySetting(settings, "texture-size", "64");
  EXPECT_EQ(flagsFor(settings), std::vector<std::string>{"--texture-size=64"});
  const Setting& option = findNamed(settingTable(), "texture-size", "setting");
  EXPECT_TRUE(option.appliesTo({.trim = "texture"}));
  EXPECT_FALSE(option.appliesTo({.surface = "texture", .trim = "table"}));
  applySetting(settings, "texture-size", "0");
  EXPECT_TRUE(settings == Settings{});
}

TEST(Settings, TheReferencePageIsTheTable) {
  const std::string heading = "| flag | takes | default | meaning |\n|---|---|---|---|\n";
  std::string rows = heading;
  for (const Setting& setting : settingTable()) {
    std::string syntax = setting.syntax();
    std::replace(syntax.begin(), syntax.end(), '|', ' ');
    rows += "| `--" + setting.name + "` | " + syntax + " | " + setting.format({}) + " | " + setting.help + " |\n";
  }
  std::string page = readFile(TRIMLAB_SOURCE_DIR "/docs/command-line.md");
  const std::size_t start = page.find(heading);
  ASSERT_NE(start, std::string::npos);
  const std::size_t length = page.find("\n\n", start) + 1 - start;
  if (page.substr(start, length) == rows) return;
  const std::string corrected = std::filesystem::absolute("command-line.md");
  writeFile(corrected, page.replace(start, length, rows));
  FAIL() << "The table of settings is out of date. To replace it: cp " << corrected << " docs/";
}

}  // namespace
}  // namespace trimlab
