#include "core/cad/assembly.hpp"

#include <fmt/core.h>

#include <BRep_Tool.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

#include "core/cad/convert_face.hpp"
#include "core/cad/step_limits.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

/// Empty if the file gives none; the readers then make one up from the label or the kind of shape.
std::string nameOf(const TDF_Label& label) {
  Handle(TDataStd_Name) attribute;
  if (!label.FindAttribute(TDataStd_Name::GetID(), attribute)) return {};
  std::string name = TCollection_AsciiString(attribute->Get()).ToCString();
  for (const char* madeUp : {"=>", "Open CASCADE STEP translator", "COMPOUND", "SOLID", "SHELL", "FACE", "ASSEMBLY"}) {
    if (name == madeUp || (name.starts_with(madeUp) && std::isupper(madeUp[1]) == 0)) return {};
  }
  return name;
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

bool isClosed(const TopoDS_Shape& shape) {
  if (shape.ShapeType() != TopAbs_SOLID) return false;
  for (TopExp_Explorer shells(shape, TopAbs_SHELL); shells.More(); shells.Next()) {
    if (!BRep_Tool::IsClosed(shells.Current())) return false;
  }
  return true;
}

void descend(AssemblyBuilder::Context& context) {
  if (++context.depth > deepestNesting) throw Error(fmt::format("assemblies nest deeper than {}", deepestNesting));
}

}  // namespace

void AssemblyBuilder::addLabel(const TDF_Label& label, Context context) {
  descend(context);
  TDF_Label definition = label;
  if (XCAFDoc_ShapeTool::GetReferredShape(label, definition)) {
    context.modelFromShape *= toGlm(XCAFDoc_ShapeTool::GetLocation(label).Transformation());
  }
  for (const TDF_Label& source : {definition, label}) {
    if (const std::optional<Colour> colour = colourOf(source)) context.colour = colour;
  }
  if (const std::string name = nameOf(definition); !name.empty()) {
    context.partName = name;
    context.path += (context.path.empty() ? "" : "/") + name;
  }
  NCollection_Sequence<TDF_Label> components;
  if (XCAFDoc_ShapeTool::GetComponents(definition, components)) {
    for (const TDF_Label& component : components) addLabel(component, context);
  } else if (XCAFDoc_ShapeTool::IsReference(definition)) {
    addLabel(definition, context);
  } else {
    noteSubShapes(definition);
    addShape(XCAFDoc_ShapeTool::GetShape(definition), context);
  }
}

void AssemblyBuilder::noteSubShapes(const TDF_Label& label) {
  NCollection_Sequence<TDF_Label> subShapes;
  XCAFDoc_ShapeTool::GetSubShapes(label, subShapes);
  for (const TDF_Label& subShape : subShapes) {
    const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(subShape);
    if (shape.IsNull()) continue;
    if (const std::string name = nameOf(subShape); !name.empty()) names_[shape.TShape().get()] = name;
    const std::optional<Colour> colour = colourOf(subShape);
    if (!colour) continue;
    // A face's own colour beats its solid's.
    if (shape.ShapeType() == TopAbs_FACE) faceColours_[shape.TShape().get()] = *colour;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
      faceColours_.try_emplace(faces.Current().TShape().get(), *colour);
    }
  }
}

void AssemblyBuilder::addShape(const TopoDS_Shape& shape, Context context) {
  if (shape.IsNull()) return;
  descend(context);
  context.modelFromShape *= toGlm(shape.Location().Transformation());
  const TopoDS_Shape local = shape.Located({});
  if (shape.ShapeType() <= TopAbs_COMPSOLID) {
    for (TopoDS_Iterator children(local); children.More(); children.Next()) {
      if (children.Value().ShapeType() < TopAbs_FACE) addShape(children.Value(), context);
    }
  }
  addInstance(local, context);
}

void AssemblyBuilder::addInstance(const TopoDS_Shape& shape, const Context& context) {
  const auto [entry, isNew] = partOfShape_.try_emplace({shape.TShape().get(), shape.Orientation()}, sizeOf(parts_));
  if (isNew) {
    SourcePart& part = parts_.emplace_back();
    part.name = context.partName;
    part.closed = isClosed(shape);
    if (shape.ShapeType() > TopAbs_COMPSOLID) TopExp::MapShapes(shape, TopAbs_FACE, part.faces);
    // Of a compound, only the loose faces are left.
    for (TopoDS_Iterator children(shape); children.More(); children.Next()) {
      if (children.Value().ShapeType() == TopAbs_FACE) part.faces.Add(children.Value());
    }
    for (int face = 1; face <= part.faces.Extent(); ++face)
      TopExp::MapShapes(part.faces(face), TopAbs_EDGE, part.edges);
  }
  if (parts_[entry->second].faces.IsEmpty()) return;
  if (sizeOf(instances_) == mostInstances)
    throw Error(fmt::format("it has more than the limit of {} instances", mostInstances));
  instances_.push_back(
      {context.path.empty() ? context.partName : context.path, entry->second, context.modelFromShape, context.colour});
}

Face AssemblyBuilder::convert(const SourcePart& part, int face) const {
  const TopoDS_Face& source = TopoDS::Face(part.faces(face + 1));
  Face converted = translatingFailures([&] { return convertFace(source, part.edges); });
  const void* key = source.TShape().get();
  if (faceColours_.contains(key)) converted.colour = faceColours_.at(key);
  converted.name = names_.contains(key) ? names_.at(key) : fmt::format("face {}", face + 1);
  return converted;
}

Document AssemblyBuilder::finish() {
  struct Job {
    int part;
    int face;
    Face converted;
    std::string fault;
  };
  std::vector<Job> jobs;
  for (int part = 0; part < sizeOf(parts_); ++part) {
    for (int face = 0; face < parts_[part].faces.Extent(); ++face) jobs.push_back({part, face, {}, {}});
  }
  forEachInParallel(sizeOf(jobs), [&](int index) {
    try {
      jobs[index].converted = convert(parts_[jobs[index].part], jobs[index].face);
    } catch (const Error& error) {
      jobs[index].fault = error.what();
    }
  });

  Document document;
  Model& model = document.model;
  std::vector<TopoDS_Face> shapes;
  std::vector<int> newIndex(parts_.size());
  std::vector<int> skipped(parts_.size());
  for (Job& job : jobs) {
    const SourcePart& part = parts_[job.part];
    if (job.face == 0) newIndex[job.part] = model.addPart(part.name, {}, part.closed);
    if (job.fault.empty()) {
      model.parts.back().faces.push_back(sizeOf(model.faces));
      model.faces.push_back(std::move(job.converted));
      shapes.push_back(TopoDS::Face(part.faces(job.face + 1)));
    } else {
      document.warnings.push_back(fmt::format("face {} of '{}' is not drawn: {}", job.face + 1, part.name, job.fault));
      model.parts.back().closed = false;
      ++skipped[job.part];
    }
  }
  model.instances = std::move(instances_);
  for (Instance& instance : model.instances) {
    document.skippedFaces += skipped[instance.part];
    instance.part = newIndex[instance.part];
  }
  document.original = std::make_shared<CadShapes>(shapes);
  return document;
}

}  // namespace trimlab
