// Plug-ins as their users meet them: through the program.
#include <gmock/gmock.h>

#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "render/registry.hpp"
#include "tests/support/desktop.hpp"

namespace trimlab {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string inBuild(const std::string& path) {
  return std::filesystem::canonical(std::filesystem::path(TRIMLAB_PROGRAM).parent_path() / "..") / path;
}

class Plugin : public testing::Test {
 protected:
  CommandResult run(const std::string& arguments) const { return runTrimlab(arguments, folder); }

  TemporaryFolder folder;
  const std::string sdf = inBuild("plugins/sdf.so");
};

TEST(PluginOfAStranger, IsBuiltAgainstThePackageSweptBesideTheKdTreeAndChosenInTheWindow) {
  Desktop desktop;
  const auto succeeds = [&](const std::string& command) {
    const CommandResult result = runCommand(command, desktop.folder);
    return result.status == 0 ? testing::AssertionSuccess()
                              : testing::AssertionFailure() << result.output << result.errors;
  };
  const std::string examples = "prefix/share/doc/trimlab/examples";
  ASSERT_TRUE(succeeds("cmake --install '" + inBuild("") + "' --prefix prefix"));
  ASSERT_TRUE(succeeds("cmake -S " + examples +
                       " -B mine -G Ninja -DCMAKE_PREFIX_PATH=$PWD/prefix && cmake --build mine --target sdf"));

  ASSERT_TRUE(
      succeeds("prefix/bin/trimlab sweep " + examples + "/sdf.toml --plugin=mine/sdf.so --models=demo:plate -o study"));
  // The kd-tree's one run comes first. A field has a byte for each texel, and each face a header.
  const std::vector<double> bytes = columnOf(desktop.folder / "study/results.csv", "trim_bytes");
  const std::vector<double> wrong = columnOf(desktop.folder / "study/results.csv", "wrong_pixels");
  ASSERT_EQ(bytes.size(), 5U);
  EXPECT_EQ(std::vector(bytes.begin() + 1, bytes.end()),
            (std::vector<double>{16 * 16 + 8, 64 * 64 + 8, 256 * 256 + 8, 1024 * 1024 + 8}));
  EXPECT_EQ(wrong[0], 0);
  EXPECT_GT(wrong[1], 1000);
  EXPECT_EQ(wrong[4], 0);
  EXPECT_THAT(readFile(desktop.folder / "study/plots/plot1.svg"),
              AllOf(HasSubstr("sdf-resolution (texels a side)"), HasSubstr("kdtree")));

  desktop.program = desktop.folder / "prefix/bin/trimlab";
  // The plug-in follows the last of the built-in techniques.
  Registry builtIn;
  addBuiltInTechniques(builtIn);
  desktop.start("demo:plate --plugin=mine/sdf.so --sdf-resolution=8 --trim=" + builtIn.trims().back().name);
  const auto changedBy = [&](const char* keys) {
    const Picture before = desktop.screenshot();
    desktop.act(keys);
    const Picture after = desktop.screenshot();
    int count = 0;
    for (int y = 100; y < 700; ++y) {
      for (int x = 280; x < 820; ++x)
        count += before.colours[before.indexOf(x, y)] != after.colours[after.indexOf(x, y)] ? 1 : 0;
    }
    return count;
  };
  EXPECT_EQ(changedBy("key ctrl+c"), 0);
  EXPECT_GT(changedBy("key n ctrl+c"), 500);
  const std::string command = desktop.clipboard();
  EXPECT_THAT(command, AllOf(HasSubstr("--trim=sdf"), HasSubstr("--sdf-resolution=8")));
  EXPECT_TRUE(succeeds("prefix/bin/" + command));
}

TEST_F(Plugin, BothKindsWorkTogetherAndWithTheBuiltInOnes) {
  const CommandResult result =
      runCommand("TRIMLAB_PLUGINS=':" + sdf + "' " TRIMLAB_PROGRAM " compare demo:rotor,vanes=4 --plugin '" +
                     inBuild("plugins/lattice.so") + "' --plugin='" + sdf +
                     "' --surface=lattice,grid --trim=sdf,table,cells,texture,none --size=240x180 "
                     "--frames=1 --repeats=1 --zooms=1,10 --cull=off -o out",
                 folder);
  ASSERT_EQ(result.status, 0) << result.errors;
  const std::vector<double> wrong = columnOf(folder / "out/results.csv", "wrong_pixels");
  const std::vector<double> psnr = columnOf(folder / "out/results.csv", "psnr_db");
  ASSERT_EQ(wrong.size(), 10U);
  for (int row = 0; row < 4; ++row) {
    EXPECT_LE(wrong[row], 2) << row;
    EXPECT_NEAR(psnr[row], psnr[row + 5], 0.5) << row;
  }
  EXPECT_GT(wrong[4], 100);
}

TEST_F(Plugin, ItsOptionsAreInTheHelpAndAreChecked) {
  EXPECT_THAT(run("render --help --plugin=" + sdf).output,
              AllOf(HasSubstr("--sdf-resolution"), HasSubstr("none|sdf"), HasSubstr("--plugin")));
  const CommandResult refused = run("--plugin=" + sdf + " render demo:cap -o a.png --sdf-resolution=-1");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.errors, HasSubstr("4096"));
  EXPECT_THAT(run("render demo:cap -o a.png --trim=sdf").errors, HasSubstr("--plugin adds others"));
}

TEST_F(Plugin, OneThatCannotBeLoadedIsNamedWithTheCause) {
  folder.write("text.so", std::string(200, 'x'));
  folder.write("cut.so", readFile(sdf).substr(0, 9000));
  const std::map<std::string, std::string> causes{
      {"absent.so", "No such file"},
      {"text.so", "it cannot be loaded"},
      {"cut.so", "loading it crashed"},
      {inBuild("api/libtrimlab.so"), "it is no trimlab plug-in"},
      {inBuild("tests/faulty_version.so"), "it was built for another version"},
      {inBuild("tests/faulty_clash.so"), "adding its techniques: the technique 'table' needs a new name"}};
  for (const auto& [file, cause] : causes) {
    const CommandResult result = run("info demo:cap --plugin=" + file);
    EXPECT_EQ(result.status, 1) << file;
    EXPECT_THAT(result.errors, HasSubstr(std::string("plug-in ").append(file).append(": ").append(cause)));
  }
  EXPECT_EQ(run("info demo:cap --plugin").status, 2);
}

TEST_F(Plugin, ACrashInASweepIsARowThatNamesIt) {
  const std::string faulty = inBuild("tests/faulty_crash.so");
  folder.write("study.toml", "models = 'demo:plate'\n[axes]\ntrim = ['crashing', 'kdtree']\n");
  const CommandResult result = run("sweep study.toml --quick -o out --plugin=" + faulty);
  EXPECT_EQ(result.status, 1);
  const std::string cause = "the run crashed (Segmentation fault) while it used the plug-in " + faulty;
  EXPECT_THAT(result.errors, HasSubstr(cause));
  EXPECT_THAT(readFile(folder / "out/results.csv"), AllOf(HasSubstr("crashing," + cause), HasSubstr("kdtree,ok")));
}

TEST_F(Plugin, ShardsUseItAndANewBuildOfItRepeatsItsOwnRunsAlone) {
  folder.write("mine.so", readFile(sdf));
  folder.write("study.toml", "models = 'demo:plate'\n[axes]\ntrim = ['kdtree', 'sdf']\n");
  const std::string sweep = "sweep study.toml --quick --plugin=mine.so -o out";
  for (const char* shard : {" --shard=1/2", " --shard=2/2"}) ASSERT_EQ(run(sweep + shard).status, 0);
  // A report needs no plug-in.
  EXPECT_EQ(run("report out -o joined").status, 0);
  EXPECT_THAT(readFile(folder / "joined/results.csv"), HasSubstr("sdf,ok"));
  EXPECT_THAT(run(sweep).errors, HasSubstr("2 of 2 measurements were there already"));
  folder.write("mine.so", readFile(sdf) + "changed");
  EXPECT_THAT(run(sweep).errors, HasSubstr("1 of 2 measurements were there already"));
}

TEST_F(Plugin, TheStudyOfItGivesItsFigureAndItsTables) {
  const CommandResult result = run("sweep " TRIMLAB_SOURCE_DIR "/examples/study.toml --quick -o out --plugin=" + sdf);
  ASSERT_EQ(result.status, 0) << result.errors;
  EXPECT_THAT(result.errors, testing::Not(HasSubstr("warning")));
  EXPECT_THAT(readFile(folder / "out/plots/trade-offs.svg"), AllOf(HasSubstr("distance field"), HasSubstr("×30")));
  EXPECT_THAT(readFile(folder / "out/tables/techniques.tex"), HasSubstr("distance field, resolution 128 &"));
  EXPECT_THAT(readFile(folder / "out/tables/models.tex"), HasSubstr("\nlinkrods &"));
}

TEST(PluginGuide, ShowsTheExampleAsItIs) {
  const std::string guide = readFile(TRIMLAB_SOURCE_DIR "/docs/adding-a-technique.md");
  const std::string example = readFile(TRIMLAB_SOURCE_DIR "/examples/sdf.cpp");
  EXPECT_THAT(guide, HasSubstr(example.substr(example.find("TRIMLAB_PLUGIN()"))));
  EXPECT_THAT(guide, HasSubstr(readFile(TRIMLAB_SOURCE_DIR "/examples/sdf.toml")));
}

}  // namespace
}  // namespace trimlab
