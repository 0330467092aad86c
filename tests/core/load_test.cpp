#include "core/io/load.hpp"

#include <gmock/gmock.h>

#include <regex>

#include "core/io/file.hpp"
#include "tests/support/measuring.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class SavedFile : public testing::TestWithParam<const char*> {
 protected:
  TemporaryFolder folder;
  std::string text = plainText(readFile(occtSample(GetParam())));
};

TEST_P(SavedFile, IsRefusedWhereverItIsCutOff) {
  for (const double kept : {0.02, 0.3, 0.5, 0.9, 0.999}) {
    const std::string path = folder.write("cut", text.substr(0, static_cast<std::size_t>(kept * sizeOf(text))));
    EXPECT_THAT(errorOf([&] { loadScene(path); }), StartsWith(path + ": it is cut off at line "));
  }
}

TEST_P(SavedFile, LoadsAlikeHoweverItWasSaved) {
  const std::vector<Face> faces = loadScene(folder.write("plain", text)).model().faces;
  std::string windows = "\xEF\xBB\xBFSent with a note\r\n";
  // In STEP, a string may go on over a line's end.
  const std::string lineEnd = text.starts_with("ISO") ? "\r\n" : "  \r\n";
  std::string wide = "\xFF\xFE";
  for (const char letter : text) {
    windows += letter == '\n' ? lineEnd : std::string(1, letter);
    wide += {letter, '\0'};
  }
  ASSERT_EQ(runCommand("gzip -c plain > packed", folder).status, 0);
  for (const std::string& path : {folder.write("模型 1.TXT", windows), folder.write("wide", wide), folder / "packed"}) {
    EXPECT_TRUE(loadScene(path).model().faces == faces) << path;
  }
}

INSTANTIATE_TEST_SUITE_P(Formats, SavedFile, testing::Values("step/screw.step", "iges/hammer.iges", "occ/bottle.brep"));

TEST(Load, SaysWhatIsWrongWithAFile) {
  const TemporaryFolder folder;
  const auto faultOf = [](const std::string& path) { return errorOf([&] { loadScene(path); }); };
  EXPECT_THAT(faultOf(folder / "absent.step"), HasSubstr("absent.step: cannot be read: No such file"));
  EXPECT_THAT(faultOf(folder.path()), HasSubstr("it is a folder"));
  EXPECT_THAT(faultOf(folder.write("empty.step", "")), HasSubstr("empty.step: it is empty"));
  EXPECT_THAT(faultOf(folder.write("mesh.step", "solid cube\nendsolid\n")), HasSubstr("not a STEP, IGES, BREP"));
  EXPECT_THAT(faultOf(folder.write("bad.step", "ISO-10303-21;\n((\nEND-ISO-10303-21;")), HasSubstr("not valid STEP"));
  EXPECT_THAT(faultOf(occtSample("occ/edge.brep")), HasSubstr("it has no surfaces"));
  runCommand("gzip -c " + occtSample("step/screw.step") + " | head -c 2000 > cut.gz", folder);
  EXPECT_THAT(faultOf(folder / "cut.gz"), HasSubstr("gzip data is cut off"));
}

TEST(Load, ABrokenStepFaceIsCountedAndTheRestIsKept) {
  const TemporaryFolder folder;
  const std::string text = readFile(occtSample("step/screw.step"));
  const std::size_t whole = loadScene(occtSample("step/screw.step")).placements().size();
  const std::string broken = std::regex_replace(text, std::regex(R"((ADVANCED_FACE\('',\([^)]*\),)#\d+)"), "$1#999999",
                                                std::regex_constants::format_first_only);
  const Scene scene = loadScene(folder.write("broken.step", broken));
  EXPECT_EQ(scene.placements().size(), whole - 1);
  EXPECT_EQ(scene.document().skippedFaces, 1);
  EXPECT_THAT(scene.document().warnings, testing::Contains(StartsWith("face #")));
}

TEST(Load, AStepFaceThatNoShapeUsesIsNoFault) {
  const TemporaryFolder folder;
  const std::string text =
      std::regex_replace(readFile(occtSample("step/screw.step")), std::regex(R"(#\d+( = ADVANCED_FACE[^;]*;))"),
                         "$&\n#999999$1", std::regex_constants::format_first_only);
  ASSERT_THAT(text, HasSubstr("#999999 = "));
  EXPECT_THAT(loadScene(folder.write("spare.step", text)).document().warnings, testing::IsEmpty());
}

TEST(Load, ATessellatedStepFileIsASolidOfMeshes) {
  const std::filesystem::path path = sharedModel("nist-ftc08-tessellated.stp");
  if (!std::filesystem::exists(path)) GTEST_SKIP() << noSharedModels;
  const Scene scene = loadScene(path);
  EXPECT_EQ(scene.placements().size(), 272U);
  EXPECT_EQ(takeCensus(scene).solids, 1);
  const BodyMesh mesh = exportedMesh(scene, 0.1);
  EXPECT_EQ(mesh.faultyEdges(), 0);
  EXPECT_NEAR(volumeOf(mesh) / measuresOf(scene).volume, 1, 1e-6);
}

TEST(Load, AMistakenDemoNameGetsASuggestion) {
  EXPECT_THAT(errorOf([] { loadScene("demo:plat"); }), HasSubstr("'plate'"));
  EXPECT_THAT(errorOf([] { loadScene("demo:plate,holes=-1"); }), HasSubstr("holes"));
  EXPECT_EQ(loadScene("demo:plate,holes=7").model().faces[0].loops.size(), 8U);
}

TEST(WriteFile, AFailureLeavesNothingBehind) {
  const TemporaryFolder folder;
  std::filesystem::create_directory(folder / "taken");
  EXPECT_THAT(errorOf([&] { writeFile(folder / "taken", "text"); }), HasSubstr("taken: cannot be written"));
  EXPECT_EQ(runCommand("ls -A", folder).output, "taken\n");
  EXPECT_THAT(errorOf([] { writeFile("/dev/full", "text"); }), HasSubstr("No space left"));
}

TEST(Encodings, BrokenSequencesCostOnlyThemselves) {
  using namespace std::string_literals;
  EXPECT_EQ(plainText("\xFF\xFE"
                      "a\0\x3D\xD8\x00\xDE"s),
            "a\U0001F600");
  EXPECT_EQ(plainText("\xFE\xFF\0a\xD8\x3D\0'"s), "a\uFFFD'");
  EXPECT_EQ(plainText("\xFF\xFE"
                      "a\0\x3D\xD8"s),
            "a\uFFFD");
  // Latin-1, a letter in UTF-8, an overlong form, and a sequence that is cut off.
  EXPECT_EQ(asUtf8("\xE9 \xC3\xA9 \xC0\xAF \xE2\x82"), "é é \u00C0\u00AF \u00E2\u0082");
  EXPECT_EQ(utf8Length("€\xFF"), 3U);
  EXPECT_EQ(utf8Length("\xED\xA0\x80"), 0U);
}

}  // namespace
}  // namespace trimlab
