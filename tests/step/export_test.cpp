// What trimlab writes, as OpenCASCADE and trimlab read it back.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>

#include "core/cad/mesher.hpp"
#include "core/edit/face_edits.hpp"
#include "core/io/load.hpp"
#include "tests/support/measuring.hpp"
#include "tests/support/occt_verdict.hpp"
#include "tests/support/step_builder.hpp"

namespace trimlab {
namespace {

std::map<SurfaceKind, int> kindsOf(const Scene& scene) {
  std::map<SurfaceKind, int> kinds;
  for (const FacePlacement& placement : scene.placements()) ++kinds[scene.model().faces[placement.face].kind];
  return kinds;
}

/// By way of .trimlab.
void expectKeptInStep(const std::string& path) {
  SCOPED_TRACE(path);
  const TemporaryFolder folder;
  const Scene scene = loadScene(path);
  saveScene(scene, folder / "a.trimlab");
  saveScene(loadScene(folder / "a.trimlab"), folder / "a.step");
  const Scene back = loadScene(folder / "a.step", {.reader = Reader::native});
  EXPECT_THAT(back.document().warnings, testing::IsEmpty());
  EXPECT_EQ(kindsOf(back), kindsOf(scene));
  const Census census = takeCensus(scene);
  EXPECT_EQ(takeCensus(back).solids, census.solids);
  const Measures before = measureScene(scene, census), after = measuresOf(back);
  EXPECT_NEAR(after.area, before.area, 1e-4 * before.area);
  EXPECT_NEAR(after.volume, before.volume, 1e-4 * before.volume);
  if (scene.document().readBy == ReadBy::native) {
    ASSERT_EQ(back.model().nodes.size(), scene.model().nodes.size());
    for (int node = 0; node < sizeOf(back.model().nodes); ++node)
      EXPECT_EQ(back.model().nodes[node].instanceName, scene.model().nodes[node].instanceName);
    for (int i = 0; i < sizeOf(back.model().instances); ++i)
      EXPECT_EQ(back.model().instances[i].name, scene.model().instances[i].name);
  }
  const OcctVerdict verdict = occtVerdictOn(readFile(folder / "a.step"));
  EXPECT_EQ(verdict.solids, census.solids);
  EXPECT_NEAR(verdict.volume, before.volume, 0.015 * before.volume);
  // Some files are not valid to begin with.
  EXPECT_TRUE(verdict.isValid || (scene.document().readBy == ReadBy::native && !occtVerdictOn(readFile(path)).isValid));
}

TEST(StepExport, KeepsTheTreeTheSolidsAndTheExactSurfacesOfTheSamples) {
  for (const char* name : {"step/screw.step", "step/linkrods.step", "occ/CrankArm.brep", "occ/Pump_Nut.brep"})
    expectKeptInStep(occtSample(name));
}

TEST(StepExport, KeepsThoseOfTheSharedModels) {
  if (realStepFiles(sharedModel("")).empty()) GTEST_SKIP() << noSharedModels;
  for (const std::string& path : realStepFiles(sharedModel(""))) expectKeptInStep(path);
}

/// Loose faces that nearly meet, some with a tolerance that is longer than the edges of others.
TEST(StepExport, KeepsEachFaceOfARoughIgesFile) {
  const TemporaryFolder folder;
  for (const char* name : {"iges/bearing.iges", "iges/hammer.iges"}) {
    SCOPED_TRACE(name);
    const Scene scene = loadScene(occtSample(name));
    EXPECT_THAT(saveScene(scene, folder / "a.step"), testing::IsEmpty());
    const Scene back = loadScene(folder / "a.step", {.reader = Reader::native});
    EXPECT_EQ(kindsOf(back), kindsOf(scene));
    const double area = measuresOf(scene).area;
    EXPECT_NEAR(measuresOf(back).area, area, 1e-4 * area);
    EXPECT_NEAR(areaOf(exportedMesh(scene, 0)), area, 2e-3 * area);
  }
}

TEST(StepExport, AFaceThatIsLeftOutIsNamed) {
  const TemporaryFolder folder;
  Model model = loadScene(TRIMLAB_SOURCE_DIR "/tests/data/cases/box.trimlab").model();
  model.faces[0].name = "speck";
  for (glm::dvec4& point : model.faces[0].surface.points) point *= glm::dvec4(1e-8, 1e-8, 1e-8, 1);
  EXPECT_THAT(saveScene(Scene(model), folder / "a.step"),
              testing::ElementsAre(testing::ContainsRegex("'speck' of .* is left out"),
                                   testing::HasSubstr("is no longer closed")));
}

TEST(StepExport, AGapWithinTheToleranceIsSewnOnlyIfThatClosesTheBody) {
  Model model = loadScene(TRIMLAB_SOURCE_DIR "/tests/data/cases/box.trimlab").model();
  for (glm::dvec4& point : model.faces[1].surface.points) point.z += 0.05;
  model.faces[1].tolerance = 0.05;
  EXPECT_EQ(takeCensus(Scene(model)).openEdges, 0);
  for (glm::dvec4& point : model.faces[0].surface.points) point.z -= 10;
  EXPECT_EQ(takeCensus(Scene(model)).openEdges, 16);
}

/// It takes some minutes, so it runs only with --gtest_also_run_disabled_tests.
TEST(StepExport, DISABLED_KeepsThoseOfTheCorpus) {
  for (const std::string& path : realStepFiles(sharedModel("../corpus"))) expectKeptInStep(path);
}

TEST(StepExport, AnEditOpensASolidOnlyWhereItMovesAnEdge) {
  const TemporaryFolder folder;
  Scene scene = loadScene(occtSample("step/screw.step"));
  const std::map<SurfaceKind, int> kinds = kindsOf(scene);
  const auto exported = [&] {
    saveScene(scene, folder / "a.trimlab");
    saveScene(loadScene(folder / "a.trimlab"), folder / "a.step");
    return loadScene(folder / "a.step");
  };
  Face face = scene.model().faces[0];
  insertTrimKnot(face, 0, 0, between(face.loops[0][0].curve.knots.start(), face.loops[0][0].curve.knots.end(), 0.37));
  scene.replaceFace(0, face);
  EXPECT_EQ(takeCensus(exported()).solids, 1);
  const Box2 domain = scene.compiled(0).grid.domain();
  addLoop(face, ellipseLoop(domain.centre(), 0.1 * domain.size()));
  scene.replaceFace(0, face);
  const Scene holed = exported();
  EXPECT_EQ(holed.model().parts.size(), 1U);
  EXPECT_EQ(kindsOf(holed), kinds);
  EXPECT_EQ(takeCensus(holed).solids, 0);
  EXPECT_EQ(takeCensus(holed).openEdges, 1);
  glm::dvec3 point = trimPoint(face, {0, 0, 1});
  setTrimPoint(face, {0, 0, 1}, point += glm::dvec3(0.02 * domain.size(), 0));
  scene.replaceFace(0, face);
  EXPECT_EQ(takeCensus(scene).openEdges, 3);
  EXPECT_EQ(takeCensus(exported()).openEdges, 3);
}

TEST(StepExport, AFileWrittenByHandIsSewnIntoASolid) {
  const TemporaryFolder folder;
  saveScene(loadScene(TRIMLAB_SOURCE_DIR "/tests/data/cases/box.trimlab"), folder / "a.step");
  const OcctVerdict verdict = occtVerdictOn(readFile(folder / "a.step"));
  EXPECT_TRUE(verdict.isValid && verdict.solids == 1);
  EXPECT_NEAR(verdict.volume, 160'000, 1e-3);
}

TEST(StepExport, ABareSurfaceThatHasCollapsedComesBack) {
  const TemporaryFolder folder;
  Model model = loadScene(TRIMLAB_SOURCE_DIR "/tests/data/bare.step").model();
  for (glm::dvec4& point : model.faces[0].surface.points) point.y = point.z = 0;
  saveScene(Scene(model), folder / "a.step");
  EXPECT_TRUE(loadScene(folder / "a.step").model().faces == model.faces);
}

TEST(StepExport, ASeamThatIsACircleIsWrittenAsOne) {
  const TemporaryFolder folder;
  saveScene(loadScene("demo:sphere"), folder / "a.step");
  const std::string text = readFile(folder / "a.step");
  EXPECT_THAT(text, testing::AllOf(testing::HasSubstr("= CIRCLE("), testing::Not(testing::HasSubstr("B_SPLINE"))));
  const OcctVerdict verdict = occtVerdictOn(text);
  EXPECT_TRUE(verdict.isValid && verdict.solids == 1);
  EXPECT_NEAR(verdict.volume / measuresOf(loadScene("demo:sphere")).volume, 1, 1e-6);
}

/// The inner sheet of a torus with radii 3 and 5, between z = -3 and 3: as a barrel, or as the bore of a tube.
Scene barrelOf(bool isBore) {
  StepBuilder step;
  const glm::dvec3 z(0, 0, 1);
  const auto rings = [&](double radius) {
    return std::array{step.ring(-3.0 * z, z, {radius, 0, -3}), step.ring(3.0 * z, z, {radius, 0, 3})};
  };
  const std::array inner = rings(1), outer = rings(4);
  const auto bound = [&](const std::string& ring, bool isForward) {
    return step.bound({isForward ? ring : "-" + ring});
  };
  std::vector faces{step.face(step.add("DEGENERATE_TOROIDAL_SURFACE('',{},3.,5.,.F.)", step.origin),
                              {bound(inner[0], !isBore), bound(inner[1], isBore)}, !isBore)};
  if (isBore)
    faces.push_back(step.face(step.add("CYLINDRICAL_SURFACE('',{},4.)", step.origin),
                              {bound(outer[0], true), bound(outer[1], false)}));
  for (const int end : {0, 1}) {
    std::vector bounds{bound(inner[end], (end == 1) != isBore)};
    if (isBore) bounds.push_back(bound(outer[end], end == 1));
    faces.push_back(step.face(step.add("PLANE('',{})", step.frame((6.0 * end - 3) * z)), bounds, end == 1));
  }
  const std::string shell = step.add("CLOSED_SHELL('',{})", StepBuilder::list(faces));
  step.product("barrel", step.shape({step.add("MANIFOLD_SOLID_BREP('',{})", shell)}));
  return step.load();
}

TEST(StepExport, TheInnerSheetOfATorusIsReadBackByBothReaders) {
  const TemporaryFolder folder;
  const double barrel = std::numbers::pi * (114 - 150 * std::asin(0.6));
  for (const bool isBore : {false, true}) {
    const double volume = isBore ? 96 * std::numbers::pi - barrel : barrel;
    saveScene(barrelOf(isBore), folder / "a.step");
    EXPECT_NEAR(measuresOf(loadScene(folder / "a.step", {.reader = Reader::native})).volume, volume, 1e-6 * volume);
    const OcctVerdict verdict = occtVerdictOn(readFile(folder / "a.step"));
    EXPECT_TRUE(verdict.isValid && verdict.solids == 1) << isBore;
    EXPECT_NEAR(verdict.volume, volume, 1e-4 * volume);
  }
}

/// Ours over OpenCASCADE's, at 1/5000 of the model's size.
double triangleRatioOf(const std::string& path) {
  const Scene scene = loadScene(path);
  const double deflection = scene.bounds().diagonal() / 5000;
  std::size_t ours = 0, theirs = 0;
  OcctMesher mesher;
  for (const Part& part : scene.model().parts) {
    for (const Body& body : part.bodies)
      ours += meshBody(scene, scene.model(), part, body, deflection).triangles.size();
    for (const FaceMesh& mesh : mesher.mesh(scene, part.faces, deflection)) theirs += mesh.triangles.size();
  }
  fmt::print("{}: {} triangles, and OpenCASCADE has {}\n", path, ours, theirs);
  return static_cast<double>(ours) / static_cast<double>(theirs);
}

std::size_t peerTrianglesOf(const std::string& path, Reader reader) {
  const Scene scene = loadScene(path, {.reader = reader});
  std::size_t triangles = 0;
  OcctMesher mesher;
  for (const Part& part : scene.model().parts) {
    for (const FaceMesh& mesh : mesher.mesh(scene, part.faces, scene.bounds().diagonal() / 2000))
      triangles += mesh.triangles.size();
  }
  return triangles;
}

// A peer that got splines in place of exact surfaces would have more to draw, and trimlab would look better than it is.
TEST(MeshPeer, IsNoHeavierForWhoReadTheFile) {
  std::vector<std::string> paths = sharedModels();
  paths.push_back(occtSample("step/screw.step"));
  std::erase_if(paths, [](const std::string& path) { return !path.ends_with(".step") && !path.ends_with(".stp"); });
  for (const std::string& path : paths)
    EXPECT_LE(peerTrianglesOf(path, Reader::native), peerTrianglesOf(path, Reader::occt) * 1.05) << path;
}

TEST(MeshExport, HasAtMostTwiceTheTrianglesOfOpenCascade) {
  std::vector<std::string> paths = sharedModels();
  for (const char* name : {"step/screw.step", "iges/hammer.iges", "occ/Pump_Nut.brep"})
    paths.push_back(occtSample(name));
  for (const std::string& path : paths) EXPECT_LE(triangleRatioOf(path), 2) << path;
}

}  // namespace
}  // namespace trimlab
