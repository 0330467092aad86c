#include "core/demo/demos.hpp"
#include "core/edit/face_edits.hpp"
#include "core/edit/history.hpp"
#include "core/io/load.hpp"
#include "core/solid/editor.hpp"
#include "core/solid/healing.hpp"
#include "render/registry.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

void editAtRandom(Face& face, Random& random) {
  const Box2 domain = face.surface.domain();
  const glm::dvec2 here = random.pointIn(domain);
  const glm::dvec2 shift = 0.2 * (random.pointIn(domain) - here);
  const int loop = random.integer(0, sizeOf(face.loops) - 1);
  const int curve = random.integer(0, sizeOf(face.loops[loop]) - 1);
  const Curve2& trim = face.loops[loop][curve].curve;
  const TrimPointId id{loop, curve, random.integer(0, sizeOf(trim.points) - 1)};
  const int index = random.integer(0, sizeOf(face.surface.points) - 1);
  const double weight = random.real(0.5, 2);
  const std::vector<std::function<void()>> edits{
      [&] {
        setSurfacePoint(face, index, {glm::dvec3(face.surface.points[index]) + 8.0 * random.direction(), weight});
      },
      [&] { setTrimPoint(face, id, {glm::dvec2(trimPoint(face, id)) + shift, weight}); },
      [&] { insertSurfaceKnot(face, index % 2, here[index % 2]); },
      [&] { insertTrimKnot(face, loop, curve, random.real(trim.knots.start(), trim.knots.end())); },
      [&] { addLoop(face, circleOnSurface(face.surface, here, here + shift)); },
      [&] { addLoop(face, splineLoop({here, here + shift, random.pointIn(domain)})); },
      [&] { moveLoop(face, loop, shift); },
      [&] {
        face.loops.size() > 1 ? deleteLoop(face, loop)
                              : void(addLoop(face, rectangleLoop(Box2::around(here, here + shift))));
      }};
  edits[random.integer(0, sizeOf(edits) - 1)]();
}

class Editing : public Drawing, public testing::WithParamInterface<std::pair<std::string, std::string>> {};

TEST_P(Editing, TheIncrementalPictureIsThatOfAFreshLoadAndUndoIsExact) {
  applySetting(settings, GetParam().first, GetParam().second);
  settings.size = {160, 120};
  if (GetParam().second == "cells") settings.aa = "coverage";
  for (const int seed : {1, 2}) {
    const Model original = makeDemo(seed == 1 ? "demo:cap,patches=3" : "demo:rotor,vanes=4,bolts=3");
    Scene scene(original);
    const Camera camera = cameraFor(settings, scene.bounds());
    const Picture first = draw(scene, camera);
    EditHistory history;
    Random random(seed);
    for (int step = 0; step < 16; ++step) {
      const int id = random.integer(0, 2) * (seed == 1 ? 1 : random.integer(0, 10));
      Face face = scene.model().faces[id];
      editAtRandom(face, random);
      history.apply(scene, id, face, step % 3 == 2);
      if (step % 7 == 6) history.undo(scene);
      draw(scene, camera);
    }
    const Picture edited = draw(scene, camera);
    EXPECT_FALSE(edited.colours == first.colours);
    renderer.forget();
    const Picture fresh = draw(Scene(scene.model()), camera);
    EXPECT_TRUE(fresh.colours == edited.colours && fresh.faces == edited.faces) << "seed " << seed;
    while (history.canUndo()) history.undo(scene);
    EXPECT_TRUE(scene.model() == original);
    EXPECT_TRUE(draw(scene, camera).colours == first.colours);
  }
}

TEST_P(Editing, FacesThatComeAndGoAreDrawnAsAfterAFreshLoad) {
  applySetting(settings, GetParam().first, GetParam().second);
  settings.size = {160, 120};
  const TemporaryFolder folder;
  Scene scene = loadScene(writeBlock(folder / "block.step", {100, 60, 20}));
  const Camera camera = cameraFor(settings, scene.bounds());
  const Picture first = draw(scene, camera);
  EditHistory history;
  SolidEditor editor(scene, history);
  int wall = editor.cut(0, SolidCut::round({30, 30, 20}, {0, 0, -1}, 20));
  draw(scene, camera);
  editor.cut(0, SolidCut::round({75, 30, 20}, {0, 0, -1}, 24, 6));
  for (const double y : {-3.0, -3.0, -18.0}) {
    draw(scene, camera);
    wall = editor.moveHole(wall, {2, y, 0});
  }
  const Picture edited = draw(scene, camera);
  EXPECT_FALSE(edited.colours == first.colours);
  Renderer other = rendererUnderTest();
  other.draw(Scene(scene.model()), camera, settings, {.depths = true, .faces = true});
  EXPECT_TRUE(other.picture().colours == edited.colours && other.picture().faces == edited.faces);
  while (history.canUndo()) history.undo(scene);
  EXPECT_TRUE(draw(scene, camera).colours == first.colours);
}

std::vector<std::pair<std::string, std::string>> editableTechniques() {
  std::vector<std::pair<std::string, std::string>> techniques;
  for (const TrimEntry& trim : registry().trims()) techniques.emplace_back("trim", trim.name);
  // OpenCASCADE's mesh depends on which faces were meshed together, and GLU refuses loops that cross.
  for (const SurfaceEntry& surface : registry().surfaces()) {
    if (surface.name != "grid" && surface.name != "occt" && surface.name != "glu")
      techniques.emplace_back("surface", surface.name);
  }
  return techniques;
}

INSTANTIATE_TEST_SUITE_P(Registry, Editing, testing::ValuesIn(editableTechniques()));

TEST_F(Editing, ThePeerFollowsAnEdit) {
  Scene scene(makeDemo("demo:plate,holes=0"));
  settings.surface = "occt";
  const int whole = coveredPixels(draw(scene));
  Face face = scene.model().faces[0];
  addLoop(face, ellipseLoop({0.5, 0.5}, {0.3, 0.3}));
  scene.replaceFace(0, face);
  EXPECT_NEAR(coveredPixels(draw(scene)), 0.72 * whole, 0.08 * whole);
}

TEST_F(Editing, ThePeersFollowFacesThatComeAndGo) {
  for (const char* peer : {"occt", "glu"}) {
    settings.surface = peer;
    Scene scene = blockScene({100, 60, 20});
    const Camera camera{.eye = {50, 30, 300}, .target = {50, 30, 0}, .orthographic = true};
    const int whole = coveredPixels(draw(scene, camera));
    EditHistory history;
    SolidEditor editor(scene, history);
    const int wall = editor.cut(0, SolidCut::round({50, 30, 20}, {0, 0, -1}, 40));
    EXPECT_NEAR(coveredPixels(draw(scene, camera)), 0.79 * whole, 0.02 * whole) << peer;
    editor.apply(removeFeature(editor.solidAt(wall), {wall}));
    EXPECT_EQ(coveredPixels(draw(scene, camera)), whole) << peer;
    while (history.canUndo()) history.undo(scene);
    EXPECT_EQ(coveredPixels(draw(scene, camera)), whole) << peer;
  }
}

TEST_F(Editing, HidingAndSectionsWorkUnderEverySurface) {
  Scene scene(makeDemo("demo:rotor,vanes=4"));
  for (const SurfaceEntry& surface : registry().surfaces()) {
    settings.surface = surface.name;
    Camera camera{.eye = {0, 0, 700}, .orthographic = true};
    scene.showOnly([](const FacePlacement& placement) { return placement.instance == 0; });
    const double ring = coveredPixels(draw(scene, camera));
    const double pixelsPerUnit = renderer.view().focalPixels;
    EXPECT_NEAR(ring / (pixelsPerUnit * pixelsPerUnit), 3.14 * (160 * 160 - 92 * 92), 2000) << surface.name;
    camera.section = {1, 1, 0, 0};
    EXPECT_NEAR(coveredPixels(draw(scene, camera)) / ring, 0.5, 0.01) << surface.name;
    scene.showOnly([](const FacePlacement&) { return false; });
    EXPECT_EQ(coveredPixels(draw(scene, camera)), 0) << surface.name;
  }
}

TEST_F(Editing, HidingLeavesTheIdsOfTheOtherFacesAsTheyWere) {
  Scene scene(makeDemo("demo:rotor,vanes=4"));
  settings.edges = settings.boundary = false;
  for (const SurfaceEntry& surface : registry().surfaces()) {
    settings.surface = surface.name;
    scene.showOnly([](const FacePlacement&) { return true; });
    const Picture whole = draw(scene);
    scene.showOnly([](const FacePlacement& placement) { return placement.instance != 0; });
    const Picture rest = draw(scene);
    int kept = 0, changed = 0;
    for (std::size_t pixel = 0; pixel < whole.pixelCount(); ++pixel) {
      const int before = whole.faces[pixel], after = rest.faces[pixel];
      ASSERT_TRUE(after == Picture::noFace || scene.isShown(scene.placements()[after])) << surface.name;
      if (before != Picture::noFace && scene.isShown(scene.placements()[before])) ++(before == after ? kept : changed);
    }
    EXPECT_GT(kept, 1000) << surface.name;
    EXPECT_EQ(changed, 0) << surface.name;
  }
}

TEST_F(Editing, EachTechniqueSketchesItsStructure) {
  const Scene scene(makeDemo("demo:plate"));
  // A technique that is not named here may have dots or not.
  const std::map<std::string, bool> hasDots{{"table", true}, {"texture", false}, {"kdtree", false}, {"slabs", false},
                                            {"list", false}, {"cells", false},   {"none", false}};
  for (const TrimEntry& trim : registry().trims()) {
    settings.trim = trim.name;
    draw(scene);
    const Sketch sketch = renderer.pipeline().sketch(scene, {0, {{0, 0}, {1, 1}}, {0.01, 0.01}});
    EXPECT_EQ(sketch.cells.empty(), trim.name == "none") << trim.name;
    if (const auto known = hasDots.find(trim.name); known != hasDots.end()) {
      EXPECT_EQ(!sketch.dots.empty(), known->second) << trim.name;
    }
    for (const glm::dvec2& dot : sketch.dots) {
      const std::vector<double> us = scene.compiled(0).loops.interceptsAt(dot.y);
      EXPECT_TRUE(std::any_of(us.begin(), us.end(), [&](double u) { return std::abs(u - dot.x) < 0.01; }));
    }
  }
}

}  // namespace
}  // namespace trimlab
