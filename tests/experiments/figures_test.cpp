// Plots and tables, from results whose figures are known.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/io/file.hpp"
#include "experiments/figures/gnuplot.hpp"
#include "experiments/figures/tabular.hpp"
#include "experiments/sweep/report.hpp"
#include "experiments/sweep/sweep_file.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Figuring : public testing::Test {
 protected:
  /// The second model takes 4 times as long as the first, and the close-up 10 times as long as the whole.
  void study(const std::string& requests, const std::string& trims = "'table', 'kdtree', 'texture'") {
    sweep = parseSweep("models = ['demo:plate', 'demo:cap']\n[axes]\nzoom = [1, 10]\ntrim = [" + trims +
                           "]\ntexture-size = [64, 256]\n" + requests,
                       "a.toml");
    results = {};
    for (const trimlab::Run& run : sweep.runs) {
      const double size = run.settings.trim == "texture" ? std::stod(run.values.at("texture-size")) : 0;
      const double own = size > 0 ? size / 64 : (run.settings.trim == "table" ? 2 : 3);
      const double time = own * (run.source == "demo:cap" ? 4 : 1) * run.settings.zoom;
      const Figures figures{{"frame_ms_median", time},
                            {"trim_bytes", size > 0 ? size * size : 6e4 / own / own},
                            {"error_px_max", size > 0 ? 512 / size : 0.25}};
      results.rows.push_back({sizeOf(results.rows), {}, figures, {}});
    }
  }

  Chart chart(int plot = 0) {
    Vocabulary words(sweep);
    return chartOf(sweep, results, sweep.plots.at(plot), words, warnings);
  }
  Tabular tabular() { return tabularOf(sweep, results, sweep.tabulars.at(0), Vocabulary(sweep), warnings); }

  static std::map<std::string, std::string> coloursIn(const Chart& made) {
    std::map<std::string, std::string> colours;
    for (const SeriesLook& look : made.looks) colours[look.label] = look.colour;
    return colours;
  }

  Sweep sweep;
  MachineResults results;
  std::vector<std::string> warnings;
};

TEST(Means, AreGeometricOrPlainWithTheirRangeOrDeviation) {
  const auto listed = [](const Estimate& mean) { return std::vector{mean.low, mean.value, mean.high}; };
  const auto near = [](const std::vector<double>& values) {
    return testing::Pointwise(testing::DoubleNear(1e-9), values);
  };
  EXPECT_THAT(listed(meanOf({1, 4, 16}, true, SpreadKind::range)), near({1, 4, 16}));
  EXPECT_THAT(listed(meanOf({2, 2, 2, 32}, true, SpreadKind::deviation)), near({1, 4, 16}));
  EXPECT_THAT(listed(meanOf({1, 3, 5}, false, SpreadKind::deviation)), near({1, 3, 5}));
  EXPECT_THAT(listed(meanOf({0, 0, 0, 8}, false, SpreadKind::deviation)), near({0, 2, 6}));
  EXPECT_THAT(listed(meanOf({1, 3}, false, SpreadKind::none)), near({2, 2, 2}));
}

TEST(ModelNames, AreShortUnlessThatMakesTwoAlike) {
  Sweep sweep;
  for (const char* label : {"parts/pump.v2.STEP.gz", "a/lid.step", "b/lid.iges", "demo:plate,holes=4"})
    sweep.runs.push_back({.values = {{"model", label}}});
  const Vocabulary words(sweep);
  EXPECT_EQ(words.valueOf("model", "parts/pump.v2.STEP.gz"), "pump.v2");
  EXPECT_EQ(words.valueOf("model", "demo:plate,holes=4"), "plate,holes=4");
  EXPECT_EQ(words.valueOf("model", "a/lid.step"), "a/lid.step");
}

TEST_F(Figuring, TradeOffsAreMeansOnSharedScalesWithTheBestJoined) {
  study("[[plot]]\nx = ['trim_bytes', 'error_px_max']\ny = 'frame_ms_median'\npanels = 'zoom'\n");
  const Chart made = chart();
  ASSERT_EQ(made.panels.size(), 4U);
  EXPECT_EQ(made.columns, 2);
  EXPECT_EQ(made.panels[2].title, "×10");
  ASSERT_EQ(made.yScales.size(), 1U);
  EXPECT_TRUE(made.yScales[0].holds(1) && made.yScales[0].holds(160));
  const Estimate table = made.panels[0].series[0].points[0].y;
  EXPECT_THAT((std::array{table.low, table.value, table.high}), ElementsAre(2, testing::DoubleEq(4), 8));
  EXPECT_EQ(made.panels[0].series[2].points[1].note, "256");
  // The small texture betters all in memory and time. For less error, the table is the fastest.
  EXPECT_EQ(made.panels[0].front.size(), 1U);
  ASSERT_EQ(made.panels[1].front.size(), 2U);
  EXPECT_LT(glm::distance(made.panels[1].front[0], {0.25, 4}) + glm::distance(made.panels[1].front[1], {8, 2}), 1e-9);
  EXPECT_THAT(made.method, HasSubstr("Means over 2 models"));
  EXPECT_THAT(warnings, testing::IsEmpty());
}

TEST_F(Figuring, NoFrontJoinsDifferentViews) {
  study("[[plot]]\nx = 'trim_bytes'\ny = 'frame_ms_median'\n");
  EXPECT_THAT(chart().panels[0].front, testing::IsEmpty());
}

TEST_F(Figuring, ATechniqueKeepsItsColourFromPlotToPlotAndFromSweepToSweep) {
  const std::string plot = "[[plot]]\nx = 'zoom'\ny = 'trim_bytes'\nmean = true\n";
  study(plot + plot + "where = { trim = 'kdtree' }\n[[plot]]\nx = 'trim'\ny = 'trim_bytes'\nmean = true\n");
  std::map<std::string, std::string> colours = coloursIn(chart());
  EXPECT_EQ(colours["texture, texture-size 64"], colours["texture, texture-size 256"]);
  EXPECT_EQ((std::set{colours["table"], colours["kdtree"], colours["texture, texture-size 64"]}).size(), 3U);
  EXPECT_EQ(chart(1).looks[0].colour, colours["kdtree"]);
  EXPECT_EQ(chart(2).panels[0].series[0].points[1].colour, colours["kdtree"]);
  study(plot + "[colours]\ncells = '#123456'\n", "'cells', 'kdtree'");
  EXPECT_THAT(coloursIn(chart()),
              ElementsAre(testing::Pair("cells", "#123456"), testing::Pair("kdtree", colours["kdtree"])));
}

TEST_F(Figuring, ARunWithoutAnOptionIsALevelAlongIt) {
  study("[[plot]]\nx = 'texture-size'\ny = 'frame_ms_median'\nwhere = { zoom = 1, model = 'demo:plate' }\n");
  const Chart made = chart();
  EXPECT_TRUE(made.looks[0].isLevel);
  EXPECT_FALSE(made.looks[2].isLevel);
  const std::vector<ChartPoint>& level = made.panels[0].series[0].points;
  ASSERT_EQ(level.size(), 2U);
  EXPECT_THAT((std::array{level[0].x.value, level[1].x.value, level[1].y.value}), ElementsAre(64, 256, 2));
}

TEST_F(Figuring, KeysSetLabelsScalesAndSizeAndWhatFallsOutsideIsNamed) {
  study(
      "[[plot]]\nx = 'zoom'\ny = 'frame_ms_median'\ny-log = true\nx-log = false\ny-range = [2, 1000]\nx-label = "
      "'closer'\n"
      "size = [3.3, 2]\n[labels]\nkdtree = 'kd-tree'\nplate = 'sheet'\nframe_ms_median = 'time'\n");
  const Chart made = chart();
  EXPECT_TRUE(made.yScales[0].isLogarithmic && !made.xScales[0].isLogarithmic);
  EXPECT_EQ(made.xScales[0].label + ", " + made.yScales[0].label, "closer, time (ms)");
  EXPECT_TRUE(coloursIn(made).contains("kd-tree, sheet"));
  EXPECT_THAT(gnuplotScriptOf(made), AllOf(HasSubstr("3.300in,2.000in"), HasSubstr("yrange [2:1000]")));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("1 of the points")));
}

TEST_F(Figuring, AModelOnWhichOneTechniqueFailedIsLeftOutOfEveryMean) {
  study("[[tabular]]\nrows = 'trim'\ncolumns = 'frame_ms_median'\nwhere = { zoom = 1, trim = ['table', 'kdtree'] }\n");
  EXPECT_EQ(tabular().toTable().toCsv(), "trim,frame time (ms)\ntable,4.0\nkdtree,6.0\n");
  results.rows[9].figures.clear();
  EXPECT_EQ(tabular().toTable().toCsv(), "trim,frame time (ms)\ntable,2.0\nkdtree,3.0\n");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("leave out demo:cap")));
}

TEST_F(Figuring, ATabularHasARowForEachTechniqueInEachViewWithTheBestInBold) {
  study("[[tabular]]\nrows = 'trim'\ncolumns = ['frame_ms_median', 'trim_bytes']\nspread = 'range'\n");
  EXPECT_THAT(tabular().toLatex(),
              AllOf(HasSubstr("zoom & trim & \\multicolumn{2}{c}{frame time} & trim data read \\\\\n &  & "
                              "\\multicolumn{2}{c}{(ms)} & (kB) \\\\\n\\midrule\n×1 & table & 4.0 & "
                              "{\\scriptsize(2.0–8.0)} & 15.0 \\\\\n"),
                    HasSubstr(" & texture, texture-size 64 & \\textbf{2.0} & "),
                    HasSubstr("\\addlinespace\n×10 & table & 40.0 & "), HasSubstr("\\textbf{20.0}")));
}

TEST_F(Figuring, ATabularHasARowForEachModelWithTheTechniquesAcross) {
  study(
      "[[tabular]]\nrows = 'model'\nacross = 'trim'\ncolumns = 'frame_ms_median'\nwhere = { zoom = 10, texture-size = "
      "256 }\n");
  EXPECT_THAT(tabular().toLatex(),
              HasSubstr("model & table & kdtree & texture \\\\\n\\midrule\nplate & \\textbf{20} & 30 & 40 \\\\\n"
                        "cap & \\textbf{80} & 120 & 160 \\\\\n\\bottomrule"));
}

TEST_F(Figuring, TheDocumentOfAllFiguresCompilesAndFitsThePage) {
  const TemporaryFolder folder;
  if (runCommand("command -v pdflatex", folder).status != 0) GTEST_SKIP() << "pdflatex is not installed";
  study(
      "[[plot]]\nname = 'a_b'\ntitle = '100% & more'\nx = ['trim_bytes', 'error_px_max']\ny = 'frame_ms_median'\n"
      "[[tabular]]\nrows = 'model'\nacross = 'trim'\ncolumns = 'frame_ms_median'\n[labels]\nplate = '[a_b] #1 $'\n");
  EXPECT_THAT(writeSweepReport({sweep, {results}}, folder.path()), testing::IsEmpty());
  const CommandResult result = runCommand("pdflatex -interaction=nonstopmode -halt-on-error figures.tex", folder);
  EXPECT_EQ(result.status, 0) << result.output;
  EXPECT_THAT(result.output, testing::Not(HasSubstr("Overfull")));
}

}  // namespace
}  // namespace trimlab
