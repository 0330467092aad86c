#include "gl/passes.hpp"

#include <gmock/gmock.h>

#include "core/demo/demos.hpp"
#include "tests/support/drawing.hpp"

namespace trimlab {
namespace {

using AaKind = AntiAliasing::Kind;

class Passes : public testing::Test {
 protected:
  int drawsOfTheSurfaces() const {
    return static_cast<int>(std::ranges::count_if(passesFor(request, false).passes, [](const Pass& pass) {
      return std::holds_alternative<pass::Surfaces>(pass);
    }));
  }
  PlanProducts products() const { return passesFor(request, false).needs.products; }

  Scene scene{Model{}};
  View view;
  PictureRequest request{.scene = scene, .view = view, .hasPlan = true, .hasTrimTest = true};
};

TEST_F(Passes, TheLayersTakeADrawOfTheirOwnOnlyIfNoSampleIsAtTheCentre) {
  request.layers = {.depths = true, .faces = true};
  request.boundary = true;
  for (const bool transparent : {false, true}) {
    request.transparent = transparent;
    for (const AntiAliasing& aa :
         {AntiAliasing{AaKind::none}, {AaKind::fxaa}, {AaKind::coverage}, {AaKind::coverage, 1, true}}) {
      request.aa = aa;
      EXPECT_EQ(drawsOfTheSurfaces(), 1);
    }
  }
  request.aa = {AaKind::samples, 2};
  EXPECT_EQ(drawsOfTheSurfaces(), 2);
  request.layers = {};
  EXPECT_EQ(drawsOfTheSurfaces(), 1);
}

TEST_F(Passes, AskThePlanForWhatTheyReadAndNoMore) {
  EXPECT_TRUE(products() == PlanProducts{});
  request.edges = true;
  EXPECT_TRUE(products() == PlanProducts{.boundaryLines = Use::drawing});
  request.aa = {AaKind::samples, 2};
  EXPECT_TRUE(products() == PlanProducts{.boundaryLines = Use::kernels});
  request.aa = {AaKind::coverage};
  EXPECT_TRUE((products() == PlanProducts{.boundaryLines = Use::kernels, .facings = true}));
}

TEST_F(Drawing, TheLayersFromTheABufferAreThoseOfAnOpaquePicture) {
  const Scene scene(makeDemo("demo:rotor,vanes=4"));
  settings = {.trim = "kdtree", .aa = "none", .cull = false, .size = settings.size};
  const Picture opaque = draw(scene);
  EXPECT_GT(coveredPixels(opaque), 5000);
  settings.opacity = 0.4;
  const Picture clear = draw(scene);
  EXPECT_TRUE(clear.depths == opaque.depths);
  EXPECT_TRUE(clear.faces == opaque.faces);
  // The gap lines are finer with anti-aliasing, so they are left out.
  settings = {.trim = "kdtree", .coverage = "search", .boundary = false, .cull = false, .size = settings.size};
  const Picture searched = draw(scene);
  settings.aa = "none";
  EXPECT_TRUE(searched.depths == draw(scene).depths);
}

TEST(ShaderSource, GivesEachDriversLineNumbersTheirOwnPlace) {
  const ShaderSource source("trim.glsl", "#define A\n", {"#define B\n", "mine", "first\nsecond"});
  const std::string line =
      std::to_string(std::ranges::count(source.text().substr(0, source.text().find("\nsecond")), '\n') + 2);
  EXPECT_EQ(source.explain("0:" + line + "(7): error: x\n"), "mine, line 2: error: x");
  EXPECT_EQ(source.explain("0(" + line + ") : error C1008: x\n\nERROR: 0:" + line + ": y"),
            "mine, line 2: error C1008: x; ERROR: mine, line 2: y");
}

}  // namespace
}  // namespace trimlab
