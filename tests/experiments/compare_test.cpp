#include "experiments/compare.hpp"

#include <gmock/gmock.h>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "experiments/motion.hpp"
#include "render/registry.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::HasSubstr;
using Comparing = Drawing;

TEST_F(Comparing, AFailingTechniqueGetsARowAndTheOthersGoOn) {
  const Registry builtIn = registry();
  registry().add(TrimEntry{.name = "faulty",
                           .make = [](auto&&...) -> std::unique_ptr<TrimTechnique> { throw Error("no <luck>"); }});
  int steps = 0;
  const Comparison comparison =
      compare(Scene(makeDemo("demo:plate")), {settings, {{"trim", {"none", "faulty", "kdtree"}}}},
              [&](const std::string&, int done, int) { EXPECT_EQ(done, steps++); });
  registry() = builtIn;
  EXPECT_EQ(steps, 3 * (1 + 3 * 3));
  EXPECT_GT(comparison.variants[0].figures().at("wrong_pixels"), 1000);
  EXPECT_EQ(comparison.variants[2].figures().at("wrong_pixels"), 0);
  EXPECT_GT(comparison.variants[2].figures().at("trim_bytes"), 0);
  EXPECT_THAT(comparison.results().toCsv(), HasSubstr("\nfaulty,auto,no <luck>,,"));
  EXPECT_THAT(comparisonReport(comparison, "plate"), HasSubstr("no &lt;luck&gt;"));
}

TEST_F(Comparing, EachViewHasItsOwnFigures) {
  const Scene scene(makeDemo("demo:plate"));
  settings.frames = 2;
  settings.motion = "zoom";
  const Comparison comparison =
      compare(scene, {settings, {{"trim", {"table", "texture"}}}, {1, 5}, 2}, [](auto&&...) {});
  for (const ComparedVariant& result : comparison.variants) {
    for (int view = 0; view < 2; ++view) {
      settings = comparison.settingsIn(view, result.variant.settings);
      renderer.forget();
      draw(scene, Motion(scene, settings).cameraAt(0));
      const Trial& trial = result.views[view].trial;
      const Figures figures = trial.figures();
      EXPECT_EQ(figures.at("trim_bytes"), stats.trimBytes) << settings.trim << view;
      EXPECT_EQ(figures.at("triangles"), stats.triangles);
      EXPECT_GT(figures.at("trim_allocated_bytes"), stats.trimBytes);
      ASSERT_EQ(trial.repeats.size(), 2U);
      EXPECT_EQ(figures.at("frame_ms_low"),
                std::min(trial.repeats[0].at("frame_ms_median"), trial.repeats[1].at("frame_ms_median")));
      EXPECT_TRUE(trial.repeats[1].contains("build_ms") && trial.repeats[1].contains("rebuild_ms"));
    }
    EXPECT_NE(result.views[0].trial.facts.at("trim_bytes"), result.views[1].trial.facts.at("trim_bytes"));
  }
}

TEST_F(Comparing, TheLinesThatCloseGapsDoNotHideHowTechniquesDiffer) {
  settings.size = {480, 360};
  const Comparison comparison =
      compare(Scene(makeDemo("demo:plate,bend=0")),
              {settings, {{"trim", {"table", "kdtree"}}, {"boundary", {"on", "off"}}}, {1}, 1}, [](auto&&...) {});
  const auto shifted = [&](int row) { return comparison.variants[row].figures().at("shifted_pixels"); };
  EXPECT_EQ(shifted(0), shifted(1));
  EXPECT_GT(shifted(0), 3 * shifted(2));
}

TEST(Variants, AnAxisThatMeansNothingIsCollapsed) {
  const auto valuesOf = [](const std::vector<Axis>& axes, const Settings& base = {}) {
    std::vector<std::string> all;
    for (const Variant& variant : combinations(base, axes)) all.push_back(join(variant.values, "/"));
    return join(all, " ");
  };
  const Axis sizes{"texture-size", {"0", "64"}};
  EXPECT_EQ(valuesOf({{"trim", {"table", "texture"}}, sizes}), "table/ texture/0 texture/64");
  EXPECT_EQ(valuesOf({{"surface", {"tess", "vregion"}}, {"trim", {"list", "slabs"}}}), "tess/list tess/slabs vregion/");
  EXPECT_EQ(valuesOf({{"aa", {"none", "coverage"}}, {"coverage", {"edges", "search"}}}),
            "none/ coverage/edges coverage/search");
  // The option chooses its technique, or that technique stands in for another.
  EXPECT_EQ(valuesOf({sizes}), "0 64");
  EXPECT_EQ(valuesOf({{"grid-size", {"8", "16"}}}, {.surface = "occt", .workload = "surface"}), "8 16");
}

TEST(Table, ColumnsLineUpByLettersAndNotBytes) {
  EXPECT_EQ((Table{{"grid", "b"}, {{"8×8", "y"}}}).toText(), "grid  b\n8×8   y\n");
}

TEST(Table, TextStaysTextInASpreadsheet) {
  EXPECT_EQ((Table{{"a", "b", "c"}, {{"=1+1", "-2", "say \"x\", y"}}}).toCsv(),
            "a,b,c\n'=1+1,-2,\"say \"\"x\"\", y\"\n");
}

TEST(CompareCommand, ListsMakeTheRowsAndAMistakeStopsItAtOnce) {
  const TemporaryFolder folder;
  const CommandResult result = runTrimlab(
      "compare demo:plate -o out --size=64x48 --frames=1 --surface=tess --trim=table,list --tolerance=1,2", folder);
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.errors, HasSubstr("[39/39] x100 trim=list tolerance=2"));
  EXPECT_THAT(result.output, HasSubstr("wrong_pixels"));
  EXPECT_THAT(readFile(folder / "out/results.csv"), HasSubstr("\nlist,tess,1,ok,"));
  EXPECT_EQ(runTrimlab("compare demo:plate -o other --trim=table,lits", folder).status, 2);
  EXPECT_FALSE(std::filesystem::exists(folder / "other"));
}

TEST(CompareCommand, GivesTheFiguresThatASweepGivesForTheSameView) {
  const TemporaryFolder folder;
  folder.write("a.toml",
               "models = 'demo:cap'\nrepeats = 1\nquality = true\n[fixed]\nsize = '96x64'\nframes = 2\nzoom = "
               "7\n[axes]\ntrim = ['table', 'none']\n");
  ASSERT_EQ(runTrimlab("sweep a.toml -o swept", folder).status, 0);
  ASSERT_EQ(
      runTrimlab("compare demo:cap -o compared --size=96x64 --frames=2 --zooms=7 --repeats=1 --trim=table,none", folder)
          .status,
      0);
  for (const char* name : {"trim_bytes", "trim_allocated_bytes", "triangles", "wrong_pixels", "shifted_pixels",
                           "error_px_max", "error_px_p999", "psnr_db", "ssim"}) {
    EXPECT_THAT(columnOf(folder / "compared/results.csv", name),
                testing::Pointwise(testing::DoubleNear(0.006), columnOf(folder / "swept/results.csv", name)))
        << name;
  }
  for (const std::string output : {"compared", "swept"}) {
    for (const char* name : {"frame_ms_low", "frame_ms_high", "build_ms", "rebuild_ms"})
      EXPECT_GE(columnOf(folder / (output + "/results.csv"), name)[0], 0) << name;
    EXPECT_THAT(readFile(folder / (output + "/results.csv")), HasSubstr(",x7,2"));
  }
}

TEST(CompareCommand, TheReportLoadsInChromiumWithEveryPicture) {
  const TemporaryFolder folder;
  if (runCommand("command -v chromium", folder).status != 0) GTEST_SKIP() << "chromium is not installed";
  std::filesystem::copy_file(occtSample("step/screw.step"), folder / "<img src=x>.step");
  ASSERT_EQ(runTrimlab("compare '<img src=x>.step' --output=out --size=96x64 --frames=1 --zooms=1,10", folder).status,
            0);
  // The copy is alone in its folder, and reports what the browser made of it.
  folder.write("page.html", readFile(folder / "out/report.html") + R"(<script>
    onload = () => document.body.textContent = `images=${document.images.length}` +
        ` broken=${[...document.images].filter(image => !image.naturalWidth).length}` +
        ` rows=${document.querySelectorAll('tbody tr').length} title=${document.querySelector('h1').textContent.length}`;
    </script>)");
  const CommandResult page = runCommand(
      "chromium --headless --no-sandbox --disable-gpu --disable-background-networking --user-data-dir=profile "
      "--dump-dom page.html",
      folder);
  const int rows = sizeOf(registry().trims());
  EXPECT_THAT(page.output, HasSubstr("images=" + std::to_string(2 * 4 * (rows + 1)) +
                                     " broken=0 rows=" + std::to_string(2 * rows) + " title=16"));
}

}  // namespace
}  // namespace trimlab
