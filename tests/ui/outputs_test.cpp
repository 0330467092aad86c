// No command costs its user a file, or does anything to the terminal.
#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/support/terminal.hpp"
#include "tests/support/desktop.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

class Outputs : public testing::Test {
 protected:
  std::string shell(const std::string& command) const { return runCommand(command, folder).output; }
  CommandResult render(const std::string& flags) const {
    return runTrimlab("render demo:cap --size=32x24 --backend=cpu " + flags, folder);
  }

  /// With exit status 2, and with no file changed.
  void expectRefusal(const std::string& arguments, const std::string& cause) const {
    const std::string listing = "ls -lA --time-style=full-iso";
    const std::string before = shell(listing);
    const CommandResult result = runTrimlab(arguments, folder);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.errors, HasSubstr(cause));
    EXPECT_EQ(shell(listing), before) << arguments;
  }

  TemporaryFolder folder;
};

TEST_F(Outputs, NoInputIsReplacedUnderAnyOfItsNames) {
  for (const char* name : {"part.step", "sheet.step"}) saveScene(loadScene("demo:sheet"), folder / name);
  shell("ln -s part.step link.stl; ln part.step hard.png; cp " TRIMLAB_SOURCE_DIR "/tests/data/assembly.step .");
  for (const char* arguments :
       {"convert part.step part.step", "convert part.step $PWD/./part.step", "convert part.step link.stl",
        "render part.step -o hard.png", "convert assembly.step sheet.step", "render assembly.step -o hard.png"})
    expectRefusal(arguments, "is the model itself, or a part of it");
}

TEST_F(Outputs, TwoCannotBeOneFile) {
  shell("ln -s picture link; ln -s . here");
  for (const char* flags :
       {"-o a.png --depth=a.png", "-o a --stats=./a", "-o picture --depth=link", "--depth=here/d --stats=d"})
    expectRefusal(std::string("render demo:cap ") + flags, "name the same file");
  EXPECT_EQ(render("-o /dev/null --depth=/dev/null").status, 0);
}

TEST_F(Outputs, ANameNeverPromisesAnotherFormat) {
  for (const char* flags : {"-o x.jpg", "-o x.EXR", "-o x.step", "--depth=x.png", "--depth=x.exr", "--stats=x.csv"})
    expectRefusal(std::string("render demo:cap ") + flags, "writes only");
  EXPECT_EQ(render("-o x.PNG --depth=depths --stats=run.1").status, 0);
}

TEST_F(Outputs, AReplacedFileKeepsItsModeAndALinkItsTarget) {
  shell("touch a.png; chmod 640 a.png; mkdir sub; ln -s ../new.png sub/link.png; ln -s loop loop");
  EXPECT_EQ(render("-o a.png").status, 0);
  EXPECT_EQ(shell("stat -c %a a.png"), "640\n");
  EXPECT_EQ(render("-o sub/link.png").status, 0);
  EXPECT_EQ(shell("readlink sub/link.png"), "../new.png\n");
  EXPECT_EQ(readFile(folder / "new.png"), readFile(folder / "a.png"));
  EXPECT_THAT(render("-o loop").errors, HasSubstr("loop: cannot be written: Too many levels"));
}

TEST_F(Outputs, RedirectedStandardOutputIsAddedTo) {
  shell("ln -s /dev/stdout link.json");
  for (const char* flags :
       {"--stats=link.json >>log", "--stats=/dev/stderr 2>>log", "--stats=/dev/fd/5 5>>log", "--stats=log >>log"}) {
    folder.write("log", "earlier\n");
    EXPECT_EQ(render(flags).status, 0);
    EXPECT_THAT(readFile(folder / "log"), testing::StartsWith("earlier\n{")) << flags;
  }
  EXPECT_THAT(render("--stats=link.json --frames=1").output, testing::ContainsRegex("\\}\n1 frames"));
}

TEST_F(Outputs, AnInterruptAtAnyMomentLeavesOneWholeFile) {
  const std::string path = folder.write("a", std::string(1000, 'x'));
  for (int trial = 0; trial < 100; ++trial) {
    const int signal = trial % 2 == 0 ? SIGINT : SIGTERM;
    // A shell starts its background jobs with the first ignored.
    const auto inherited = std::signal(signal, SIG_DFL);
    const pid_t child = fork();
    if (child == 0) {
      while (true) writeFile(path, std::string(1000, 'y'));
    }
    std::signal(signal, inherited);
    ASSERT_GT(child, 0) << "no process can be started";  // A signal to -1 would reach every process of the user.
    std::this_thread::sleep_for(std::chrono::microseconds(2000 + 37 * trial));
    kill(child, signal);
    int status = 0;
    waitpid(child, &status, 0);
    ASSERT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == signal);
    ASSERT_EQ(shell("ls -A; wc -c <a"), "a\n1000\n") << "trial " << trial;
  }
}

TEST_F(Outputs, ControlCodesInNamesAreWrittenOut) {
  EXPECT_EQ(printable("Größe 模型 😀"), "Größe 模型 😀");
  EXPECT_EQ(printable("\x1b[2J\n\x7f \xc2\x9b \x9b \xc0\x9b \xe6"), R"(\x1b[2J\x0a\x7f \xc2\x9b \x9b \xc0\x9b \xe6)");

  const std::string name = "\x1b[31m.trimlab";
  folder.write(name, readFile(TRIMLAB_SOURCE_DIR "/tests/data/escape-in-name.trimlab"));
  folder.write("a.toml",
               "title = \"\\u001b[1m\"\nmodels = ['*.trimlab']\n[fixed]\nsize = '32x24'\nframes = 1\n[axes]\ntolerance "
               "= [1, 2]\n");
  for (const std::string& arguments :
       {"convert '" + name + "' a.stl", "info 'no" + name + "'", "render demo:cap --trim='" + name + "'",
        std::string("sweep a.toml --dry-run"), "sweep a.toml -o '" + name + ".out'"}) {
    const CommandResult result = runTrimlab(arguments, folder);
    EXPECT_THAT(result.output + result.errors, testing::AllOf(HasSubstr("\\x1b[31m"), testing::Not(HasSubstr("\x1b"))));
  }
}

TEST_F(Outputs, AFaceWithNothingLeftIsNamed) {
  const CommandResult alone =
      runTrimlab("render " TRIMLAB_SOURCE_DIR "/tests/data/hole-in-millimetres.trimlab -o a.png", folder);
  EXPECT_EQ(alone.status, 1);
  EXPECT_THAT(alone.errors, HasSubstr("enclose no part of its surface, whose (u, v) run from (0, 0) to (1, 1)"));

  Model model = makeDemo("demo:cap,patches=3");
  const Box2 domain = model.faces[1].surface.domain();
  const TrimLoop disc = ellipseLoop(domain.centre(), domain.size() / 4.0);
  model.faces[1].loops = {disc, disc};
  const Scene scene(model);
  EXPECT_THAT(scene.document().warnings,
              testing::ElementsAre(testing::AllOf(HasSubstr("face 2"), HasSubstr("enclose no part"))));
  saveScene(scene, folder / "a.trimlab");
  EXPECT_EQ(runTrimlab("info a.trimlab", folder).status, 0);
  EXPECT_EQ(runTrimlab("render a.trimlab --strict -o a.png", folder).status, 1);
  EXPECT_FALSE(std::filesystem::exists(folder / "a.png"));
}

TEST_F(Outputs, ASweepKeepsOthersOutOfItsFolderButNotItsOwnShards) {
  const std::string sweep = "models = ['demo:cap', 'demo:sheet']\n[fixed]\nsize = '32x24'\n";
  folder.write("long.toml", sweep + "frames = 1000000\n");
  folder.write("other.toml", sweep + "frames = 1\n");
  const auto start = [&](const std::string& shard, const std::string& log) {
    auto process = std::make_unique<Process>("cd '" + folder.path().string() +
                                             "' && exec '" TRIMLAB_PROGRAM "' sweep long.toml -o out --shard=" + shard +
                                             " 2>" + log);
    EXPECT_TRUE(eventually([&] { return shell("cat " + log).find("left") != std::string::npos; })) << shard;
    return process;
  };
  {
    const std::unique_ptr<Process> first = start("1/2", "first"), second = start("2/2", "second");
    const std::string plans = shell("ls out/runs");
    for (const auto& [arguments, cause] : {std::pair("other.toml", "another sweep"),
                                           {"long.toml", "another sweep"},
                                           {"long.toml --shard=2/2", "the same sweep"}}) {
      const CommandResult refused = runTrimlab(std::string("sweep -o out ") + arguments, folder);
      EXPECT_EQ(refused.status, 1);
      EXPECT_THAT(refused.errors, HasSubstr(std::string("out: ") + cause + " is running there"));
    }
    EXPECT_EQ(shell("ls out/runs"), plans);
  }
  EXPECT_EQ(runTrimlab("sweep -o out other.toml", folder).status, 0) << "the lock should end with its process";
}

}  // namespace
}  // namespace trimlab
