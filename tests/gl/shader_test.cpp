#include <set>

#include "core/demo/demos.hpp"
#include "gl/presenter.hpp"
#include "render/aa_modes.hpp"
#include "render/presets.hpp"
#include "tests/support/blocks.hpp"
#include "tests/support/drawing.hpp"
#include "tests/support/files.hpp"
#include "tests/support/primitives.hpp"

namespace trimlab {
namespace {

using Shaders = Drawing;

// Mesa accepts GLSL that other drivers refuse.
TEST_F(Shaders, EveryProgramPassesGlslangValidator) {
  const Scene scene(makeDemo("demo:plate,holes=1"));
  settings.size = {16, 16};
  const auto drawEveryWay = [&] {
    draw(scene);
    renderer.draw(scene, cameraFor(settings, scene.bounds()), settings);
  };
  for (const SurfaceEntry& surface : registry().surfaces()) {
    settings.surface = surface.name;
    drawEveryWay();
  }
  settings.surface = "tess";
  for (const TrimEntry& trim : registry().trims()) {
    settings.trim = trim.name;
    drawEveryWay();
  }

  settings.trim = "table";
  applySetting(settings, "density", "votes");
  drawEveryWay();

  for (const Choice& preset : presetChoices()) {
    applySetting(settings, "preset", preset.name);
    draw(Scene(makeDemo("demo:cap")));
  }
  applySetting(settings, "estimate", "area");
  applySetting(settings, "pretessellation", "off");
  drawEveryWay();

  settings = {.surface = "tess", .size = settings.size};
  settings.trim = "kdtree";
  for (const Choice& aa : aaModes()) {
    settings.aa = aa.name;
    for (const double opacity : {0.5, 1.0}) {
      settings.opacity = opacity;
      settings.edges = opacity < 1;
      drawEveryWay();
    }
  }
  draw(Scene(makeDemo("demo:plate,holes=100")));
  settings.coverage = "search";
  drawEveryWay();
  for (const char* show : {"wireframe", "normals", "cost", "drawing", "gaps", "zebra", "curvature", "draft"}) {
    settings.show = show;
    drawEveryWay();
  }
  settings.section = glm::dvec4(1, 0, 0, 0.1);
  const Scene block = blockScene({1, 1, 1});
  draw(sceneOf({block.model(), movedBy(block.model(), glm::dvec3(0, 0.5, 0))}));
  ProgramCache others;
  const Presenter presenter(others);
  std::vector<ProgramRecipe> recipes = programsOf(renderer.rasteriser()).recipes();
  recipes.push_back(others.recipes().at(0));
  // Only the surfaces of plug-ins use this one.
  recipes.push_back(
      {{"tile_mesh.vert", "surface.frag"}, DrawStyle().prelude(), ShaderText::including("untrimmed.glsl")});

  const TemporaryFolder folder;
  std::set<std::string> validated;
  for (const ProgramRecipe& recipe : recipes) {
    std::string command = "glslangValidator -l";
    for (const std::string& file : recipe.files) {
      const std::string name = std::filesystem::path(file).filename();
      command += " " + folder.write(name, recipe.source(file).text());
      validated.insert(name);
    }
    const CommandResult result = runCommand(command, folder);
    EXPECT_EQ(result.status, 0) << result.output << result.errors;
  }
  for (const char* layer : {TRIMLAB_SOURCE_DIR "/shaders", TRIMLAB_SOURCE_DIR "/techniques"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(layer)) {
      const std::filesystem::path& path = entry.path();
      if (!std::set<std::string>{".vert", ".tesc", ".tese", ".geom", ".frag", ".comp"}.contains(path.extension()))
        continue;
      EXPECT_TRUE(validated.contains(path.filename())) << path << " is in no program";
    }
  }
}

}  // namespace
}  // namespace trimlab
