// The commands and the library on a machine that has no library of OpenGL.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/io/file.hpp"
#include "core/support/text.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

class WithoutOpenGl : public testing::Test {
 protected:
  /// The loader meets these empty files before the system's, and refuses them.
  WithoutOpenGl() {
    for (const char* name :
         {"libGL.so.1", "libEGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libGLU.so.1", "libGLdispatch.so.0"})
      folder.write(name, "");
  }

  CommandResult run(const std::string& arguments, const std::string& program = TRIMLAB_PROGRAM) const {
    return runCommand("LD_LIBRARY_PATH=" + folder.path().string() + " " + program + " " + arguments, folder);
  }

  /// The last cell of each row of a table.
  std::vector<std::string> lastColumnOf(const std::string& name) const {
    const std::string table = readFile(folder / name);
    std::vector<std::string> cells;
    for (const std::string_view row : split(table, '\n')) {
      if (!row.empty()) cells.emplace_back(row.substr(row.rfind(',') + 1));
    }
    return cells;
  }

  TemporaryFolder folder;
  const std::string briefly = " --size=64x48 --zooms=1 --frames=1 --repeats=1 --output=report";
};

TEST_F(WithoutOpenGl, RenderCompareSweepAndTheLibraryWork) {
  ASSERT_EQ(run("render " + occtSample("step/screw.step") + " --output=a.png --stats=a.json").status, 0);
  EXPECT_EQ(nlohmann::json::parse(readFile(folder / "a.json"))["raster"], "kernels");

  ASSERT_EQ(run("compare demo:plate,holes=4" + briefly).status, 0);
  EXPECT_THAT(lastColumnOf("report/results.csv"), testing::Contains("kernels").Times(testing::Ge(8)));

  folder.write(
      "study.toml",
      "models = ['demo:cap']\nrepeats = 1\n[fixed]\nsize = '64x48'\nframes = 1\n[axes]\ntrim = ['table', 'cells']\n");
  const CommandResult sweep = run("sweep study.toml --output=study");
  ASSERT_EQ(sweep.status, 0) << sweep.errors;
  EXPECT_THAT(lastColumnOf("study/results.csv"), testing::ElementsAre("ran_raster", "kernels", "kernels"));

  const CommandResult example = run(occtSample("step/screw.step") + " b.png",
                                    std::filesystem::path(TRIMLAB_PROGRAM).parent_path() / "example_render");
  EXPECT_EQ(example.status, 0) << example.errors;
}

TEST_F(WithoutOpenGl, WhatNeedsItSaysSo) {
  for (const char* flag : {"--raster=opengl", "--surface=tess"}) {
    const CommandResult result = run(std::string("render demo:cap --output=a.png ") + flag);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.errors, testing::HasSubstr("libEGL or libOpenGL is not installed"));
    EXPECT_FALSE(std::filesystem::exists(folder / "a.png"));
  }
  // EGL alone is no help.
  for (const char* name : {"libEGL.so.1", "libGLdispatch.so.0"}) std::filesystem::remove(folder / name);
  EXPECT_THAT(run("render demo:cap --output=a.png --raster=opengl").errors, testing::HasSubstr("is not installed"));
  const CommandResult doctor = run("doctor");
  EXPECT_EQ(doctor.status, 0);
  EXPECT_THAT(doctor.output,
              testing::AllOf(testing::HasSubstr("OpenGL 4.5  no: "), testing::HasSubstr("rasterises in kernels")));
}

using OneRasteriser = WithoutOpenGl;

TEST_F(OneRasteriser, DrawsAllRowsOfAComparisonUnlessItIsAnAxis) {
  ASSERT_EQ(runTrimlab("compare demo:cap --surface=grid,tess" + briefly, folder).status, 0);
  EXPECT_THAT(lastColumnOf("report/results.csv"), testing::ElementsAre("raster", "opengl", "opengl"));

  const std::string start = "models = ['demo:cap']\nrepeats = 1\n[fixed]\nsize = '64x48'\nframes = 1\n[axes]\n";
  folder.write("mixed.toml", start + "surface = ['grid', 'tess']\n");
  ASSERT_EQ(runTrimlab("sweep mixed.toml --output=mixed", folder).status, 0);
  EXPECT_THAT(lastColumnOf("mixed/results.csv"), testing::ElementsAre("ran_raster", "opengl", "opengl"));
  folder.write("axis.toml", start + "raster = ['kernels', 'opengl']\n");
  ASSERT_EQ(runTrimlab("sweep axis.toml --output=axis", folder).status, 0);
  EXPECT_THAT(lastColumnOf("axis/results.csv"), testing::ElementsAre("ran_raster", "kernels", "opengl"));
}

}  // namespace
}  // namespace trimlab
