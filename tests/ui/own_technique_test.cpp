// The contract of `trimlab/techniques.hpp`, from a program that knows only the library.
#include <gmock/gmock.h>

#include <filesystem>
#include <limits>
#include <mutex>
#include <set>
#include <thread>
#include <trimlab/trimlab.hpp>

namespace trimlab {
namespace {

using testing::AllOf;
using testing::HasSubstr;

template <class Work>
std::string thrownBy(const Work& work) {
  try {
    work();
  } catch (const std::runtime_error& error) {
    return error.what();
  }
  return "nothing";
}

class OwnTechnique : public testing::Test {
 protected:
  OwnTechnique() {
    studio.set("size", "200x200").set("aa", "none").set("background", "transparent").set("cull", "off");
    studio.set("edges", "off")
        .set("boundary", "off")
        .set("orthographic", "on")
        .set("eye", "0,0,400")
        .set("up", "0,1,0");
  }

  static sdk::Trim trimNamed(const std::string& name,
                             const std::string& glsl = "bool isInside(TrimQuery query) { return true; }") {
    return {.name = name, .glsl = glsl, .build = [](const sdk::TrimInput& /*face*/) { return TrimData{}; }};
  }

  int coveredPixels() {
    const Image image = studio.render(model);
    int count = 0;
    for (std::size_t pixel = 0; pixel < image.rgba.size(); pixel += 4) count += image.rgba[pixel + 3] > 0 ? 1 : 0;
    return count;
  }
  std::string faultWith(const char* setting, const std::string& value) {
    return thrownBy([&] { studio.set(setting, value).render(model); });
  }

  CadModel model{"demo:plate,holes=1,bend=0"};
  Studio studio;
};

TEST_F(OwnTechnique, IsBuiltAgainExactlyWhenWhatItSeesChanges) {
  static std::vector<sdk::OnScreen> builds;
  sdk::Trim trim = trimNamed("watcher");
  trim.options = {{"watcher-follows", true, ""}};
  trim.followsView = [](const sdk::Options& options) { return options.isOn("watcher-follows"); };
  trim.build = [](const sdk::TrimInput& face) {
    builds.push_back(face.screen.value_or(sdk::OnScreen{}));
    return TrimData{};
  };
  sdk::add(trim);
  const auto buildsAfter = [&](const char* setting, const char* value) {
    const std::size_t before = builds.size();
    studio.set(setting, value).render(model);
    return builds.size() - before;
  };
  ASSERT_EQ(buildsAfter("trim", "watcher"), 1U);
  EXPECT_EQ(builds[0].tolerancePixels, 0.5);
  EXPECT_EQ(builds[0].errorPixels, 0.25);
  // It is the bound on an area, whose two sides are each rounded up.
  const double area = builds[0].sizePixels[0] * builds[0].sizePixels[1];
  EXPECT_GE(area, 0.97 * coveredPixels());
  EXPECT_LE(area, 2.1 * coveredPixels());

  EXPECT_EQ(buildsAfter("up", "1,1,0"), 0U);
  EXPECT_EQ(buildsAfter("eye", "0,0,200"), 1U);
  EXPECT_DOUBLE_EQ(builds.back().sizePixels[0], 2 * builds[0].sizePixels[0]);
  EXPECT_EQ(buildsAfter("tolerance", "2"), 1U);
  EXPECT_EQ(builds.back().tolerancePixels, 2);
  model.cutHole(0, 0.1, 0.1, 0.02);
  EXPECT_EQ(buildsAfter("tolerance", "2"), 1U);

  EXPECT_EQ(buildsAfter("watcher-follows", "off"), 1U);
  EXPECT_EQ(builds.back().tolerancePixels, 0);
  EXPECT_EQ(buildsAfter("eye", "0,0,800") + buildsAfter("tolerance", "1"), 0U);
}

TEST_F(OwnTechnique, ItsGlslSeesOptionsOfEveryType) {
  sdk::Trim trim = trimNamed("band", R"(bool isInside(TrimQuery query) {
  return (pointOf(query)[OPTION_band_axis] < OPTION_band_width * OPTION_band_count) != OPTION_band_inverted;
})");
  trim.options = {{"band-width", 0.25, "", {0, 1}},
                  {"band-count", 4, "", {0, 4}},
                  {"band-inverted", false, ""},
                  {"band-axis", std::string("u"), "", {}, "", {"u", "v"}}};
  sdk::add(trim);
  studio.set("trim", "band");
  const double whole = coveredPixels();
  studio.set("band-count", "1");
  EXPECT_NEAR(coveredPixels() / whole, 0.25, 0.02);
  studio.set("band-inverted", "on").set("band-width", "0.4");
  EXPECT_NEAR(coveredPixels() / whole, 0.6, 0.02);
  const Image alongU = studio.render(model);
  EXPECT_FALSE(studio.set("band-axis", "v").render(model).rgba == alongU.rgba);
}

TEST_F(OwnTechnique, AMistakeInItsGlslHasItsOwnLineAndCostsOneFrame) {
  const int sound = coveredPixels();
  sdk::Trim trim =
      trimNamed("misspelt", "#include \"trims/curves.glsl\"\nbool isInside(TrimQuery query) {\n  return flase;\n}");
  trim.options = {{"misspelt-unused", true, ""}};
  sdk::add(trim);
  EXPECT_THAT(faultWith("trim", "misspelt"), AllOf(HasSubstr("the GLSL of misspelt, line 3: "), HasSubstr("flase")));
  sdk::add(trimNamed("lost", "\n  #include \"nowhere.glsl\""));
  EXPECT_THAT(faultWith("trim", "lost"), HasSubstr("the GLSL of lost, line 2: there is no shader file 'nowhere.glsl'"));
  sdk::add(trimNamed("blank", ""));
  EXPECT_THAT(faultWith("trim", "blank"), AllOf(HasSubstr("the GLSL of blank"), HasSubstr("isInside")));
  studio.set("trim", "auto");
  EXPECT_EQ(coveredPixels(), sound);
}

TEST_F(OwnTechnique, ItsGlslMayUseNamesThatTrimlabsShadersHave) {
  sdk::add(trimNamed("namesake", R"(
struct Node { float position; };  // Both the A-buffer and a vertex shader have these { names.
const float position = 0.5;
/* } */ vec4 shade(uint colour, vec3 normal) { return vec4(position); }
#define LIMIT Node(shade(0u, vec3(0.0)).x)
vec2 pointOf(vec2 point) { return point; }
bool isInside(TrimQuery query) { return pointOf(pointOf(query)).x < LIMIT.position; })"));
  studio.set("opacity", "0.5").set("trim", "none");
  const double whole = coveredPixels();
  studio.set("trim", "namesake");
  EXPECT_NEAR(coveredPixels() / whole, 0.5, 0.02);
}

TEST_F(OwnTechnique, OneOfTheFirstReleaseStillFindsTheShadersByTheirOldNames) {
  registerTrim({"Old Style", "", "#include \"trims/list.glsl\"",
                [](const std::vector<std::vector<TrimArc>>& /*loops*/) { return TrimData{}; }});
  studio.set("trim", "Old Style");
  // A list of no curves encloses nothing.
  EXPECT_EQ(coveredPixels(), 0);
}

TEST_F(OwnTechnique, WhatItThrowsNamesItAndTheFaceAndTheNextFrameTriesAgain) {
  static int calls = 0;
  sdk::Trim trim = trimNamed("moody");
  trim.build = [](const sdk::TrimInput& face) { return TrimData{{}, ++calls == 1 ? face.options.whole("absent") : 0}; };
  sdk::add(trim);
  EXPECT_THAT(faultWith("trim", "moody"), HasSubstr("trim moody failed on face 0: it has no option 'absent'"));
  EXPECT_EQ(faultWith("trim", "moody"), "nothing");
  EXPECT_EQ(calls, 2);
}

TEST_F(OwnTechnique, ADeclarationThatIsNotWellFormedAddsNothing) {
  const auto faultOf = [](const std::string& name, const std::vector<sdk::Option>& options) {
    sdk::Trim trim = trimNamed(name);
    trim.options = options;
    return thrownBy([&] { sdk::add(trim); });
  };
  EXPECT_THAT(faultOf("a,b", {}), HasSubstr("lower-case"));
  EXPECT_THAT(faultOf("auto", {}), HasSubstr("taken"));
  EXPECT_THAT(faultOf("mine", {{"output", true, ""}}), HasSubstr("start with 'mine-'"));
  EXPECT_THAT(faultOf("line", {{"line-density", true, ""}}), HasSubstr("'line-density' of 'line' needs a new name"));
  EXPECT_THAT(faultOf("mine", {{"mine-a", true, ""}, {"mine-a", true, ""}}), HasSubstr("taken"));
  EXPECT_THAT(faultOf("mine", {{"mine-a", 5, "", {0, 4}}}), HasSubstr("refuses its own standard value"));
  EXPECT_THAT(faultOf("mine", {{"mine-a", std::string("x"), ""}}), HasSubstr("refuses its own standard value"));
  const std::filesystem::path clashing =
      std::filesystem::path(TRIMLAB_PROGRAM).parent_path() / "../tests/faulty_clash.so";
  EXPECT_THAT(thrownBy([&] { loadPlugin(clashing); }), HasSubstr("taken"));
  for (const char* name : {"mine", "line", "crashing"}) EXPECT_THAT(faultWith("trim", name), HasSubstr("unknown trim"));
}

TEST_F(OwnTechnique, AStudioKeepsItToTheNumberOfThreads) {
  static std::mutex mutex;
  static std::set<std::thread::id> threads;
  const auto slowly = [](const sdk::Tile& /*tile*/) {
    // This gives any other thread the time to take a tile.
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    const std::lock_guard lock(mutex);
    threads.insert(std::this_thread::get_id());
    return sdk::Mesh{};
  };
  sdk::add(sdk::Surface{"slow", "", {}, slowly});
  studio.set("surface", "slow").set("threads", "1").render(CadModel("demo:rotor"));
  EXPECT_EQ(threads.size(), 1U);
}

TEST_F(OwnTechnique, ASurfaceMayWindEitherWayAndLeaveOutNormalsAndAWrongMeshIsRefused) {
  const auto quadrilateral = [](const sdk::Tile& tile) {
    const auto [min, max] = tile.box;
    sdk::Mesh mesh{{}, {{0, 1, 2}, {0, 3, 2}}};
    for (const sdk::Pair& uv : {min, {max[0], min[1]}, max, {min[0], max[1]}})
      mesh.vertices.push_back({uv, tile.surface.at(uv).position});
    const std::string& fault = tile.options.choice("quad-fault");
    if (fault == "index") mesh.triangles[1][2] = 4;
    if (fault == "nan") mesh.vertices[1].position[0] = std::numeric_limits<double>::quiet_NaN();
    if (fault == "uv") mesh.vertices[2].uv[0] += 100;
    return mesh;
  };
  sdk::add(sdk::Surface{
      "quad", "", {{"quad-fault", std::string("none"), "", {}, "", {"none", "index", "nan", "uv"}}}, quadrilateral});
  const Image builtIn = studio.set("surface", "grid").render(model);
  EXPECT_TRUE(studio.set("surface", "quad").render(model).rgba == builtIn.rgba);
  EXPECT_THAT(faultWith("quad-fault", "index"), HasSubstr("surface quad failed on face 0: triangle 1 names a vertex"));
  EXPECT_THAT(faultWith("quad-fault", "nan"), HasSubstr("vertex 1 is not finite"));
  EXPECT_THAT(faultWith("quad-fault", "uv"), HasSubstr("vertex 2 is outside"));
}

}  // namespace
}  // namespace trimlab
