#include "core/scene/assembly_tree.hpp"

#include <gmock/gmock.h>

#include "core/model/tree.hpp"
#include "tests/support/blocks.hpp"

namespace trimlab {
namespace {

using testing::ElementsAre;

TEST(AssemblyTree, KnowsWhatLiesBelowEachNodeAndFindsNames) {
  Model model = blockScene({1, 1, 1}).model();
  model.nodes = {{.name = "machine"},
                 {.name = "frame", .parent = 0},
                 {.name = "Bolt M8", .instanceName = "left", .parent = 1, .part = 0},
                 {.name = "rail", .parent = 1, .part = 0},
                 {.name = "empty", .parent = 0},
                 {.name = "lid", .parent = 0, .part = 0},
                 {.name = "BOLT M6", .parent = 5, .part = 0}};
  model.instances = instancesOf(model.nodes);
  const AssemblyTree tree(model);
  EXPECT_EQ(tree.entries()[0].instances, glm::ivec2(0, 4));
  EXPECT_EQ(tree.entries()[1].instances, glm::ivec2(0, 2));
  EXPECT_EQ(tree.entries()[4].instances, glm::ivec2(2, 2));
  EXPECT_EQ(tree.entries()[5].instances, glm::ivec2(2, 4));
  EXPECT_EQ(tree.pathOf(tree.nodeOf(3)), "machine / lid / BOLT M6");
  EXPECT_THAT(tree.find("bolt"), ElementsAre(2, 6));
  EXPECT_THAT(tree.find("LEFT"), ElementsAre(2));
  EXPECT_THAT(tree.withAncestors({2, 3, 6}), ElementsAre(0, 1, 2, 3, 5, 6));
  EXPECT_THAT(tree.unfolded({true, false, true, true, true, true, true}), ElementsAre(0, 1, 4, 5, 6));
}

}  // namespace
}  // namespace trimlab
