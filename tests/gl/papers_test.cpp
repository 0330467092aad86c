// What each paper's own mechanism makes, beyond a picture that is right.
#include <gmock/gmock.h>

#include "experiments/accuracy/accuracy.hpp"
#include "gl/gl_rasteriser.hpp"
#include "techniques/feedback/level_estimator.hpp"
#include "techniques/shared/curve_packing.hpp"
#include "techniques/table/ballot.hpp"
#include "techniques/texture/curve_fans.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

class Papers : public Drawing {
 protected:
  void set(const std::map<std::string, std::string>& values) {
    for (const auto& [name, value] : values) applySetting(settings, name, value);
  }

  std::int64_t wrongPixels(const Scene& scene, const Camera& camera) {
    return judgeDrawing(renderer, settings, Truth(scene, camera, settings.size)).count(PixelVerdict::wrong);
  }

  /// Draws a frame, and returns how many primitives it had beside the triangles of its picture.
  std::int64_t otherPrimitives(const Scene& scene, const Camera& camera) {
    const GlHandle query = makeQuery();
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    stats = renderer.draw(scene, camera, settings);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    GLuint primitives = 0;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &primitives);
    return primitives - stats.triangles;
  }

  bool hasCompiled(const std::string& file) {
    return std::ranges::any_of(programsOf(renderer.rasteriser()).recipes(),
                               [&](const ProgramRecipe& recipe) { return std::ranges::count(recipe.files, file) > 0; });
  }

  const Camera above{.eye = {10, -30, 250}};
};

TEST(Votes, AreCarriedOverAsAShareOfTheBoundAndWhatHadNoneGetsAllOfIt) {
  const auto row = [](double from, double to, float pixels, int placement = 0) {
    return Band{.from = from, .to = to, .placement = placement, .axis = 1, .pixelBits = glm::floatBitsToInt(pixels)};
  };
  const std::vector before{row(0, 1, 100), row(1, 1, 0), row(1, 2, 100), row(2, 3, 100), row(0, 1, 100, 2)};
  const std::vector now{row(0, 0.5, 200), row(0.5, 2, 200), row(2, 3, 200), row(3, 4, 200), row(0, 1, 200, 1)};
  EXPECT_THAT(techniques::table::carryVotesOver(before, std::vector{25, 0, 50, 0, 10}, now, 1.2),
              testing::ElementsAre(60, 120, 200, 200, 200));
}

TEST_F(Papers, VotesComeFromTheFrameBeforeAndHaveAPassOfTheirOwnOnlyAfterAJump) {
  const Scene scene(makeDemo("demo:ripple"));
  set({{"surface", "tess"}, {"trim", "table"}, {"edges", "off"}, {"boundary", "off"}});
  draw(scene, above.orbited(0.05));
  const std::size_t bound = stats.trimBytes;
  set({{"density", "votes"}});
  EXPECT_GT(otherPrimitives(scene, above), 1000);
  EXPECT_EQ(otherPrimitives(scene, above.orbited(0.05)), 0);
  EXPECT_LT(stats.trimBytes, 0.95 * bound);
  EXPECT_GT(otherPrimitives(scene, {.eye = {100, -100, 100}}), 1000);
  for (int step = 1; step <= 8; ++step)
    EXPECT_EQ(wrongPixels(scene, Camera{.eye = {100, -100, 100}}.orbited(0.1 * step)), 0) << step;
  set({{"density", "fresh-votes"}});
  draw(scene, above);
  EXPECT_GT(otherPrimitives(scene, above.orbited(0.05)), 1000);
}

TEST_F(Papers, SlefesChooseOneLevelForBothAxesThatFollowsTheRootOfTheTolerance) {
  Face face{.surface = {{KnotVector::bezier(2), KnotVector::bezier(1)}, {}}};
  for (int point = 0; point < 6; ++point)
    face.surface.points.emplace_back(20 * (point % 3), point < 3 ? 0 : 40, point % 3 == 1 ? 18 : 0, 1);
  const Scene scene(modelOf({face}));
  const Camera camera{.eye = {20, 20, 200}, .target = {20, 20, 0}, .up = {0, 1, 0}, .orthographic = true};
  set({{"surface", "grid"}, {"estimate", "slefe"}});
  for (const double tolerance : {0.5, 0.05}) {
    settings.tolerancePixels = tolerance;
    draw(scene, camera);
    // The parabola is 9 mm high, so its slefe is 1 mm wide.
    const double level = std::ceil(3 * std::sqrt(renderer.view().focalPixels / tolerance));
    EXPECT_EQ(stats.triangles, 2 * level * level);
  }
}

TEST_F(Papers, WuAndPetersDrawTheirBoundariesUnderMultisamplingAndOneTrimTestLeavesEdgesJagged) {
  const Scene scene(makeDemo("demo:plate,bend=0"));
  set({{"preset", "wu-peters"}});
  set({{"density", "bound"}, {"edges", "off"}});
  EXPECT_GT(otherPrimitives(scene, above), 100);
  set({{"msaa-gaps", "fill"}});
  EXPECT_EQ(otherPrimitives(scene, above), 1) << "the triangle that averages the samples";
  const auto shades = [&] {
    const Picture picture = draw(scene, above);
    return std::ranges::count_if(picture.colours, [&](const glm::u8vec4& colour) {
      return colour.r < 250 && colour.r > picture.colours[picture.indexOf(160, 120)].r + 20;
    });
  };
  const auto smooth = shades();
  set({{"msaa-trim", "pixel"}});
  EXPECT_GT(shades(), 100) << "the outline is still smooth";
  EXPECT_LT(shades(), smooth / 2);
}

TEST_F(Papers, ThePatchesOfAJointDomainShareOneTableAtAnyZoom) {
  const Scene scene(makeDemo("demo:cap,warp=0.5"));
  set({{"surface", "tess"}, {"trim", "table"}, {"joint-table", "on"}});
  const MonotoneLoops& loops = scene.compiled(0).loops;
  const auto inner = std::ranges::find_if(loops.pieces, [](const TrimPiece& piece) { return piece.degree > 1; });
  const glm::dvec3 edge = scene.model().faces[0].surface.at(loops.at(*inner, 0.5));
  for (const double fov : {30.0, 0.3, 0.001})
    EXPECT_EQ(wrongPixels(scene, {.eye = edge + above.eye, .target = edge, .fovDegrees = fov}), 0) << fov;

  // With one line, every patch has the intercepts of the same line through the middle of the joint domain.
  set({{"line-density", "0.0001"}, {"cull", "off"}, {"boundary", "off"}});
  const Picture picture = draw(scene, {.eye = {0, 0, 230}, .up = {0, 1, 0}, .orthographic = true});
  const auto isDrawnAt = [&](double x, double y) {
    const glm::ivec2 pixel(renderer.view().toPixel(renderer.view().toEye({x, y, 0})));
    return picture.faces[picture.indexOf(pixel.x, pixel.y)] != Picture::noFace;
  };
  for (const double y : {-20.0, -8.0, 8.0, 20.0}) {
    EXPECT_FALSE(isDrawnAt(1, y)) << y;
    EXPECT_TRUE(isDrawnAt(22, y)) << y;
  }
}

TEST(CurveFans, HoldParametersWhoseChordsKeepTheError) {
  using namespace techniques::texture;
  const MonotoneLoops loops = makeMonotoneLoops(faceWith({ellipseLoop({0.5, 0.5}, {0.4, 0.4})}, false));
  const CurveFans fans = curveFansOf(loops, {{0, 0}, {1, 1}}, {{0, 0}, {1000, 1000}, 7}, 0.2);
  EXPECT_EQ(fans.points.size(), 3 * loops.pieces.size());
  ASSERT_THAT(fans.counts, testing::ElementsAre(sizeOf(fans.vertices)));
  // A circle of 400 texels needs 99 chords.
  EXPECT_THAT(fans.vertices.size(), testing::AllOf(testing::Ge(100U), testing::Lt(125U)));
}

TEST_F(Papers, GeigersTextureIsDrawnFromCurvesOnceAndThenMissesACloseUp) {
  const Scene scene(makeDemo("demo:quilt"));
  set({{"preset", "geiger"}});
  set({{"edges", "off"}, {"boundary", "off"}});
  const Camera close{.eye = {0, 0, 250}, .target = {9, 0, 5}, .fovDegrees = 2};
  EXPECT_EQ(wrongPixels(scene, close), 0);
  EXPECT_TRUE(hasCompiled("techniques/texture/curves.vert"));
  set({{"texture-size", "128"}});
  EXPECT_GT(otherPrimitives(scene, close), 100);
  EXPECT_GE(stats.trimBytes, 9 * 128 * 128 / 8);
  EXPECT_EQ(otherPrimitives(scene, above), 0);
  EXPECT_GT(wrongPixels(scene, close), 100);
}

TEST_F(Papers, GeigersLevelOfDetailFollowsThePixelsThatAPatchSpansAndNotItsCurvature) {
  const Scene flat(modelOf({faceWith({}, false)}));
  const glm::dvec3 size = flat.bounds().size();
  for (const glm::ivec2 picture : {glm::ivec2(400, 400), glm::ivec2(900, 500)}) {
    for (const auto& [detail, pixels, steps] :
         {std::tuple("20", 330, 128), {"10", 330, 64}, {"10", 310, 32}, {"10", 70, 8}, {"10", 5, 2}}) {
      set({{"surface", "bicubic"}, {"bicubic-detail", detail}});
      settings.size = picture;
      const double distance = std::max(size.x, size.y) / pixels * picture.y / (2 * std::tan(glm::radians(15.0)));
      draw(flat, {.eye = {0, 0, distance}, .up = {0, 1, 0}});
      EXPECT_EQ(stats.triangles, 2 * steps * steps) << detail << " for " << pixels;
    }
  }
}

TEST(Cubics, LeastSquaresComeNearerToTheControlPointsAndAgreeAlongABorder) {
  double ofTangents = 0, ofSquares = 0;
  for (int degree = 4; degree < 12; ++degree) {
    Random random(degree);
    const Surface whole = random.surface(degree, 5, true).bezierPatches().front();
    const Box2 domain = whole.domain();
    const Box2 left{domain.min, domain.min + 0.2 * domain.size()};
    const Box2 right{{left.max.x, left.min.y}, {domain.min.x + 0.3 * domain.size().x, left.max.y}};
    const BicubicPatch first = toBicubic(whole.cut(left), Reduction::leastSquares);
    const BicubicPatch second = toBicubic(whole.cut(right), Reduction::leastSquares);
    ofSquares += std::log(first.error);
    ofTangents += std::log(toBicubic(whole.cut(left)).error);
    for (int sample = 0; sample < 20; ++sample) {
      const glm::dvec2 uv = random.pointIn(left), onBorder(left.max.x, uv.y);
      EXPECT_LE(glm::distance(first.surface.at(uv), whole.at(uv)), first.error);
      EXPECT_LT(glm::distance(first.surface.at(onBorder), second.surface.at(onBorder)), 1e-9);
    }
  }
  EXPECT_LT(ofSquares, ofTangents);
}

TEST_F(Papers, TheDeviceChoosesLevelsWithNoneFromTheHost) {
  const Scene scene(makeDemo("demo:plate,holes=0"));
  draw(scene, above);
  Planner planner(renderer.backend());
  planner.update(scene, renderer.view(), {BezierPieces::reads}, stats.clock);
  BezierPieces source;
  source.update(scene, planner, 0);
  const std::vector<PieceRecord> planned = source.pieces;
  for (PieceRecord& piece : source.pieces) piece.levels = {0, 0};
  PieceBuffers buffers;
  buffers.assign(source);
  buffers.bind();
  techniques::feedback::LevelEstimator estimator(programsOf(renderer.rasteriser()), "net");
  estimator.run(scene, source);
  const std::vector<glm::ivec2> levels = estimator.download();
  int cells = 0, plannedCells = 0;
  for (int piece = 0; piece < sizeOf(planned); ++piece) {
    cells += levels[piece].x * levels[piece].y;
    plannedCells += planned[piece].levels.x * planned[piece].levels.y;
  }
  EXPECT_GT(plannedCells, 10 * sizeOf(planned));
  EXPECT_NEAR(cells, plannedCells, 0.4 * plannedCells);
}

TEST_F(Papers, SchollmeyersLevelsFollowTheAreaOfAnOrientedBoxHoweverItIsTurned) {
  const Scene flat(modelOf({faceWith({}, false)}));
  const glm::dvec3 size = flat.bounds().size();
  set({{"surface", "feedback"}, {"estimate", "area"}});
  for (const glm::dvec3& up : {glm::dvec3(0, 1, 0), glm::dvec3(1, 1, 0)}) {
    draw(flat, {.eye = {0, 0, 900}, .up = up, .orthographic = true});
    const double side = std::sqrt(size.x * size.y) * renderer.view().focalPixels;
    EXPECT_EQ(stats.triangles, 2 * std::ceil(side * size.x / size.y) * std::ceil(side * size.y / size.x)) << up.x;
  }
}

TEST_F(Papers, WithoutPretessellationItsPassIsSkipped) {
  const Scene scene(makeDemo("demo:ripple,degree=5"));
  set({{"surface", "feedback"},
       {"estimate", "net"},
       {"pretessellation", "off"},
       {"edges", "off"},
       {"boundary", "off"}});
  settings.size = {80, 60};
  EXPECT_EQ(otherPrimitives(scene, above), 0);
  EXPECT_FALSE(hasCompiled("techniques/feedback/estimate.tesc"));
  set({{"pretessellation", "on"}});
  EXPECT_GT(otherPrimitives(scene, above), 0);
}

TEST(ChordBand, HoldsItsCurveAndIsMuchNarrowerThanItsBox) {
  double widths = 0, count = 0;
  for (const HardCase& test : hardCases()) {
    for (const MonotoneLoop& loop : unitLoops(compileFace(faceWith(test.loops, false)))) {
      for (const MonotoneCurve& curve : loop) {
        const glm::dvec2 band = bandOf(curve), chord = curve.end() - curve.start();
        if (curve.degree() == 1 || chord.x == 0 || chord.y == 0) continue;
        for (int step = 0; step <= 16; ++step) {
          const glm::dvec2 inBox = (curve.at(step / 16.0) - curve.start()) / chord;
          ASSERT_NEAR(inBox.x - inBox.y, std::clamp(inBox.x - inBox.y, band.x, band.y), 1e-7) << test.name;
        }
        widths += band.y - band.x;
        ++count;
      }
    }
  }
  EXPECT_LT(widths / count, 0.5);
}

TEST_F(Papers, AGapSendsAStreakAlongARayButNotThroughTheWindingNumber) {
  const Scene scene(makeDemo("demo:plate,holes=4,gap=0.1"));
  set({{"trim", "winding"}, {"cull", "off"}});
  EXPECT_EQ(wrongPixels(scene, above), 0);
  set({{"trim", "list"}, {"list-bridges", "off"}});
  EXPECT_GT(wrongPixels(scene, above), 100);
  // With over half of its rim gone, a hole's winding number rounds to none.
  set({{"trim", "winding"}});
  EXPECT_GT(wrongPixels(Scene(makeDemo("demo:plate,holes=4,gap=0.7")), above), 1000);
}

TEST_F(Papers, OpenCascadeIsGivenAStraightEdgeAcrossEachGap) {
  set({{"surface", "occt"}});
  EXPECT_EQ(wrongPixels(Scene(makeDemo("demo:plate,holes=4,gap=0.1")), above), 0);
}

}  // namespace
}  // namespace trimlab
