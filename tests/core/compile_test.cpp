#include <gmock/gmock.h>

#include "core/demo/demos.hpp"
#include "core/scene/scene.hpp"
#include "core/support/range_pool.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

class CompileProperty : public testing::TestWithParam<int> {
 protected:
  Random random{GetParam()};
  Face face = random.face();
  CompiledFace compiled = compileFace(face);
};

TEST_P(CompileProperty, PatchesBoundTheSurfaceAndItsDerivatives) {
  const PatchGrid& grid = compiled.grid;
  for (int index = 0; index < sizeOf(grid.patches); ++index) {
    const Patch& patch = grid.patches[index];
    for (int sample = 0; sample < 20; ++sample) {
      const glm::dvec2 uv = random.pointIn(grid.rectangle(index % grid.count(0), index / grid.count(0)));
      const auto length = [&](int u, int v) { return glm::length(face.surface.derivative(uv, u, v)) - 1e-7; };
      EXPECT_TRUE(patch.bounds.grown(glm::dvec3(1e-9)).contains(face.surface.at(uv)));
      EXPECT_LE(length(1, 0), patch.derivatives.first.x);
      EXPECT_LE(length(0, 1), patch.derivatives.first.y);
      EXPECT_LE(length(2, 0), patch.derivatives.second.x);
      EXPECT_LE(length(0, 2), patch.derivatives.second.y);
      EXPECT_LE(length(1, 1), patch.derivatives.mixed);
    }
  }
}

TEST_P(CompileProperty, PiecesAreMonotoneAndJoinUp) {
  std::vector<std::pair<double, double>> starts, ends;
  for (const TrimPiece& piece : compiled.loops.pieces) {
    const glm::dvec2 start = compiled.loops.at(piece, 0);
    const glm::dvec2 end = compiled.loops.at(piece, 1);
    starts.emplace_back(start.x, start.y);
    ends.emplace_back(end.x, end.y);
    for (int step = 0; step < 16; ++step) {
      const glm::dvec2 change = compiled.loops.at(piece, (step + 1) / 16.0) - compiled.loops.at(piece, step / 16.0);
      EXPECT_GE(std::min(change.x * (end - start).x, change.y * (end - start).y), -1e-11);
    }
  }
  std::sort(starts.begin(), starts.end());
  std::sort(ends.begin(), ends.end());
  EXPECT_EQ(starts, ends);
}

INSTANTIATE_TEST_SUITE_P(Seeds, CompileProperty, testing::Range(0, 12));

TEST(Scene, CountsAndNamesAFaceThatCannotBeCompiled) {
  Model model = makeDemo("demo:rotor,bolts=4");
  const std::int64_t faces = model.placedFaceCount();
  model.faces[model.parts.back().faces[2]].surface.points[0].w = -1;
  const Scene scene(model);
  EXPECT_EQ(scene.document().skippedFaces, 4);
  EXPECT_EQ(sizeOf(scene.placements()), faces - 4);
  EXPECT_THAT(scene.document().warnings, testing::ElementsAre(testing::HasSubstr("face 3 of 'bolt'")));
}

TEST(Scene, BoundsAreThoseOfTheTrimmedFace) {
  Face face;
  face.surface = Surface::plane({0, 0, 5}, {1, 0, 0}, {0, 1, 0}, {{-100, -100}, {100, 100}});
  face.loops = {ellipseLoop({10, 0}, {3, 2})};
  const Box3 bounds = Scene(modelOf({face})).bounds();
  EXPECT_LT(glm::distance(bounds.min, {7, -2, 5}) + glm::distance(bounds.max, {13, 2, 5}), 1e-9);
}

TEST(RangePool, JoinsWhatIsReleased) {
  RangePool pool(30);
  const std::array ranges{pool.take(10), pool.take(10), pool.take(10)};
  EXPECT_FALSE(pool.take(1));
  for (const int index : {0, 2, 1}) pool.release(ranges[index].value_or(Range{}));
  EXPECT_TRUE(pool.take(30));
}

}  // namespace
}  // namespace trimlab
