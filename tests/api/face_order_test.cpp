// A face's index is its place in the file, whatever becomes of the others.
#include <gmock/gmock.h>

#include <trimlab/trimlab.hpp>

#include "core/io/file.hpp"
#include "tests/support/files.hpp"

namespace trimlab {
namespace {

using testing::ElementsAre;

std::vector<std::uint64_t> entitiesOf(const CadModel& model) {
  std::vector<std::uint64_t> entities(model.faceCount());
  for (int face = 0; face < model.faceCount(); ++face) entities[face] = model.faces()[face].entity;
  return entities;
}

CadModel changedCase(const std::string& name, const std::string& from, const std::string& to) {
  std::string text = readFile(TRIMLAB_SOURCE_DIR "/tests/data/cases/" + name);
  return CadModel::fromBytes(text.replace(text.find(from), from.size(), to), name);
}

TEST(FaceOrder, IsThatOfTheShellsListAndAFaceThatCannotBeReadKeepsItsPlace) {
  const CadModel model = changedCase("empty-loop.step", "(#40,#65,#80,", "(#80,#40,#65,");
  for (const CadModel& each : {model.copy(), CadModel::fromSnapshot(model.snapshot())}) {
    EXPECT_THAT(entitiesOf(each), ElementsAre(80, 40, 65, 93, 103, 112, 139, 164, 177, 190, 199, 208));
    EXPECT_EQ(each.faces()[7].kind, "unread");
    EXPECT_EQ(each.faces()[8].kind, "plane");
    EXPECT_THAT(each.warnings(), ElementsAre(testing::StartsWith("face #164 is not drawn")));
  }
}

TEST(FaceOrder, IsOpenCascadesOnRealFiles) {
  for (const char* name : {"step/screw.step", "step/linkrods.step"})
    EXPECT_EQ(entitiesOf(CadModel(occtSample(name))), entitiesOf(CadModel(occtSample(name), {.reader = "occt"})))
        << name;
}

TEST(FaceOrder, TheOtherPiecesOfALargeMeshComeLast) {
  std::string triangles = "(1,2,3)";
  for (int count = 0; count < 5000; ++count) triangles += ",(1,3,4)";
  const std::string start = "#124=TRIANGULATED_FACE('',#121,4,(),$,(1,2,6,5),(";
  const CadModel model = changedCase("mixed-tessellated.step", start + "(1,2,3),(1,3,4)", start + triangles);
  const std::vector<std::uint64_t> entities = entitiesOf(model);
  EXPECT_THAT(std::vector(entities.begin() + 6, entities.end()), ElementsAre(122, 123, 124, 125, 126, 127, 124));
  EXPECT_THAT(model.instances().back().faces, ElementsAre(6, 7, 8, 12, 9, 10, 11));
}

TEST(FaceOrder, AnEditNeverGivesTheIndexOfAFaceOfTheFileToAnother) {
  const TemporaryFolder folder;
  CadModel block(TRIMLAB_SOURCE_DIR "/tests/data/box.trimlab");
  block.drill({30, 40, 100}, {0, 0, -1}, 10);
  block.save(folder / "drilled.step");
  CadModel model(folder / "drilled.step");
  const int count = model.faceCount(), wall = model.pick({30, 40, 10}, {1, 0, 0}).value_or(CadModel::Hit()).face;
  ASSERT_EQ(model.faces()[wall].kind, "cylinder");
  model.remove_hole(wall);
  EXPECT_GE(model.drill({70, 40, 100}, {0, 0, -1}, 6), count);
  EXPECT_EQ(model.faces()[wall].kind, "removed");
  EXPECT_EQ(CadModel::fromSnapshot(model.snapshot()).faces()[wall].kind, "removed");
}

}  // namespace
}  // namespace trimlab
