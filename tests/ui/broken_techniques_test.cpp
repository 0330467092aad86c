// Techniques that are wrong on purpose, each in one way, through the library's comparison.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numbers>
#include <trimlab/trimlab.hpp>

#include "core/io/save.hpp"
#include "tests/support/files.hpp"
#include "tests/support/hard_cases.hpp"

namespace trimlab {
namespace {

/// Knows the plate below by heart, and moves or widens its hole.
void addMisplacedTrim() {
  sdk::Trim trim{.name = "misplaced", .build = [](const sdk::TrimInput& /*face*/) { return TrimData{}; }};
  trim.options = {{"misplaced-shift", 0.0, "Millimetres", {-100, 100}},
                  {"misplaced-growth", 0.0, "Millimetres", {-100, 100}}};
  trim.glsl = R"(bool isInside(TrimQuery query) {
    vec2 place = (pointOf(query) - 0.5) * vec2(100.0, 70.0) - vec2(OPTION_misplaced_shift, 0.0);
    return length(place) > 20.0 + OPTION_misplaced_growth;
  })";
  sdk::add(trim);
}

/// Equal steps across each tile. It leaves out the squares for which `fault` returns false, and may move their corners.
void addFaultySurface(const std::string& name,
                      const std::function<bool(std::array<sdk::Vertex, 4>&, double amount)>& fault) {
  const std::string option = name + "-amount";
  sdk::add(sdk::Surface{
      name, "", {{option, 0.0, "", {0, 100}}}, [=](const sdk::Tile& tile) {
        const std::array steps{std::max(tile.steps[0], 24), std::max(tile.steps[1], 24)};
        sdk::Mesh mesh;
        for (int square = 0; square < steps[0] * steps[1]; ++square) {
          std::array<sdk::Vertex, 4> corners;
          for (int corner = 0; corner < 4; ++corner) {
            const std::array place{square % steps[0] + corner % 2, square / steps[0] + corner / 2};
            sdk::Pair uv;
            for (int axis = 0; axis < 2; ++axis)
              uv[axis] = std::lerp(tile.box.min[axis], tile.box.max[axis], 1.0 * place[axis] / steps[axis]);
            corners[corner] = tile.surface.at(uv);
          }
          if (!fault(corners, tile.options.real(option))) continue;
          const int first = sizeOf(mesh.vertices);
          mesh.vertices.insert(mesh.vertices.end(), corners.begin(), corners.end());
          mesh.triangles.insert(mesh.triangles.end(), {{first, first + 1, first + 3}, {first, first + 3, first + 2}});
        }
        return mesh;
      }});
}

class BrokenTechnique : public testing::Test {
 protected:
  BrokenTechnique() {
    studio.set("size", "320x240").set("orthographic", "on").set("eye", "0,0,200").set("target", "0,0,0");
    studio.set("up", "0,1,0").set("cull", "off");
  }

  /// A flat sheet of 100 by 70 mm, with a hole of radius 20 mm in its middle.
  std::string plate() const {
    const Face face = faceWith({rectangleLoop({{0, 0}, {1, 1}}), ellipseLoop({0.5, 0.5}, {0.2, 20.0 / 70})}, false);
    saveScene(Scene(modelOf({face})), folder / "plate.trimlab", 0);
    return folder / "plate.trimlab";
  }

  void compare(const std::string& model, const std::string& setting, const std::vector<double>& values) {
    std::vector<std::string> texts(values.size());
    std::ranges::transform(values, texts.begin(), [](double value) { return fmt::format("{}", value); });
    studio.compare(CadModel(model), setting, texts, folder.path());
  }
  /// In the view of the whole model.
  std::vector<double> found(const std::string& figure) const {
    return columnOf(folder / "results.csv", figure + "_x1");
  }

  const double pixel = 2 * 200 * std::tan(std::numbers::pi / 12) / 240;
  TemporaryFolder folder;
  Studio studio;
};

TEST_F(BrokenTechnique, DroppedHolesAreWrongEvenIfEachIsOnlyTwoPixelsWide) {
  Studio plain;
  plain.set("size", "320x240")
      .set("aa", "none")
      .compare(CadModel("demo:plate,holes=2500"), "trim", {"cells", "none"}, folder.path());
  EXPECT_EQ(found("wrong_pixels")[0], 0);
  EXPECT_GT(found("wrong_pixels")[1], 500);
  EXPECT_LT(found("error_px_max")[0], 0.5);
  EXPECT_GT(found("error_px_max")[1], 0.9);

  studio.compare(CadModel(plate()), "trim", {"none"}, folder.path());
  // No pixel's centre lies at the hole's.
  EXPECT_NEAR(found("error_px_max")[0], 20 / pixel - std::sqrt(0.5), 0.01);
  EXPECT_NEAR(found("wrong_pixels")[0], std::numbers::pi * std::pow(20 / pixel - 0.5, 2), 30);
}

TEST_F(BrokenTechnique, AMovedTrimReportsItsDistanceToAQuarterOfAPixel) {
  addMisplacedTrim();
  const std::vector<double> distances{0, 0.3, 0.75, 1, 2.4, 7};
  const auto expectDistances = [&](const char* option, double sign) {
    std::vector<double> millimetres = distances;
    for (double& each : millimetres) each *= sign * pixel;
    compare(plate(), option, millimetres);
    for (std::size_t row = 0; row < distances.size(); ++row) {
      EXPECT_NEAR(found("error_px_max")[row], distances[row], distances[row] < 0.5 ? 0.1 : 0.25)
          << option << " " << sign;
      EXPECT_EQ(found("wrong_pixels")[row] > 0, distances[row] > 0.5) << option << " " << sign << " " << distances[row];
      if (row == 0) continue;
      EXPECT_GT(found("error_px_p999")[row], found("error_px_p999")[row - 1]);
      EXPECT_LT(found("psnr_db")[row], found("psnr_db")[row - 1]);
    }
  };
  studio.set("trim", "misplaced").set("aa", "sample4");
  expectDistances("misplaced-shift", 1);
  expectDistances("misplaced-growth", 1);
  expectDistances("misplaced-growth", -1);
  // On a face that is seen at a slant, it is still the distance on the screen.
  studio.set("eye", "0,-173.2051,100");
  expectDistances("misplaced-shift", 1);
}

TEST_F(BrokenTechnique, ASurfaceThatIsFlattenedInsideItsFaceIsWrongThoughEveryPixelHasTheRightFace) {
  addFaultySurface("dented", [](std::array<sdk::Vertex, 4>& corners, double depth) {
    for (sdk::Vertex& corner : corners) corner.position[2] = std::min(corner.position[2], 40 - depth);
    return true;
  });
  studio.set("surface", "dented");
  compare("demo:sphere,radius=40", "dented-amount", {0, 1 * pixel, 6 * pixel});
  EXPECT_EQ(found("wrong_pixels")[0], 0);
  EXPECT_GT(found("wrong_pixels")[1], 200);
  EXPECT_NEAR(found("error_px_max")[1], 1, 0.25);
  EXPECT_NEAR(found("error_px_max")[2], 6, 0.25);
  EXPECT_EQ(found("shifted_pixels")[2], found("shifted_pixels")[0]);
}

TEST_F(BrokenTechnique, ACrackIsWrongHoweverThinItIs) {
  addFaultySurface("cracked", [](std::array<sdk::Vertex, 4>& corners, double width) {
    for (const int corner : {0, 2}) corners[corner].position[0] += width;
    return true;
  });
  studio.set("surface", "cracked").set("up", "0.1,1,0");
  compare(plate(), "cracked-amount", {0, 0.05 * pixel});
  EXPECT_EQ(found("wrong_pixels")[0], 0);
  EXPECT_GT(found("wrong_pixels")[1], 50);
  EXPECT_GT(found("error_px_max")[1], 20);
}

TEST_F(BrokenTechnique, TheFarWallOfTheSameFaceIsWrong) {
  addFaultySurface(
      "open", [](std::array<sdk::Vertex, 4>& corners, double depth) { return corners[0].position[2] <= 40 - depth; });
  studio.set("surface", "open");
  compare("demo:sphere,radius=40", "open-amount", {0, 2});
  EXPECT_EQ(found("wrong_pixels")[0], 0);
  EXPECT_GT(found("wrong_pixels")[1], 1000);
  EXPECT_GT(found("error_px_max")[1], 40 / pixel);
  EXPECT_EQ(found("shifted_pixels")[1], found("shifted_pixels")[0]);
}

}  // namespace
}  // namespace trimlab
