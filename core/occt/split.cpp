#include <BOPAlgo_Builder.hxx>
#include <BOPTools_AlgoTools3D.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_Context.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Pnt2d.hxx>

#include "core/occt/convert_face.hpp"
#include "core/occt/work.hpp"

namespace trimlab {
namespace {

class PieceCollector {
 public:
  void add(int id, const TopoDS_Shape& shape) {
    const TopoDS_Face face = TopoDS::Face(shape.Oriented(TopAbs_FORWARD));
    FacePiece& piece = result_.pieces.emplace_back(FacePiece{.face = id, .identity = faces_.Add(face)});
    gp_Pnt point;
    gp_Pnt2d uv;
    if (BOPTools_AlgoTools3D::PointInFace(face, point, uv, context_) != 0)
      throw Error("OpenCASCADE has made a piece of a face that has no inside");
    gp_Vec alongU, alongV;
    BRepAdaptor_Surface(face).D1(uv.X(), uv.Y(), point, alongU, alongV);
    piece.point = toGlm(point.XYZ());
    piece.normal = toGlm(alongU.Crossed(alongV).XYZ());
    for (TopExp_Explorer wires(face, TopAbs_WIRE); wires.More(); wires.Next()) {
      std::vector<EdgeUse> loop;
      for (BRepTools_WireExplorer edges(TopoDS::Wire(wires.Current()), face); edges.More(); edges.Next()) {
        const TopoDS_Edge& edge = edges.Current();
        const bool bounds = edge.Orientation() == TopAbs_FORWARD || edge.Orientation() == TopAbs_REVERSED;
        if (bounds && !BRep_Tool::Degenerated(edge))
          loop.push_back({numberOf(edge), edge.Orientation() == TopAbs_FORWARD});
      }
      if (!loop.empty()) piece.loops.push_back(std::move(loop));
    }
  }

  void markAsGiven(const TopoDS_Shape& vertex) {
    if (vertices_.Contains(vertex)) result_.givenVertices.push_back(vertices_.FindIndex(vertex) - 1);
  }

  SplitFaces take() { return std::move(result_); }

 private:
  int numberOf(const TopoDS_Vertex& vertex) {
    const int number = vertices_.Add(vertex) - 1;
    if (number == sizeOf(result_.vertices)) result_.vertices.push_back(toGlm(BRep_Tool::Pnt(vertex).XYZ()));
    return number;
  }

  int numberOf(const TopoDS_Edge& edge) {
    const int number = edges_.Add(edge) - 1;
    if (number < sizeOf(result_.edges)) return number;
    std::optional<SpaceCurve> curve = convertEdge(edge);
    if (!curve) throw Error("OpenCASCADE has made an edge that has no curve");
    result_.edges.push_back(
        {std::move(*curve), {numberOf(TopExp::FirstVertex(edge)), numberOf(TopExp::LastVertex(edge))}});
    return number;
  }

  Handle(IntTools_Context) context_ = new IntTools_Context;
  ShapeIndex faces_;
  ShapeIndex edges_;
  ShapeIndex vertices_;
  SplitFaces result_;
};

}  // namespace

SplitFaces splitShapes(const std::vector<TopoDS_Shape>& shapes, int firstOfSecondSet, double tolerance) {
  std::array<TopoDS_Compound, 2> sets;
  for (TopoDS_Compound& set : sets) BRep_Builder().MakeCompound(set);
  for (int id = 0; id < sizeOf(shapes); ++id) {
    if (shapes[id].IsNull()) throw Error("OpenCASCADE cannot read a face");
    BRep_Builder().Add(sets[id < firstOfSecondSet ? 0 : 1], shapes[id]);
  }
  BOPAlgo_Builder builder;
  for (const TopoDS_Compound& set : sets) builder.AddArgument(set);
  builder.SetFuzzyValue(tolerance);
  builder.SetUseOBB(true);
  builder.Perform();
  if (builder.HasErrors()) throw Error("OpenCASCADE cannot intersect the faces");
  PieceCollector collector;
  for (int id = 0; id < sizeOf(shapes); ++id) {
    for (TopExp_Explorer faces(shapes[id], TopAbs_FACE); faces.More(); faces.Next()) {
      const auto& pieces = builder.Modified(faces.Current());
      if (pieces.IsEmpty()) collector.add(id, faces.Current());
      for (const TopoDS_Shape& piece : pieces) collector.add(id, piece);
    }
  }
  ShapeIndex given;
  TopExp::MapShapes(sets[0], TopAbs_VERTEX, given);
  for (int index = 1; index <= given.Extent(); ++index) {
    collector.markAsGiven(given(index));
    for (const TopoDS_Shape& image : builder.Modified(given(index))) collector.markAsGiven(image);
  }
  return collector.take();
}

}  // namespace trimlab
