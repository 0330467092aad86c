#include <fmt/format.h>
#include <gmock/gmock.h>
#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "experiments/sweep/results.hpp"
#include "experiments/sweep/sweep_file.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;

class Sweeping : public testing::Test {
 protected:
  Sweeping() {
    std::filesystem::copy_file(TRIMLAB_SOURCE_DIR "/data/washer.trimlab", folder / "washer.trimlab");
    folder.write("a.toml", study);
  }

  CommandResult run(const std::string& arguments) const { return runTrimlab(arguments, folder); }

  /// As pandas reads them with no options.
  std::string untimedRows(const std::string& results) const {
    const CommandResult result = runCommand(
        fmt::format(
            R"py(/usr/bin/python3 -c "import pandas; t = pandas.read_csv('{}/results.csv'); assert t.frame_ms_median.dtype == float; print(t.filter(regex='^(?!.*_ms)').to_csv())")py",
            results),
        folder);
    EXPECT_EQ(result.errors, "");
    return result.output;
  }

  const std::string study = R"(models = ["*.trimlab", "demo:plate"]
repeats = 2
baseline = { trim = "table" }
exclude = [{ trim = "kdtree", holes = 5 }]
[fixed]
size = "96x64"
frames = 2
[axes]
trim = ["table", "kdtree"]
holes = [1, 5]
tolerance = [0.5, 1.0]
)";
  TemporaryFolder folder;
};

TEST_F(Sweeping, AMistakeNamesItsLineAndTheNearestName) {
  const auto faultWith = [&](const std::string& old, const std::string& written) {
    return errorOf(
        [&] { parseSweep(std::string(study).replace(study.find(old), old.size(), written), folder / "a.toml"); });
  };
  EXPECT_THAT(faultWith("repeats", "repeat"), HasSubstr("a.toml:2: unknown key 'repeat'; did you mean 'repeats'?"));
  EXPECT_THAT(faultWith("tolerance", "tolerence"),
              HasSubstr("a.toml:11: unknown setting 'tolerence'; did you mean 'tolerance'?"));
  EXPECT_THAT(faultWith("\"kdtree\"]", "\"kdtre\"]"),
              HasSubstr("a.toml:9: unknown trim 'kdtre'; did you mean 'kdtree'?"));
  EXPECT_THAT(faultWith("*.trimlab", "wascher.trimlab"),
              HasSubstr("a.toml:1: no model matches 'wascher.trimlab'; did you mean 'washer.trimlab'?"));
  EXPECT_THAT(faultWith("[1, 5]", "[-1]"), HasSubstr("a.toml:10: holes: '-1' is not"));
  EXPECT_THAT(faultWith("demo:plate", "demo:cap"), HasSubstr("a.toml:10: none of the models"));
  EXPECT_THAT(faultWith("holes = 5", "holes = 6"), HasSubstr("a.toml:4: unknown value of the axis holes"));
  EXPECT_THAT(faultWith("frames = 2", "frames 2"), HasSubstr("a.toml:7: "));
}

TEST_F(Sweeping, AFigureThatCouldNotBeMadeIsAMistakeBeforeTheRun) {
  const auto faultWith = [&](const std::string& more) {
    return errorOf([&] { parseSweep(study + more, folder / "a.toml"); });
  };
  const std::string plot = "[[plot]]\nx = 'trim'\n";
  EXPECT_THAT(faultWith(plot + "y = 'drow_ms'"),
              HasSubstr("a.toml:14: unknown column 'drow_ms'; did you mean 'draw_ms'?"));
  EXPECT_THAT(faultWith(plot + "y = 'psnr_db'"),
              HasSubstr("a.toml:14: psnr_db will not be measured: set quality = true"));
  EXPECT_THAT(faultWith(plot + "y = 'cast_ms'"),
              HasSubstr("cast_ms will not be measured: none of these runs has that step"));
  EXPECT_THAT(faultWith(plot + "y = 'edit_ms'"), HasSubstr("edit_ms will not be measured"));
  EXPECT_THAT(faultWith(plot + "y = 'fps'\nwhere = { trim = 'kdtree', holes = 5 }"),
              HasSubstr("a.toml:15: no run has all"));
  EXPECT_THAT(faultWith(plot + "y = 'fps'\ny-log = true\ny-range = [0, 1]"),
              HasSubstr("a.toml:16: a logarithmic range"));
  EXPECT_THAT(faultWith(plot + "y = 'fps'\nname = '../x'"), HasSubstr("a.toml:15: a name is for files"));
  EXPECT_THAT(faultWith(plot + "y = 'fps'\n" + plot + "y = 'fps'\nname = 'plot1'"), HasSubstr("plots/plot1 already"));
  EXPECT_THAT(faultWith("[[tabular]]\ncolumns = ['fps', 'ssim']"), HasSubstr("a.toml:13: ssim will not be measured"));
  EXPECT_THAT(faultWith("[[table]]\ncolumns = 'fps'"), HasSubstr("is a [[tabular]]"));
  EXPECT_THAT(faultWith("[labels]\nkdtre = 'k'"),
              HasSubstr("a.toml:13: the sweep has nothing called 'kdtre'; did you mean 'kdtree'?"));
  EXPECT_THAT(faultWith("[colours]\ntable = 'red'"), HasSubstr("a.toml:13: a colour is written as"));
  EXPECT_EQ(faultWith(plot + "y = ['trim_ms', 'frame_ms_ratio', 'rebuild_ms', 'error_px_max']"), "no error");
  const auto faultOf = [](const std::string& text) {
    return errorOf([&] { parseSweep("models = 'demo:cap'\n" + text, "a.toml"); });
  };
  EXPECT_THAT(faultOf("plot = { x = 'model', y = 'frame_ms_ratio' }"), HasSubstr("set a baseline"));
  EXPECT_THAT(faultOf("errors = false\nplot = { x = 'error_px_max', y = 'fps' }"), HasSubstr("set errors = true"));

  folder.write("a.toml", study + plot + "y = 'gl_draw_ms'");
  const CommandResult result = run("sweep a.toml -o out --gpu=software");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors,
              testing::AllOf(HasSubstr("gl_draw_ms will not be measured"), testing::Not(HasSubstr(" left "))));
}

TEST_F(Sweeping, AKeyInTheWrongPlaceSaysWhereItBelongs) {
  const auto faultOf = [&](const std::string& text) { return errorOf([&] { parseSweep(text, folder / "a.toml"); }); };
  EXPECT_THAT(faultOf(study + "quality = true\n"),
              testing::AllOf(HasSubstr("a.toml:12: 'quality' is a key of the whole file"),
                             HasSubstr("[axes] of line 8: move it up")));
  EXPECT_THAT(faultOf("[[plot]]\ntitle = 'a'\nmodels = 'demo:cap'\n"),
              HasSubstr("a.toml:3: 'models' is a key of the whole file"));
  EXPECT_THAT(faultOf("aa = 'none'\n" + study), HasSubstr("a.toml:1: 'aa' is a setting: move it under [fixed]"));
}

TEST_F(Sweeping, AFolderStandsForItsModels) {
  std::filesystem::create_directories(folder / "parts [1]/inner.step");
  for (const char* name : {"b.STEP", "a.iges.gz", "README.md", ".a.step"})
    folder.write(std::string("parts [1]/") + name, "");
  folder.write("a.toml", "models = 'parts [1]'");
  EXPECT_EQ(run("sweep a.toml --dry-run").output, "parts [1]/a.iges.gz\nparts [1]/b.STEP\n");
  EXPECT_EQ(run("sweep a.toml --dry-run --models=.").output, "./washer.trimlab\n");
  EXPECT_THAT(run("sweep a.toml --dry-run --models='parts [1]/inner.step'").errors,
              HasSubstr("has no file that is named as"));
}

TEST_F(Sweeping, AnOptionOfOneTechniqueRunsTheOthersOnce) {
  folder.write(
      "a.toml",
      "models = 'demo:cap'\nbaseline = { trim = 'table' }\nexclude = { trim = 'list', texture-size = [64, 256] }\n"
      "[axes]\ntrim = ['table', 'list', 'texture']\ntexture-size = [64, 256]\n");
  EXPECT_EQ(run("sweep a.toml --dry-run").output,
            "demo:cap trim=table\ndemo:cap trim=texture texture-size=64\ndemo:cap trim=texture texture-size=256\n");
  const Sweep sweep = readSweep(folder / "a.toml");
  EXPECT_EQ(sweep.runs[2].baseline, 0);
  EXPECT_TRUE(sweep.runs[0].matches({{"texture-size", {"256"}}}));
  EXPECT_TRUE(sweep.runs[0].settings.options.empty());
}

TEST_F(Sweeping, ResultsOfTheFirstMeasureStillOpenAndAreNeverReusedOrMixed) {
  std::filesystem::copy(TRIMLAB_SOURCE_DIR "/tests/data/sweep-1", folder / "old",
                        std::filesystem::copy_options::recursive);
  const auto expectOpens = [&](const std::string& results) {
    const CommandResult report = run("report " + results + " -o seen");
    EXPECT_EQ(report.status, 0);
    EXPECT_THAT(report.errors, HasSubstr("measured by an earlier rule"));
    for (const char* column : {"frame_ms_median", "shifted_pixels", "psnr_db"})
      EXPECT_EQ(columnOf(folder / "seen/results.csv", column),
                columnOf(TRIMLAB_SOURCE_DIR "/tests/data/sweep-1/figures.csv", column));
    EXPECT_THAT(readFile(folder / "seen/results.csv"), testing::EndsWith(",,1,opengl\n"));
    EXPECT_THAT(readFile(folder / "seen/report.html"),
                testing::AllOf(HasSubstr("earlier rule"), HasSubstr("Its own plot")));
  };
  expectOpens("old");
  ASSERT_EQ(run("sweep old/study.toml -o new").status, 0);
  const CommandResult mixed = run("report new old -o joined");
  EXPECT_EQ(mixed.status, 1);
  EXPECT_THAT(mixed.errors, HasSubstr("it was measured by another rule, so it is left out"));
  EXPECT_THAT(run("sweep old/study.toml -o old").errors, testing::Not(HasSubstr("there already")));
  EXPECT_THAT(readFile(folder / "old/results.csv"), testing::ContainsRegex(",x1,2,(kernels|opengl)\n$"));
  expectOpens("old/measure-1");
}

TEST(SweepGuide, ShowsTheStudyAsItIs) {
  EXPECT_THAT(readFile(TRIMLAB_SOURCE_DIR "/docs/sweeps.md"),
              HasSubstr(readFile(TRIMLAB_SOURCE_DIR "/examples/study.toml")));
}

TEST_F(Sweeping, ADryRunListsEachRunOnce) {
  const std::string listed = run("sweep a.toml --dry-run").output;
  EXPECT_EQ(split(listed, '\n').size(), 11U);
  EXPECT_THAT(listed, testing::StartsWith("washer.trimlab trim=table tolerance=0.5\n"));
  EXPECT_THAT(listed, testing::EndsWith("demo:plate trim=kdtree holes=1 tolerance=1\n"));
}

TEST_F(Sweeping, AKilledSweepAndThreeShardsGiveTheRowsOfAStraightRun) {
  ASSERT_EQ(run("sweep a.toml -o straight").status, 0);
  const std::string rows = untimedRows("straight");
  EXPECT_THAT(rows, HasSubstr("demo:plate,kdtree,1.0,1.0,ok,"));

  runCommand(
      fmt::format("{} sweep a.toml -o killed 2>log & until grep -q ' 5/20' log; do sleep 0.002; done; kill -9 $!",
                  TRIMLAB_PROGRAM),
      folder);
  EXPECT_FALSE(std::filesystem::exists(folder / "killed/results.csv"));
  EXPECT_THAT(run("sweep a.toml -o killed").errors,
              testing::AllOf(HasSubstr("of 20 measurements were there already"), testing::Not(HasSubstr(" 4/20"))));
  EXPECT_EQ(untimedRows("killed"), rows);

  for (const int shard : {1, 3}) ASSERT_EQ(run(fmt::format("sweep a.toml -o s{0} --shard={0}/3", shard)).status, 0);
  const CommandResult partial = run("report s1 s3 -o merged");
  EXPECT_EQ(partial.status, 1);
  EXPECT_THAT(partial.errors, HasSubstr("shard 2/3 is missing"));
  run("sweep a.toml -o s2 --shard=2/3 --quick");
  EXPECT_THAT(run("report s1 s2 s3 -o merged").errors, HasSubstr("shard 2/3 in s2 does not match"));
  run("sweep a.toml -o s2 --shard=2/3");
  EXPECT_EQ(run("report s1 s2 s3 -o merged").status, 0);
  EXPECT_EQ(untimedRows("merged"), rows);

  folder.write("washer.trimlab", readFile(folder / "washer.trimlab") + "\n");
  EXPECT_THAT(run("sweep a.toml -o straight").errors, HasSubstr("12 of 20 measurements were there already"));

  runCommand("sed -i 's/\"cpu\":\"/&Another /' s2/runs/*.json", folder);
  const SweepResults mixed = gatherResults({folder / "s1", folder / "s2", folder / "s3"});
  ASSERT_EQ(mixed.machines.size(), 2U);
  EXPECT_EQ(mixed.machines[0].rows.size() + mixed.machines[1].rows.size(), 10U);
}

TEST_F(Sweeping, ARunThatFailsCrashesOrTimesOutBecomesARow) {
  folder.write("bad.step", "not a model");
  folder.write("a.toml",
               "models = ['bad.step', 'demo:cap']\nrepeats = 1\ntimeout = 8\n[fixed]\nsize = '32x32'\n[axes]\nframes = "
               "[999999, 1000000, 1]\n");
  const CommandResult result =
      runCommand(fmt::format("{} sweep a.toml -o out 2>log & until grep -q 'cap frames=999999' log; do sleep 0.01; "
                             "done; sleep 1; kill -ABRT $(cat /proc/$!/task/$!/children); wait $!",
                             TRIMLAB_PROGRAM),
                 folder);
  EXPECT_EQ(result.status, 1);
  const std::string rows = readFile(folder / "out/results.csv");
  for (const char* row : {"bad.step,1,\"bad.step: it is not a STEP", "demo:cap,999999,the run crashed (Aborted),",
                          "demo:cap,1000000,the run timed out after 8 s,", "demo:cap,1,ok,"}) {
    EXPECT_THAT(rows, HasSubstr(row));
  }
}

TEST_F(Sweeping, NamesStayTextInEveryOutput) {
  const std::string name = "=1+1 <b>&\"'`touch hit`$(touch hit)%s_\\{#}.trimlab";
  std::filesystem::copy_file(folder / "washer.trimlab", folder / name);
  folder.write("a.toml",
               "models = ['*.trimlab']\nrepeats = 1\nplot = [{x = 'model', y = 'trim_bytes'}, {x = 'tolerance', y = "
               "'triangles'}]\n[axes]\ntolerance = [1, 2]");
  const CommandResult result = run("sweep a.toml -o \"o'ut\" --quick");
  ASSERT_EQ(result.status, 0);
  EXPECT_THAT(result.errors, testing::Not(HasSubstr("warning")));
  EXPECT_EQ(runCommand("find . -name hit", folder).output, "");
  EXPECT_THAT(readFile(folder / "o'ut/results.csv"), HasSubstr("\n\"'=1+1 <b>&\"\"'`"));
  EXPECT_THAT(readFile(folder / "o'ut/report.html"),
              testing::AllOf(HasSubstr("=1+1 &lt;b&gt;"), testing::Not(HasSubstr("http"))));
  EXPECT_THAT(readFile(folder / "o'ut/results.tex"), HasSubstr(R"(\$(touch hit)\%s\_\textbackslash{}\{\#\})"));
  for (const std::string plot : {"o'ut/plots/plot1", "o'ut/plots/plot2"}) {
    EXPECT_THAT(readFile(folder / (plot + ".svg")), HasSubstr("`touch hit`$(touch hit)%s_\\{#}"));
    EXPECT_THAT(readFile(folder / (plot + ".pdf")), testing::StartsWith("%PDF"));
  }
}

TEST_F(Sweeping, ATinyVersionOfEachPapersSweepRuns) {
  int sweeps = 0;
  for (const auto& entry : std::filesystem::directory_iterator(TRIMLAB_SOURCE_DIR "/experiments/papers")) {
    const std::string name = entry.path().stem();
    const CommandResult result = run(fmt::format("sweep {} --quick -o {}", entry.path().string(), name));
    EXPECT_EQ(result.status, 0) << result.errors;
    EXPECT_TRUE(std::filesystem::exists(folder / (name + "/plots/plot1.pdf")) &&
                std::filesystem::exists(folder / (name + "/published.tex")))
        << name;
    ++sweeps;
  }
  EXPECT_EQ(sweeps, 12);
}

}  // namespace
}  // namespace trimlab
