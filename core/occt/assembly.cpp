#include "core/occt/assembly.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <utility>

#include "core/model/tree.hpp"
#include "core/occt/convert_face.hpp"
#include "core/occt/work.hpp"
#include "core/step/relations.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// Empty if the file gives none; the readers then make one up from the label or the kind of shape.
std::string nameOf(const TDF_Label& label) {
  Handle(TDataStd_Name) attribute;
  if (!label.FindAttribute(TDataStd_Name::GetID(), attribute)) return {};
  std::string name = TCollection_AsciiString(attribute->Get()).ToCString();
  for (const char* madeUp : {"COMPOUND", "SOLID", "SHELL", "FACE", "ASSEMBLY"}) {
    if (name == madeUp) return {};
  }
  return meaningfulName(name);
}

std::optional<Colour> colourOf(const TDF_Label& label) {
  const Handle(XCAFDoc_ColorTool) colours = XCAFDoc_DocumentTool::ColorTool(label);
  Quantity_ColorRGBA colour;
  if (!colours->GetColor(label, XCAFDoc_ColorSurf, colour) && !colours->GetColor(label, XCAFDoc_ColorGen, colour)) {
    return std::nullopt;
  }
  glm::dvec3 srgb(0);
  colour.GetRGB().Values(srgb.r, srgb.g, srgb.b, Quantity_TOC_sRGB);
  return Colour(srgb, colour.Alpha());
}

/// An edge that has no curve is a straight line that no trim curve names.
void convertEdges(const ShapeIndex& edges, Model& model, Part& part) {
  ShapeIndex vertices;
  std::vector<bool> hasCurve;
  for (int index = 1; index <= edges.Extent(); ++index) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges(index));
    const std::optional<SpaceCurve> curve = convertEdge(edge);
    hasCurve.push_back(curve.has_value());
    Edge& made = part.edges.emplace_back(Edge{curve.value_or(SpaceCurve{Curve3::line({0, 0, 0}, {0, 0, 0})})});
    for (int end = 0; end < 2; ++end) {
      const TopoDS_Vertex vertex = end == 0 ? TopExp::FirstVertex(edge) : TopExp::LastVertex(edge);
      made.vertices[end] = vertices.Add(vertex.IsNull() ? edges(index) : TopoDS_Shape(vertex)) - 1;
      if (made.vertices[end] == sizeOf(part.vertices))
        part.vertices.push_back(vertex.IsNull() ? made.curve.spline.startPoint() : toGlm(BRep_Tool::Pnt(vertex).XYZ()));
    }
  }
  for (const int face : part.faces) {
    for (TrimLoop& loop : model.faces[face].loops) {
      for (TrimCurve& trim : loop) {
        if (trim.edge != TrimCurve::noEdge && !hasCurve[trim.edge]) trim.edge = TrimCurve::noEdge;
      }
    }
  }
}

/// Leaves out the nodes that place nothing, and lets a node place the part of an only child that adds nothing else.
std::vector<Node> tidied(std::vector<Node> nodes) {
  std::vector<int> children(nodes.size()), onlyChild(nodes.size()), newIndex(nodes.size());
  std::vector<bool> isKept(nodes.size());
  for (int index = sizeOf(nodes) - 1; index >= 0; --index) {
    Node& node = nodes[index];
    const Node& child = nodes[onlyChild[index]];
    if (children[index] == 1 && child.part != Node::none && child.name.empty() && !child.colour && !child.hidden) {
      node.part = child.part;
      node.parentFromNode *= child.parentFromNode;
      isKept[onlyChild[index]] = false;
    }
    isKept[index] = children[index] > 0 || node.part != Node::none;
    if (!isKept[index] || node.parent == Node::none) continue;
    ++children[node.parent];
    onlyChild[node.parent] = index;
  }
  std::vector<Node> kept;
  for (int index = 0; index < sizeOf(nodes); ++index) {
    if (!isKept[index]) continue;
    newIndex[index] = sizeOf(kept);
    Node& node = kept.emplace_back(std::move(nodes[index]));
    if (node.parent != Node::none) node.parent = newIndex[node.parent];
  }
  return kept;
}

}  // namespace

int AssemblyBuilder::addNode(Node node) {
  depths_.push_back(node.parent == Node::none ? 0 : depths_[node.parent] + 1);
  if (depths_.back() > deepestNesting) throw Error(fmt::format("assemblies nest deeper than {}", deepestNesting));
  if (sizeOf(nodes_) > 3 * mostInstances)
    throw Error(fmt::format("it has more than the limit of {} instances", mostInstances));
  if (node.parent == Node::none && node.name.empty()) node.name = name_;
  nodes_.push_back(std::move(node));
  return sizeOf(nodes_) - 1;
}

void AssemblyBuilder::addLabel(const TDF_Label& label, int parent) {
  TDF_Label definition = label;
  Node node{.parent = parent};
  if (XCAFDoc_ShapeTool::GetReferredShape(label, definition)) {
    node.parentFromNode = toGlm(XCAFDoc_ShapeTool::GetLocation(label).Transformation());
    node.instanceName = nameOf(label);
  }
  node.name = nameOf(definition);
  if (node.instanceName == node.name || node.instanceName.find_first_not_of("0123456789") == std::string::npos)
    node.instanceName.clear();
  for (const TDF_Label& source : {definition, label}) {
    if (const std::optional<Colour> colour = colourOf(source)) node.colour = colour;
    node.hidden = node.hidden || !XCAFDoc_DocumentTool::ColorTool(label)->IsVisible(source);
  }
  const int index = addNode(std::move(node));
  NCollection_Sequence<TDF_Label> components;
  if (XCAFDoc_ShapeTool::GetComponents(definition, components)) {
    for (const TDF_Label& component : components) addLabel(component, index);
  } else if (XCAFDoc_ShapeTool::IsReference(definition)) {
    addLabel(definition, index);
  } else {
    noteSubShapes(definition);
    addShape(XCAFDoc_ShapeTool::GetShape(definition), {.parent = index});
  }
}

void AssemblyBuilder::noteFaces(const TopoDS_Shape& shape, const std::function<void(FaceNote&)>& change) {
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next())
    change(notes_[faces.Current().TShape().get()]);
}

void AssemblyBuilder::noteSubShapes(const TDF_Label& label) {
  NCollection_Sequence<TDF_Label> subShapes;
  XCAFDoc_ShapeTool::GetSubShapes(label, subShapes);
  for (const TDF_Label& subShape : subShapes) {
    const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(subShape);
    if (shape.IsNull()) continue;
    const bool isFace = shape.ShapeType() == TopAbs_FACE;
    (isFace ? notes_[shape.TShape().get()].name : bodyNames_[shape.TShape().get()]) = nameOf(subShape);
    // A face's own colour beats its solid's.
    if (const std::optional<Colour> colour = colourOf(subShape))
      noteFaces(shape, [&](FaceNote& note) { note.colour = isFace ? *colour : note.colour.value_or(*colour); });
  }
}

void AssemblyBuilder::addShape(const TopoDS_Shape& shape, Node like, int depth) {
  if (shape.IsNull()) return;
  if (depth > deepestNesting) throw Error(fmt::format("assemblies nest deeper than {}", deepestNesting));
  like.parentFromNode *= toGlm(shape.Location().Transformation());
  const TopoDS_Shape local = shape.Located({});
  if (shape.ShapeType() > TopAbs_FACE) return addLooseCurves(local, like);
  for (TopoDS_Iterator children(local); shape.ShapeType() <= TopAbs_COMPSOLID && children.More(); children.Next()) {
    if (children.Value().ShapeType() != TopAbs_FACE) addShape(children.Value(), like, depth + 1);
  }
  addPart(local, std::move(like));
}

void AssemblyBuilder::addLooseCurves(const TopoDS_Shape& shape, const Node& like) {
  glm::dmat4 transform = like.parentFromNode;
  bool hidden = like.hidden;
  for (int above = like.parent; above != Node::none; above = nodes_[above].parent) {
    transform = nodes_[above].parentFromNode * transform;
    hidden = hidden || nodes_[above].hidden;
  }
  for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next()) {
    if (const std::optional<SpaceCurve> curve = convertEdge(TopoDS::Edge(edges.Current())))
      curves_[hidden ? 1 : 0].push_back(curve->transformed(transform));
  }
}

void AssemblyBuilder::addPart(const TopoDS_Shape& shape, Node like) {
  const std::pair key(static_cast<const void*>(shape.TShape().get()), shape.Orientation());
  if (!partOfShape_.contains(key)) {
    SourcePart& part = parts_.emplace_back();
    part.shape = shape;
    part.name = like.name;
    for (int above = like.parent; above != Node::none && part.name.empty(); above = nodes_[above].parent)
      part.name = nodes_[above].name;
    if (shape.ShapeType() > TopAbs_COMPSOLID) TopExp::MapShapes(shape, TopAbs_FACE, part.faces);
    // Of a compound, only the loose faces are left.
    for (TopoDS_Iterator children(shape); children.More(); children.Next()) {
      if (children.Value().ShapeType() == TopAbs_FACE) part.faces.Add(children.Value());
    }
    for (int face = 1; face <= part.faces.Extent(); ++face)
      TopExp::MapShapes(part.faces(face), TopAbs_EDGE, part.edges);
    partOfShape_[key] = part.faces.IsEmpty() ? Node::none : sizeOf(parts_) - 1;
    if (part.faces.IsEmpty()) parts_.pop_back();
  }
  like.part = partOfShape_[key];
  if (like.part != Node::none) addNode(std::move(like));
}

AssemblyBuilder::ConvertedFace AssemblyBuilder::convert(const SourcePart& part, int index) const {
  const TopoDS_Face& source = TopoDS::Face(part.faces(index + 1));
  const auto found = notes_.find(source.TShape().get());
  const FaceNote note = found != notes_.end() ? found->second : FaceNote();
  try {
    Face face = translatingFailures([&] { return convertFace(source, part.edges); });
    face.colour = note.colour;
    face.name = note.name.empty() ? fmt::format("face {}", index + 1) : note.name;
    if (const Box2 kept = face.surface.domain().intersection(note.range.value_or(Box2()));
        kept.min.x < kept.max.x && kept.min.y < kept.max.y) {
      face.surface = face.surface.cut(kept);
      if (!face.loops.empty()) face.loops.front() = rectangleLoop(kept);
    }
    return {std::move(face), {}};
  } catch (const Error& error) {
    return {{}, error.what()};
  }
}

/// Adds the part, and returns how many of its faces are lost.
int AssemblyBuilder::gather(const SourcePart& source, std::vector<ConvertedFace>& faces, OcctReading& reading,
                            std::vector<TopoDS_Shape>& shapes) const {
  Model& model = reading.document.model;
  Part& part = model.parts.emplace_back(Part{source.name});
  std::vector<int> ids(faces.size(), -1);
  for (int index = 0; index < sizeOf(faces); ++index) {
    if (faces[index].fault.empty()) {
      part.faces.push_back(ids[index] = sizeOf(model.faces));
      model.faces.push_back(std::move(faces[index].face));
    } else {
      reading.document.warnings.push_back(
          fmt::format("face {} of '{}' is not drawn: {}", index + 1, part.name, faces[index].fault));
      model.faces.push_back({.removed = true});
    }
    const auto note = notes_.find(source.faces(index + 1).TShape().get());
    reading.document.faceIds.push_back(note != notes_.end() ? note->second.id : 0);
    shapes.push_back(note != notes_.end() && note->second.range ? TopoDS_Shape() : source.faces(index + 1));
  }
  convertEdges(source.edges, model, part);
  const bool isSolid = source.shape.ShapeType() == TopAbs_SOLID;
  const auto name = bodyNames_.find(source.shape.TShape().get());
  Body& body = part.bodies.emplace_back(
      Body{name != bodyNames_.end() ? name->second : "", isSolid ? BodyKind::solid : BodyKind::sheet});
  double largest = 0;
  for (TopExp_Explorer shells(source.shape, TopAbs_SHELL); isSolid && shells.More(); shells.Next()) {
    std::vector<int> shell;
    Box3 bounds;
    for (TopExp_Explorer each(shells.Current(), TopAbs_FACE); each.More(); each.Next()) {
      const int id = std::exchange(ids[source.faces.FindIndex(each.Current()) - 1], -1);
      if (id >= 0) bounds.add(model.faces[shell.emplace_back(id)].surface.controlBounds());
    }
    if (!shell.empty())
      body.shells.insert(bounds.diagonal() > largest ? body.shells.begin() : body.shells.end(), std::move(shell));
    largest = std::max(largest, bounds.diagonal());
  }
  std::erase(ids, -1);
  if (!ids.empty()) body.shells.push_back(std::move(ids));
  return sizeOf(faces) - sizeOf(part.faces);
}

OcctReading AssemblyBuilder::finish() {
  std::vector<std::vector<ConvertedFace>> faces(parts_.size());
  forEachInParallel(sizeOf(parts_), [&](int part) {
    faces[part].resize(parts_[part].faces.Extent());
    forEachInParallel(sizeOf(faces[part]), [&](int face) { faces[part][face] = convert(parts_[part], face); });
  });
  OcctReading reading;
  Model& model = reading.document.model;
  std::vector<TopoDS_Shape> shapes;
  std::vector<int> lost(parts_.size());
  for (int part = 0; part < sizeOf(parts_); ++part) lost[part] = gather(parts_[part], faces[part], reading, shapes);
  model.nodes = tidied(std::move(nodes_));
  for (const Node& node : model.nodes) reading.document.skippedFaces += node.part == Node::none ? 0 : lost[node.part];
  Part loose{"curves"};
  for (int hidden = 0; hidden < 2; ++hidden) {
    if (!curves_[hidden].empty())
      loose.bodies.push_back({.kind = BodyKind::curves, .curves = std::move(curves_[hidden]), .hidden = hidden == 1});
  }
  if (!loose.bodies.empty()) {
    model.nodes.push_back({.name = loose.name, .part = sizeOf(model.parts)});
    model.parts.push_back(std::move(loose));
  }
  reading.original = encodeShapes(shapes);
  return reading;
}

}  // namespace trimlab
