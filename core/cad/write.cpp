#include "core/cad/write.hpp"

#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <TDataStd_Name.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <map>
#include <utility>

#include "core/cad/exchange.hpp"
#include "core/cad/isolation.hpp"
#include "core/cad/occt.hpp"
#include "core/io/file.hpp"

namespace trimlab {
namespace {

/// A part's shape, and what each of its faces became.
struct PartShape {
  TopoDS_Shape shape;
  std::vector<std::pair<int, TopoDS_Shape>> faces;
};

TopoDS_Shape solidIfClosed(const TopoDS_Shape& shell) {
  if (shell.ShapeType() != TopAbs_SHELL || !BRep_Tool::IsClosed(shell)) return shell;
  TopoDS_Solid solid;
  BRep_Builder().MakeSolid(solid);
  TopoDS_Shape closed = shell;
  closed.Closed(true);
  BRep_Builder().Add(solid, closed);
  return solid;
}

PartShape shapeOf(const Scene& scene, const Part& part) {
  PartShape result;
  TopoDS_Shell shell;
  BRep_Builder().MakeShell(shell);
  bool shareEdges = true;
  double tolerance = 1e-6;
  for (const int id : part.faces) {
    if (scene.compiled(id).grid.patches.empty()) continue;
    const Face& face = scene.model().faces[id];
    try {
      result.faces.emplace_back(id, translatingFailures([&] { return occtFaceOf(scene, id); }));
    } catch (const Error& error) {
      throw Error(fmt::format("{} of '{}': {}", face.name, part.name, error.what()));
    }
    BRep_Builder().Add(shell, result.faces.back().second);
    shareEdges = shareEdges && hasOriginal(scene, id);
    tolerance = std::max(tolerance, 2 * face.tolerance);
  }
  result.shape = shell;
  // Faces that were built from their curves have edges of their own, until they are sewn.
  if (part.closed && !shareEdges && !result.faces.empty()) {
    BRepBuilderAPI_Sewing sewing(tolerance);
    for (const auto& [id, face] : result.faces) sewing.Add(face);
    sewing.Perform();
    if (sewing.NbDeletedFaces() > 0 || sewing.NbFreeEdges() > 0) return result;
    for (auto& [id, face] : result.faces) face = sewing.Modified(face);
    result.shape = sewing.SewedShape();
  }
  if (part.closed) result.shape = solidIfClosed(result.shape);
  return result;
}

gp_Trsf similarityOf(const Instance& instance) {
  const glm::dmat4& m = instance.modelFromPart;
  const double scale = std::cbrt(std::abs(glm::determinant(m)));
  if (greatestStretch(m) > scale * (1 + 1e-6)) throw Error(fmt::format("'{}' is stretched unevenly", instance.name));
  gp_Trsf transform;
  transform.SetValues(m[0][0], m[1][0], m[2][0], m[3][0], m[0][1], m[1][1], m[2][1], m[3][1], m[0][2], m[1][2], m[2][2],
                      m[3][2]);
  return transform;
}

class StepAssembly {
 public:
  StepAssembly(const Scene& scene, const std::string& name) : scene_(scene) { describe(root_, name, {}); }

  void add(const Instance& instance) {
    gp_Trsf transform = similarityOf(instance);
    const Part& part = scene_.model().parts[instance.part];
    // A placement in STEP can neither mirror nor scale, and few readers heed its colour.
    const bool isRigid = std::abs(transform.ScaleFactor() - 1) < 1e-9;
    const std::pair key(instance.part, glm::packUnorm4x8(instance.colour.value_or(Colour(0))));
    TDF_Label label = isRigid ? labels_[key] : TDF_Label();
    if (label.IsNull()) {
      PartShape made = shapeOf(scene_, part);
      if (made.faces.empty()) return;
      if (!isRigid) {
        const BRepBuilderAPI_Transform copy(made.shape, std::exchange(transform, {}), true);
        made.shape = copy.ModifiedShape(made.shape);
        for (auto& [id, face] : made.faces) face = copy.ModifiedShape(face);
      }
      label = shapes_->AddShape(made.shape, false);
      describe(label, part.name, instance.colour);
      for (const auto& [id, face] : made.faces) {
        if (const auto& colour = scene_.model().faces[id].colour)
          describe(shapes_->AddSubShape(label, face), {}, colour);
      }
      if (isRigid) labels_[key] = label;
    }
    transform.SetScaleFactor(1);
    shapes_->AddComponent(root_, label, transform);
  }

  std::string encode() {
    shapes_->UpdateAssemblies();
    STEPCAFControl_Writer writer;
    const MemoryFile file("");
    if (!writer.Perform(document_, file.path().c_str())) throw Error("OpenCASCADE's STEP writer failed");
    return readFile(file.path());
  }

 private:
  static void describe(const TDF_Label& label, const std::string& name, const std::optional<Colour>& colour) {
    if (label.IsNull()) return;
    if (!name.empty()) TDataStd_Name::Set(label, TCollection_ExtendedString(name.c_str(), true));
    if (!colour) return;
    const Quantity_ColorRGBA rgba(Quantity_Color(colour->r, colour->g, colour->b, Quantity_TOC_sRGB), colour->a);
    XCAFDoc_DocumentTool::ColorTool(label)->SetColor(label, rgba, XCAFDoc_ColorSurf);
  }

  const Scene& scene_;
  Handle(TDocStd_Document) document_ = emptyDocument();
  Handle(XCAFDoc_ShapeTool) shapes_ = XCAFDoc_DocumentTool::ShapeTool(document_->Main());
  TDF_Label root_ = shapes_->NewShape();
  std::map<std::pair<int, std::uint32_t>, TDF_Label> labels_;
};

}  // namespace

std::string encodeStep(const Scene& scene, const std::string& name) {
  const auto encode = [&](LoadProgress& /*progress*/) {
    const Transcript quiet;
    StepAssembly assembly(scene, name);
    for (const Instance& instance : scene.model().instances) assembly.add(instance);
    return assembly.encode();
  };
  LoadProgress unwatched;
  return runIsolated(encode, 60 + 0.1 * static_cast<double>(scene.placements().size()), unwatched);
}

}  // namespace trimlab
