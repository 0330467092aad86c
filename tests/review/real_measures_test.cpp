// Measures of real files against OpenCASCADE's, which reads them by itself.
#include <gtest/gtest.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GProp_GProps.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeAnalysis_ShapeTolerance.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Lin.hxx>

#include "core/io/load.hpp"
#include "core/measure/distance.hpp"
#include "core/measure/properties.hpp"
#include "core/occt/occt.hpp"
#include "core/scene/measures.hpp"
#include "core/solid/rays.hpp"
#include "tests/support/files.hpp"
#include "tests/support/random.hpp"

namespace trimlab {
namespace {

class RealMeasures : public testing::TestWithParam<const char*> {
 protected:
  /// A face that both have found along one ray.
  struct Found {
    Feature ours;
    TopoDS_Face theirs;
    TopoDS_Shape solid;
  };

  void SetUp() override {
    const std::string name = GetParam();
    const std::string path = name.starts_with("step/") ? occtSample(name) : sharedModel(name).string();
    if (!std::filesystem::exists(path)) GTEST_SKIP() << noSharedModels;
    scene = loadScene(path);
    STEPControl_Reader reader;
    reader.ReadFile(path.c_str());
    reader.TransferRoots();
    shape = reader.OneShape();
    size = scene.bounds().diagonal();
  }

  static gp_Lin lineOf(const glm::dvec3& point, const glm::dvec3& way) {
    return {gp_Pnt(point.x, point.y, point.z), gp_Dir(way.x, way.y, way.z)};
  }

  std::vector<Found> findFaces(int count) const {
    IntCurvesFace_ShapeIntersector rays;
    rays.Load(shape, 1e-7);
    Random random(1);
    std::vector<Found> found;
    for (int attempt = 0; attempt < 50 * count && sizeOf(found) < count; ++attempt) {
      const glm::dvec3 way = random.direction();
      const glm::dvec3 from = scene.bounds().centre() + 0.5 * scene.bounds().size() * random.direction() - size * way;
      const std::optional<SceneHit> hit = pickInScene(scene, from, way);
      const auto isKnown = [&](const Found& each) { return hit && each.ours.placement == hit->placement; };
      if (!hit || (attempt < 25 * count && std::ranges::any_of(found, isKnown))) continue;
      rays.Perform(lineOf(from, way), 0, 3 * size);
      if (rays.NbPnt() == 0) continue;
      found.push_back(
          {{Feature::Kind::face, hit->placement, hit->point, {}, hit->uv}, rays.Face(1), solidWith(rays.Face(1))});
    }
    return found;
  }

  TopoDS_Shape solidWith(const TopoDS_Face& face) const {
    for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
      for (TopExp_Explorer faces(solids.Current(), TopAbs_FACE); faces.More(); faces.Next()) {
        if (faces.Current().IsSame(face)) return solids.Current();
      }
    }
    return shape;
  }

  /// As a share of the model's size, to that power. The greatest is printed.
  void expectNear(const char* what, double ours, double theirs, int power = 1, double allowed = 1e-6) {
    const double error = std::abs(ours - theirs) / std::pow(size, power);
    EXPECT_LT(error, allowed) << what << ": " << ours << " against " << theirs;
    worst = std::max(worst, error);
  }
  void TearDown() override { std::cout << "greatest error: " << worst << " of the size\n"; }

  void compareEdges(const Found& face) {
    double ours = 0, theirs = 0;
    for (const SpaceCurve& curve : edgesOf(scene, face.ours.placement))
      ours += propertiesOf(scene, {Feature::Kind::edge, face.ours.placement, {}, curve}).length.value_or(0);
    for (TopExp_Explorer edges(face.theirs, TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (!BRep_Tool::Degenerated(edge) && !BRep_Tool::IsClosed(edge, face.theirs))
        theirs += GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(edge), 1e-10);
    }
    expectNear("edges", ours, theirs);
  }

  void compareWall(const Found& face) {
    IntCurvesFace_ShapeIntersector rays;
    rays.Load(face.solid, 1e-7);
    rays.Perform(lineOf(face.ours.point, -normalOf(scene, face.ours)), 1e-5 * size, size);
    ASSERT_GT(rays.NbPnt(), 0);
    expectNear("wall", glm::distance(farSideOfWall(scene, face.ours).value_or(glm::dvec3(1e9)), face.ours.point),
               rays.WParameter(1));
  }

  /// OpenCASCADE's search may stop short of the least. So ours must be no greater, and between points that it finds on
  /// its own faces.
  void compareDistance(const Found& first, const Found& second) {
    const Separation ours = leastDistance(scene, first.ours, second.ours);
    const double theirs = BRepExtrema_DistShapeShape(first.theirs, second.theirs).Value();
    if (ours.length() > theirs - 1e-6 * size) return expectNear("distance", ours.length(), theirs);
    expectOnFace(ours.from, first.theirs);
    expectOnFace(ours.to, second.theirs);
  }

  /// Where an edge lies off its face's surface, each reader lets the face end a little differently. A point may then
  /// be beyond the end by the edge's tolerance, but must be on the surface.
  void expectOnFace(const glm::dvec3& place, const TopoDS_Face& face) {
    const gp_Pnt point(place.x, place.y, place.z);
    const double fromFace = BRepExtrema_DistShapeShape(BRepBuilderAPI_MakeVertex(point), face).Value();
    EXPECT_LT(fromFace, std::max(1e-6 * size, ShapeAnalysis_ShapeTolerance().Tolerance(face, 1)));
    ShapeAnalysis_Surface surface(BRep_Tool::Surface(face));
    const double fromSurface = surface.Value(surface.ValueOfUV(point, 1e-9)).Distance(point);
    expectNear("end of a distance", std::min(fromFace, fromSurface), 0);
  }

  /// Where a file's faces meet only roughly, it has no one area or volume: OpenCASCADE's own change by as much if it
  /// splits the faces first. A tenth of its widest gap is then allowed.
  double allowedIntegralError() const {
    return std::max(1e-6, 0.1 * ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1) / size);
  }

  Scene scene{Model()};
  TopoDS_Shape shape;
  double size = 0;
  double worst = 0;
};

TEST_P(RealMeasures, AgreeWithOpenCascade) {
  const std::vector<Found> faces = findFaces(12);
  ASSERT_EQ(faces.size(), 12U);
  for (int index = 0; index < sizeOf(faces); ++index) {
    const Found &face = faces[index], &next = faces[(index + 1) % faces.size()];
    const Properties ours = propertiesOf(scene, face.ours);
    GProp_GProps theirs;
    BRepGProp::SurfaceProperties(face.theirs, theirs, 1e-9);
    expectNear("area", ours.area.value_or(0), theirs.Mass(), 2, allowedIntegralError());
    if (const BRepAdaptor_Surface surface(face.theirs); surface.GetType() == GeomAbs_Cylinder)
      expectNear("radius", ours.radius.value_or(0), surface.Cylinder().Radius());
    compareEdges(face);
    compareWall(face);
    compareDistance(face, next);
  }
  GProp_GProps whole;
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next()) {
    GProp_GProps solid;
    BRepGProp::VolumeProperties(solids.Current(), solid, 1e-9);
    whole.Add(solid);
  }
  const Measures measures = measureInstances(scene, {0, sizeOf(scene.model().instances)});
  expectNear("volume", measures.volume, whole.Mass(), 3, allowedIntegralError());
  expectNear("centre", glm::distance(measures.centre, toGlm(whole.CentreOfMass().XYZ())), 0, 1, allowedIntegralError());
}

INSTANTIATE_TEST_SUITE_P(Files, RealMeasures,
                         testing::Values("step/screw.step", "step/linkrods.step", "as1-oc-214.stp",
                                         "nist-ctc01-ap242.stp", "nist-ctc05-ap242.stp", "nist-ftc07-ap242.stp",
                                         "console-base-solidedge.stp", "so101-wrist-fusion.step",
                                         "hand-palm-onshape.step"),
                         [](const auto& each) { return std::to_string(each.index); });

}  // namespace
}  // namespace trimlab
