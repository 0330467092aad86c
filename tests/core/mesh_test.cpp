#include <gmock/gmock.h>
#include <tiny_gltf.h>

#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <GProp_GProps.hxx>
#include <TopoDS_Shell.hxx>

#include "core/brep/carrier.hpp"
#include "core/cad/mesher.hpp"
#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/io/trimlab_file.hpp"
#include "core/mesh/mesh_files.hpp"
#include "core/occt/work.hpp"
#include "core/raycast/winding.hpp"
#include "core/vregion/vregions.hpp"
#include "techniques/shared/cubics.hpp"
#include "tests/support/domain_mesh.hpp"
#include "tests/support/hard_cases.hpp"
#include "tests/support/measuring.hpp"

namespace trimlab {
namespace {

TEST(Cubics, RaisingIsExactAndLoweringKeepsItsBound) {
  for (int degree = 1; degree < 14; ++degree) {
    Random random(degree);
    const Surface bezier = random.surface(degree, 1 + degree % 5, true).bezierPatches().front();
    const Box2 whole = bezier.domain();
    double last = 1e301;
    for (const double share : {0.25, 0.0625}) {
      const Box2 part{whole.min, whole.min + share * whole.size()};
      const BicubicPatch cubic = toBicubic(bezier.cut(part));
      EXPECT_EQ(cubic.surface.points.size(), 16U);
      EXPECT_LE(cubic.error, last / 8);
      last = cubic.error;
      for (int sample = 0; sample < 30; ++sample) {
        const glm::dvec2 uv = random.pointIn(part);
        EXPECT_LE(glm::distance(cubic.surface.at(uv), bezier.at(uv)), cubic.error + 1e-10) << degree;
      }
    }
  }
}

TEST(Cubics, TrimCurvesBecomeCubicsWithinTheError) {
  const TrimLoop loop = makeDemo("demo:ripple").faces[0].loops[0];
  const TrimLoop cubics = cubicLoops({loop}, 1e-7)[0];
  EXPECT_GT(cubics.size(), loop[0].curve.bezierSegments().size());
  for (const TrimCurve& trim : cubics) {
    const double t = between(trim.curve.knots.start(), trim.curve.knots.end(), 0.5);
    EXPECT_EQ(trim.curve.knots.degree, 3);
    EXPECT_LE(glm::distance(trim.curve.at(t), loop[0].curve.at(t)), 1e-7);
  }
}

TEST(Vregions, AHoleSplitsARegionAndLeavesGapVertices) {
  const Face face =
      faceWith({rectangleLoop({{0, 0}, {1, 1}}), polygonLoop({{0.5, 0.2}, {0.8, 0.5}, {0.5, 0.8}, {0.2, 0.5}})}, false);
  const VregionFace compiled = compileVregions(face, compileFace(face));
  EXPECT_EQ(compiled.regions.size(), 6U);
  EXPECT_THAT(compiled.gaps, testing::ElementsAre(0.5, 0.5));
}

TEST(Vregions, QuadricsHaveCheapNormals) {
  const Scene scene = loadScene(occtSample("occ/Pump_Nut.brep"));
  int hinted = 0;
  for (int face = 0; face < sizeOf(scene.model().faces); ++face) {
    hinted += findNormalHint(scene.model().faces[face], scene.compiled(face).grid.domain()).known ? 1 : 0;
  }
  EXPECT_GT(hinted, sizeOf(scene.model().faces) / 2);
  const Face sphere = makeDemo("demo:sphere").faces[0];
  EXPECT_LT(glm::distance(findNormalHint(sphere, sphere.surface.domain()).at({30, 0, 40}), {0.6, 0, 0.8}), 1e-9);
}

/// The squares of a fine grid through which a face's loops pass.
class LoopSamples {
 public:
  explicit LoopSamples(const Face& face) {
    const MonotoneLoops loops = makeMonotoneLoops(face);
    for (const TrimPiece& piece : loops.pieces) {
      const int steps = 8 + static_cast<int>(4 * side * loops.boundsOf(piece).diagonal());
      for (int step = 0; step <= steps; ++step)
        marks_[indexOf(loops.at(piece, static_cast<double>(step) / steps))] = true;
    }
  }

  bool passNear(const glm::dvec2& uv) const {
    for (int i = 0; i < 9; ++i) {
      if (marks_[indexOf(uv + glm::dvec2(glm::ivec2(i % 3, i / 3) - 1) / side)]) return true;
    }
    return false;
  }

 private:
  /// A square is 0.03 to 0.05 mm, which is just over the mesh's deflection.
  static constexpr double side = 2048;
  static int indexOf(const glm::dvec2& uv) {
    const glm::ivec2 square = glm::clamp(uv * side, 0.0, side - 1);
    return square.y * 2048 + square.x;
  }

  std::vector<bool> marks_ = std::vector<bool>(std::size_t{2048} * 2048);
};

TEST(Vregions, MeshesOfTheHardCasesHaveNoGapJunctionOrFlip) {
  for (const bool curved : {false, true}) {
    for (const HardCase& test : hardCases()) {
      SCOPED_TRACE(test.name + (curved ? ", curved" : ", flat"));
      const Face face = faceWith(test.loops, curved);
      const DomainMesh mesh = meshDomain(face, compileFace(face), 0.02);
      const WindingTest reference(face);
      const auto isInside = [&](const glm::dvec2& uv) {
        return face.surface.domain().contains(uv) && reference.isInside(uv);
      };
      double area = 0;
      for (const glm::ivec3& t : mesh.triangles) {
        const double twice = cross2(mesh.uvs[t.y] - mesh.uvs[t.x], mesh.uvs[t.z] - mesh.uvs[t.x]);
        ASSERT_GE(twice, -1e-16);
        area += twice / 2;
      }
      // A gap or a T-junction leaves an edge with one triangle where the face goes on, far from any loop.
      const LoopSamples loops(face);
      int strays = 0;
      for (const glm::ivec2& edge : mesh.boundary())
        strays += loops.passNear((mesh.uvs[edge.x] + mesh.uvs[edge.y]) / 2.0) ? 0 : 1;
      EXPECT_EQ(strays, 0);
      int inside = 0;
      Random random(1);
      for (int sample = 0; sample < 20'000; ++sample) inside += isInside(random.pointIn({{0, 0}, {1, 1}})) ? 1 : 0;
      EXPECT_NEAR(area, inside / 20'000.0, 0.015);
    }
  }
}

double volumeOfOcctMesh(const Scene& scene, const Body& body, double deflection) {
  double volume = 0;
  for (const FaceMesh& face : OcctMesher().mesh(scene, body.faces(), deflection)) {
    BodyMesh mesh{face.positions, {}};
    for (const glm::ivec3& triangle : face.triangles) mesh.triangles.push_back({triangle, {}, 0});
    volume += volumeOf(mesh);
  }
  return volume;
}

/// `originals` has the faces as OpenCASCADE read them.
void expectWatertight(const Scene& scene, const Part& part, const Body& solid,
                      const std::vector<TopoDS_Shape>& originals) {
  TopoDS_Shell shell;
  BRep_Builder().MakeShell(shell);
  Box3 bounds;
  for (const int face : solid.faces()) {
    BRep_Builder().Add(shell, originals[face]);
    bounds.add(sampledBounds(scene.model().faces[face], scene.compiled(face), glm::dmat4(1)));
  }
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shell, properties, 1e-4);
  const BodyMesh mesh = meshBody(scene, scene.model(), part, solid, bounds.diagonal() / 5000);
  EXPECT_EQ(mesh.faultyEdges(), 0);
  double volume = properties.Mass();
  // On some splines OpenCASCADE's integral is a percent away from the volume of its own fine mesh.
  if (std::abs(volumeOf(mesh) / volume - 1) > 0.005)
    volume = volumeOfOcctMesh(scene, solid, bounds.diagonal() / 20'000);
  EXPECT_NEAR(volumeOf(mesh) / volume, 1, 0.005);
}

/// Returns the number of solids. Reading takes the longest, so the exact round trip is checked here too.
int expectWatertightSolids(const std::string& path) {
  const Scene scene = loadScene(path, {.reader = Reader::occt});
  const std::vector<TopoDS_Shape> originals = decodeShapes(*scene.document().original);
  EXPECT_EQ(scene.document().skippedFaces, 0) << path;
  EXPECT_TRUE(decodeTrimlab(encodeTrimlab(scene.model())) == scene.model()) << path;
  int solids = 0;
  for (const Part& part : scene.model().parts) {
    SCOPED_TRACE(path + ": " + part.name);
    for (const Body& body : part.bodies) {
      if (body.kind != BodyKind::solid) continue;
      expectWatertight(scene, part, body, originals);
      ++solids;
    }
  }
  return solids;
}

/// How far the triangles of a face's mesh stray from its surface, over the deflection that they were made for.
double worstStrayOf(const Scene& scene, double deflection) {
  double worst = 0;
  const Part& part = scene.model().parts[0];
  const BodyMesh mesh = meshBody(scene, scene.model(), part, part.bodies[0], deflection);
  Random random(1);
  for (const int id : part.faces) {
    const Face& face = scene.model().faces[id];
    const SourceSurface source{.spline = face.surface};
    const Carrier surface(source, 1e-9);
    for (const MeshTriangle& triangle : mesh.triangles) {
      for (int sample = 0; sample < 6 && triangle.face == id; ++sample) {
        glm::dvec2 at = random.pointIn({{0, 0}, {1, 1}});
        if (at.x + at.y > 1) at = 1.0 - at;
        const glm::dmat3 corners(mesh.positions[triangle.vertices.x], mesh.positions[triangle.vertices.y],
                                 mesh.positions[triangle.vertices.z]);
        worst = std::max(worst, surface.locate(corners * glm::dvec3(at, 1 - at.x - at.y)).distance - face.tolerance);
      }
    }
  }
  return worst / deflection;
}

TEST(MeshExport, KeepsWithinItsDeflectionAndUsesMostOfIt) {
  for (const std::string& name : {occtSample("step/screw.step"), occtSample("step/linkrods.step"),
                                  occtSample("occ/bottle.brep"), std::string("demo:sphere"), std::string("demo:ripple"),
                                  std::string("demo:sheet,points=30"), std::string("demo:plate,holes=9")}) {
    const Scene scene = loadScene(name);
    EXPECT_THAT(worstStrayOf(scene, scene.bounds().diagonal() / 1500), testing::AllOf(testing::Le(1), testing::Gt(0.7)))
        << name;
  }
}

TEST(MeshExport, LoopsThatTouchAndCrossKeepTheirArea) {
  for (const bool curved : {false, true}) {
    for (const HardCase& test : hardCases()) {
      SCOPED_TRACE(test.name + (curved ? ", curved" : ", flat"));
      Model model;
      const Face face = faceWith(test.loops, curved);
      model.instances.push_back({"", model.addPart("", {face})});
      const Scene scene(model);
      if (scene.placements().empty()) continue;
      const DomainMesh reference = meshDomain(face, scene.compiled(0), 0.0003);
      BodyMesh expected;
      for (const glm::dvec2& uv : reference.uvs) expected.positions.push_back(face.surface.at(uv));
      for (const glm::ivec3& corners : reference.triangles) expected.triangles.push_back({corners, {}, 0});
      EXPECT_NEAR(areaOf(exportedMesh(scene, 0.0003)), areaOf(expected), 2);
      EXPECT_NEAR(measuresOf(scene).area, areaOf(expected), 2);
    }
  }
}

TEST(MeshExport, SolidsAreWatertightAndHaveTheirVolume) {
  for (const char* name :
       {"step/screw.step", "step/linkrods.step", "occ/CrankArm.brep", "occ/Pump_Nut.brep", "occ/bottle.brep"}) {
    EXPECT_GE(expectWatertightSolids(occtSample(name)), 1) << name;
  }
}

TEST(MeshExport, TheSharedModelsRoundTripAndTheirSolidsAreWatertight) {
  if (!std::filesystem::exists(sharedModel(""))) GTEST_SKIP() << noSharedModels;
  int solids = 0;
  for (const auto& entry : std::filesystem::directory_iterator(sharedModel(""))) {
    if (entry.path().extension() != ".md" && entry.path().stem() != "nist-ftc08-tessellated")
      solids += expectWatertightSolids(entry.path());
  }
  EXPECT_GT(solids, 15);
}

TEST(MeshExport, TheThreeFormatsHoldTheSameTriangles) {
  const TemporaryFolder folder;
  Model model = loadScene(occtSample("step/screw.step")).model();
  model.instances.push_back({"mirrored", 0, glm::dmat4(glm::dmat3(-1)), Colour(1, 0, 0, 1)});
  saveScene(Scene(model), folder / "two.trimlab");
  for (const std::string name : {"a.stl", "a.obj", "a.glb"})
    ASSERT_EQ(runTrimlab("convert two.trimlab --deflection=0.05 " + name, folder).errors, "");

  const BodyMesh joined = weldedStl(readFile(folder / "a.stl"));
  EXPECT_EQ(joined.faultyEdges(), 0);
  EXPECT_NEAR(
      volumeOf(joined) / volumeOf(meshBody(Scene(model), model, model.parts[0], model.parts[0].bodies[0], 0.05)), 2,
      1e-4);
  EXPECT_EQ(std::stoul(runCommand("grep -c '^f ' a.obj", folder).output), joined.triangles.size());

  tinygltf::Model gltf;
  std::string errors, warnings;
  ASSERT_TRUE(tinygltf::TinyGLTF().LoadBinaryFromFile(&gltf, &errors, &warnings, folder / "a.glb")) << errors;
  ASSERT_EQ(gltf.nodes.size(), 3U);
  const tinygltf::Primitive& red = gltf.meshes[gltf.nodes[2].mesh].primitives[0];
  EXPECT_EQ(red.indices, gltf.meshes[gltf.nodes[1].mesh].primitives[0].indices);
  EXPECT_EQ(2 * gltf.accessors[red.indices].count, 3 * joined.triangles.size());
  EXPECT_THAT(gltf.materials[red.material].pbrMetallicRoughness.baseColorFactor,
              testing::ElementsAre(testing::DoubleNear(1, 1e-9), 0, 0, 1));
}

}  // namespace
}  // namespace trimlab
