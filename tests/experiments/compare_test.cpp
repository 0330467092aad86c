#include "experiments/compare.hpp"

#include <gmock/gmock.h>

#include "core/demo/demos.hpp"
#include "core/io/file.hpp"
#include "core/support/text.hpp"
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
  EXPECT_EQ(steps, 4);
  EXPECT_GT(comparison.variants[0].count(PixelVerdict::wrong), 1000);
  EXPECT_EQ(comparison.variants[2].count(PixelVerdict::wrong), 0);
  EXPECT_GT(comparison.variants[2].measurement.trimBytes, 0U);
  EXPECT_THAT(comparison.results().toCsv(), HasSubstr("\nfaulty,auto,no <luck>,,"));
  EXPECT_THAT(comparisonReport(comparison, "plate"), HasSubstr("no &lt;luck&gt;"));
}

TEST(Accuracy, TheCropIsWhereTheWeightIs) {
  std::vector<int> weights(100);
  weights[76] = weights[87] = 2;
  weights[11] = 3;
  EXPECT_EQ(heaviestWindow(weights, {10, 10}, {2, 2}), glm::ivec2(6, 7));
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
  EXPECT_THAT(result.errors, HasSubstr("[5/5] trim=list tolerance=2"));
  EXPECT_THAT(result.output, HasSubstr("wrong_pixels"));
  EXPECT_THAT(readFile(folder / "out/results.csv"), HasSubstr("\nlist,tess,1,ok,"));
  EXPECT_EQ(runTrimlab("compare demo:plate -o other --trim=table,lits", folder).status, 2);
  EXPECT_FALSE(std::filesystem::exists(folder / "other"));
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
                                     " broken=0 rows=" + std::to_string(rows) + " title=16"));
}

}  // namespace
}  // namespace trimlab
