// Machines with other GPUs than this one: a stand-in for EGL, and the old driver that Mesa brings along.
#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>

#include "core/io/file.hpp"
#include "gl/gpu_choice.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class GpuChoice : public testing::Test, public Egl {
 protected:
  std::vector<EglGpu> gpus() override { return listed; }
  Refusal openGpu(int index) override { return open(listed.at(index).name); }
  Refusal openDefault() override { return open("default"); }
  Refusal openSoftware() override { return open("software"); }

  Refusal open(const std::string& name) {
    tried.push_back(name);
    return refusals.contains(name) ? Refusal(refusals.at(name)) : std::nullopt;
  }
  std::string choose(const GpuWish& wish) {
    tried.clear();
    return openChosenGpu(*this, wish);
  }

  std::vector<EglGpu> listed;
  std::map<std::string, std::string> refusals;
  std::vector<std::string> tried;
};

TEST_F(GpuChoice, ALaptopDrawsOnItsCudaCardUnlessToldOtherwise) {
  listed = {{"Intel"}, {"RTX", true, 0}};
  EXPECT_EQ(choose({}), "");
  EXPECT_THAT(tried, ElementsAre("RTX"));
  EXPECT_EQ(choose(GpuWish::parse("gpu", "0")), "");
  EXPECT_THAT(tried, ElementsAre("Intel"));
  EXPECT_EQ(choose(GpuWish::parse("gpu", "software")), "");
  EXPECT_THAT(tried, ElementsAre("software"));
}

TEST_F(GpuChoice, AServerFollowsCudaVisibleDevicesAndNotTheOrderOfEgl) {
  listed = {{"A", true}, {"B", true, 1}, {"C", true, 0}};
  EXPECT_EQ(choose({.visibleDevices = "2,1"}), "");
  EXPECT_THAT(tried, ElementsAre("C"));

  refusals = {{"B", "is lost"}, {"C", "is lost"}};
  EXPECT_EQ(
      choose({.visibleDevices = "2,1"}),
      "OpenGL draws on the CPU: GPU 2 (C) is lost; GPU 1 (B) is lost; GPU 0 (A) is hidden by CUDA_VISIBLE_DEVICES");
  EXPECT_THAT(tried, ElementsAre("C", "B", "software"));
}

TEST_F(GpuChoice, ACardIsHiddenByAnEmptyListButNotByAMissingCudaDriver) {
  listed = {{"A", true}};
  for (const char* list : {"", "-1", "NoDevFiles"}) {
    EXPECT_THAT(choose({.visibleDevices = list}), HasSubstr("hidden by CUDA_VISIBLE_DEVICES"));
    EXPECT_THAT(tried, ElementsAre("software"));
  }
  EXPECT_EQ(choose({.visibleDevices = "0"}), "");
  EXPECT_EQ(choose({}), "");
  EXPECT_THAT(tried, ElementsAre("A"));
}

TEST_F(GpuChoice, AnOldDriverIsNamedAndPassedOver) {
  refusals = {{"default", "offers only OpenGL 4.2"}, {"old", "offers only OpenGL 3.3"}};
  EXPECT_EQ(choose({}), "OpenGL draws on the CPU: the default driver offers only OpenGL 4.2");
  EXPECT_THAT(tried, ElementsAre("default", "software"));
  listed = {{"old"}, {"new"}};
  EXPECT_EQ(choose({}), "OpenGL draws on GPU 1 (new): GPU 0 (old) offers only OpenGL 3.3");
}

TEST_F(GpuChoice, TheGpuThatWasAskedForIsNeverReplaced) {
  listed = {{"old"}, {"new"}};
  refusals = {{"old", "offers only OpenGL 3.3"}};
  EXPECT_EQ(errorOf([&] { choose({.index = 0}); }), "GPU 0 (old) offers only OpenGL 3.3");
  EXPECT_THAT(errorOf([&] { choose({.index = 2}); }), HasSubstr("there is no GPU 2"));
  for (const char* text : {"nvidia", "-1", "0.5"}) EXPECT_THROW(GpuWish::parse("gpu", text), UsageError);
}

class OldDriver : public testing::Test {
 protected:
  void SetUp() override {
    if (nlohmann::json::parse(runTrimlab("doctor --json", folder).output)["gpus"] != nlohmann::json::array())
      GTEST_SKIP() << "this machine's GPU comes before Mesa's software drivers";
  }
  CommandResult render(const std::string& environment, const std::string& flags = "") const {
    return runCommand(
        environment + " '" TRIMLAB_PROGRAM "' render demo:cap --size=64x48 --backend=cpu --stats=a.json " + flags,
        folder);
  }

  TemporaryFolder folder;
};

TEST_F(OldDriver, SoftpipeGivesWayToLlvmpipeInOneLine) {
  const CommandResult result = render("GALLIUM_DRIVER=softpipe", "--raster=opengl");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.errors, testing::MatchesRegex("trimlab: warning: [^\n]*only OpenGL 3.3 .softpipe.[^\n]*\n"));
  EXPECT_THAT(readFile(folder / "a.json"), HasSubstr("llvmpipe"));
  EXPECT_EQ(render("GALLIUM_DRIVER=softpipe", "--gpu=software").errors, "");
  EXPECT_EQ(render("GALLIUM_DRIVER=softpipe TRIMLAB_GPU=software").errors, "");
  EXPECT_EQ(render("GALLIUM_DRIVER=softpipe", "--raster=opengl --gpu=software").errors, "");
  EXPECT_EQ(render("GALLIUM_DRIVER=softpipe TRIMLAB_GPU=software", "--raster=opengl").errors, "");
}

TEST_F(OldDriver, WithNothingNewerTheErrorNamesTheVersion) {
  const CommandResult result = render("MESA_GL_VERSION_OVERRIDE=4.2", "--raster=opengl");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors, HasSubstr("offers only OpenGL 4.2"));
  // Left to itself, it does without.
  EXPECT_EQ(render("MESA_GL_VERSION_OVERRIDE=4.2").status, 0);
}

}  // namespace
}  // namespace trimlab
