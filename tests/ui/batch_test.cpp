// `render` with many models and views. The tests of the Python package read its arrays back with NumPy.
#include <gmock/gmock.h>
#include <sys/xattr.h>

#include "core/io/file.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

class Batch : public testing::Test {
 protected:
  Batch() {
    shell("mkdir -p parts/deep parts/.hidden; cd parts; cases=" TRIMLAB_SOURCE_DIR
          "/tests/data/cases;"
          "cp $cases/nested.step a.step; gzip <$cases/body-names.step >deep/b.stp.gz; cp $cases/box.trimlab c.trimlab;"
          "cp a.step .hidden; echo text >notes.txt");
  }

  std::string shell(const std::string& command) const { return runCommand(command, folder).output; }
  CommandResult render(const std::string& arguments) const {
    return runTrimlab("render --size=48x36 " + arguments, folder);
  }
  std::string filesIn(const std::string& below) const {
    return shell("cd " + below + " && find . -type f | cut -c3- | LC_ALL=C sort | tr '\\n' ' '");
  }
  std::string pictureOf(const std::string& arguments) const {
    EXPECT_EQ(render(arguments + " -o one.png").status, 0) << arguments;
    return readFile(folder / "one.png");
  }

  TemporaryFolder folder;
};

TEST_F(Batch, DrawsEachViewOfEachModelInAFolderAsItWouldAlone) {
  const CommandResult result = render("--view=top --view front,top parts -o 'out/{view}/{model}.png'");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.output, HasSubstr("Drew 6 pictures of 3 models"));
  EXPECT_THAT(result.errors, testing::ContainsRegex("2/3, .* left  parts/deep/b.stp.gz"));
  EXPECT_EQ(filesIn("out"), "front/a.png front/c.png front/deep/b.png top/a.png top/c.png top/deep/b.png ");
  EXPECT_TRUE(readFile(folder / "out/front/deep/b.png") == pictureOf("parts/deep/b.stp.gz --view=front"));
  EXPECT_TRUE(readFile(folder / "out/top/a.png") == pictureOf("parts/a.step --view=top"));
}

TEST_F(Batch, ReadsEachFileOnce) {
  // A pipe can be read only once.
  EXPECT_EQ(runCommand("cat parts/a.step | timeout 60 " TRIMLAB_PROGRAM
                       " render /dev/stdin --size=16x16 --turntable=3 -o out",
                       folder)
                .status,
            0);
  EXPECT_EQ(filesIn("out"), "stdin-000.png stdin-001.png stdin-002.png ");
}

TEST_F(Batch, GoesOnPastBadFilesAndListsThemAtTheEnd) {
  shell("head -c 900 parts/a.step >parts/0.step; ln -s nowhere parts/b.igs; mkfifo parts/pipe.step");
  const CommandResult result = render("parts missing.step -o 'out/{model}/p.png'");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors,
              testing::ContainsRegex("trimlab: 3 models failed:\n  parts/0.step: it is cut off[^\n]*\n"
                                     "  parts/b.igs: cannot be read[^\n]*\n  missing.step: cannot be read[^\n]*\n$"));
  EXPECT_EQ(shell("ls out"), "a\nc\ndeep\n");
}

TEST_F(Batch, SkipsWhatIsDoneButNotWhatIsMissingOrOutdated) {
  const std::string batch = "parts --turntable=2 --layers=depth -o out";
  EXPECT_THAT(render(batch).output, HasSubstr("Drew 6 pictures"));
  EXPECT_THAT(render(batch).output, testing::ContainsRegex("Drew 0 pictures.*Skipped 6"));
  shell("rm out/a-001.depth.npy; : >out/c-000.png");
  EXPECT_THAT(render(batch).output, HasSubstr("Drew 2 pictures of 2 models"));
  EXPECT_THAT(render(batch + " --overwrite").output, HasSubstr("Drew 6 pictures"));
  shell("touch --date=tomorrow parts/a.step");
  EXPECT_THAT(render(batch).output, HasSubstr("Drew 2 pictures of 1 model"));
  if (setxattr((folder / "parts/notes.txt").c_str(), "user.probe", "1", 1, 0) != 0)
    GTEST_SKIP() << "the file system has no extended attributes, so it cannot tell a change of settings";
  EXPECT_THAT(render(batch + " --threads=1").output, HasSubstr("Drew 0 pictures"));
  EXPECT_THAT(render(batch + " --edges=off").output, HasSubstr("Drew 6 pictures"));
}

TEST_F(Batch, ShardsShareTheModelsOutAndTheSlurmScriptGivesEachTaskOne) {
  EXPECT_EQ(render("parts --shard=1/2 -o first").status, 0);
  const std::string task = "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MAX=2 TRIMLAB=" TRIMLAB_PROGRAM " ";
  EXPECT_EQ(runCommand(task + TRIMLAB_SOURCE_DIR "/experiments/cluster/sweep.sbatch render parts --size=8x8 -o second",
                       folder)
                .status,
            0);
  EXPECT_EQ(filesIn("first"), "a.png deep/b.png ");
  EXPECT_EQ(filesIn("second"), "c.png ");
  EXPECT_EQ(render("parts --shard=9/9 -o none").status, 0);
}

TEST_F(Batch, ModelsWithOneNameDoNotShareAFile) {
  shell("mkdir other; cp parts/a.step other; cp parts/c.trimlab parts/c.step");
  EXPECT_EQ(render("parts other/a.step ./parts/a.step demo:cap -o out/").status, 0);
  EXPECT_EQ(filesIn("out"), "c.step.png c.trimlab.png deep/b.png demo-cap.png other/a.png parts/a.png ");
}

TEST_F(Batch, MistakesAreRefusedBeforeAnythingIsWritten) {
  shell("mkdir empty");
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"parts -o out.png", "needs {model} in it, or all 3 models"},
           {"parts --turntable=4 -o 'out/{model}.png'", "needs {view} in it, or all 4 views"},
           {"parts -o out/ --stats=out.json", "--stats needs {model}"},
           {"parts -o 'out/{model}.jpg'", "writes only .png"},
           {"parts -o out/ --layers=normal", "did you mean"},
           {"parts -o out/ --view=top,side", "side"},
           {"parts -o out/ --view=top,left --eye=1,2,3", "all the views the same"},
           {"parts -o out/ --turntable=0", "turntable"},
           {"parts/a.step --layers=uv --depth=out.pfm", "--layers needs --output"},
           {"parts/a.step -o out.png --hide=blok", "parts/a.step: no part is named 'blok'; did you mean"},
           {"parts/a.step -o out.png --hide='*'", "no part is left"}}) {
    const CommandResult result = render(arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
  EXPECT_THAT(render("empty -o out/").errors, HasSubstr("empty: the folder has no file"));
  EXPECT_EQ(shell("ls -d out*"), "");
}

TEST_F(Batch, HidesAndIsolatesByTheNamesOfNodesUsesPathsAndBodies) {
  const std::string whole = pictureOf("parts/a.step"), half = pictureOf("parts/a.step --hide=b");
  EXPECT_FALSE(whole == half);
  EXPECT_TRUE(half == pictureOf("--isolate A parts/a.step"));
  EXPECT_TRUE(whole == pictureOf("parts/a.step --isolate='root/*/bl?ck'"));
  EXPECT_TRUE(pictureOf("parts/a.step --isolate=a --hide=second") == pictureOf("parts/a.step --hide=b --hide='s*'"));
  EXPECT_TRUE(pictureOf("parts/deep/b.stp.gz --hide=left") == pictureOf("parts/deep/b.stp.gz --isolate=right"));
  const CommandResult result = render("parts --hide=left -o out/");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.errors, HasSubstr("warning: parts/a.step: no part is named 'left'"));
}

}  // namespace
}  // namespace trimlab
