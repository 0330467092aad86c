#include <gmock/gmock.h>
#include "core/compile/compiled_face.hpp"
#include "core/demo/demos.hpp"
#include "core/raycast/winding.hpp"
#include "techniques/cells/cell_grid.hpp"

#include "techniques/cells/arcs.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

using namespace techniques::cells;

TEST(CoverMap, NeverClaimsACellThatALoopCuts) {
  for (const HardCase& test : hardCases()) {
    const Face face = faceWith(test.loops, false);
    const CompiledFace compiled = compileFace(face);
    const CoverMap map{compiled.cover.empty() ? nullptr : compiled.cover.data()};
    const WindingTest reference(face);
    Random random(2);
    int decided = 0;
    for (int sample = 0; sample < 3000; ++sample) {
      const glm::dvec2 unit = random.pointIn({{0, 0}, {1, 1}});
      const Coverage coverage = map.over({unit, unit});
      if (coverage == Coverage::trimmed) continue;
      ASSERT_EQ(coverage == Coverage::complete,
                reference.isInside(compiled.grid.domain().min + unit * compiled.grid.domain().size()))
          << test.name;
      ++decided;
    }
    EXPECT_GT(decided, test.loops.size() > 100 ? 0 : 1000) << test.name;
  }
}

TEST(Cells, EmptyOnesHaveTheRightParityAtEveryWidth) {
  for (const auto& [holes, bits] : {std::pair(1, 8), {60, 16}, {3000, 32}}) {
    const Face face = makeDemo("demo:plate,holes=" + std::to_string(holes)).faces[0];
    const CompiledFace compiled = compileFace(face);
    const Box2 domain = compiled.grid.domain();
    const CellGrid grid = buildCells(compiled.loops, domain, 4);
    EXPECT_EQ(grid.cellBits, bits);
    const WindingTest reference(face);
    Random random(3);
    int empty = 0;
    for (int sample = 0; sample < 1000; ++sample) {
      const glm::dvec2 unit = random.pointIn({{0, 0}, {1, 1}});
      const glm::ivec2 place(unit * glm::dvec2(grid.size));
      const unsigned cell = grid.cell(place.y * grid.size.x + place.x);
      ASSERT_LT(cell >> 1, grid.nodeCount);
      if (cell > 1) continue;
      ASSERT_EQ(cell == 1, reference.isInside(domain.min + unit * domain.size())) << holes;
      ++empty;
    }
    EXPECT_GT(empty, 200) << holes;
  }
}

TEST(Arcs, FewOfThemFollowACircle) {
  std::vector<glm::vec2> polygon(2000);
  for (int i = 0; i < 2000; ++i)
    polygon[i] = 30'000.0 + 20'000.0 * glm::dvec2(std::cos(i * 0.00314159265), std::sin(i * 0.00314159265));
  std::vector<Arc> arcs;
  fitArcs(polygon, 10, arcs);
  EXPECT_LE(arcs.size(), 16U);
  for (const Arc& arc : arcs) {
    for (int step = 0; step <= 20; ++step)
      EXPECT_NEAR(glm::distance(arc.at(step / 20.0), glm::dvec2(30'000)), 20'000, 11);
  }
}

TEST(Arcs, ALongSideBesideAShortOneStaysStraight) {
  std::vector<Arc> arcs;
  fitArcs({{100, 100}, {40'000, 20'000}, {40'300, 20'300}, {100, 20'300}}, 4, arcs);
  for (const Arc& arc : arcs) {
    for (int step = 1; step < 20; ++step)
      EXPECT_LT(std::abs(arc.offsetAt(step / 20.0)) * glm::distance(arc.start, arc.end), 10);
  }
}

}  // namespace
}  // namespace trimlab
