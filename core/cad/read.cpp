#include "core/cad/read.hpp"

#include <fmt/core.h>

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TransferBRep.hxx>
#include <Transfer_Binder.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <filesystem>
#include <sstream>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <Geom_Surface.hxx>
#include <Message_ProgressIndicator.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <StepGeom_BoundedSurface.hxx>
#include <StepSelect_WorkLibrary.hxx>
#include <StepToGeom.hxx>
#include <TopoDS_Compound.hxx>
#include "core/cad/assembly.hpp"
#include "core/cad/exchange.hpp"
#include "core/cad/healing.hpp"
#include "core/cad/isolation.hpp"
#include "core/cad/step_limits.hpp"
#include "core/io/document_bytes.hpp"
#include "core/io/encodings.hpp"
#include "core/io/file.hpp"

#if OCC_VERSION_HEX >= 0x070800
#include <StepData_Factors.hxx>
#endif

namespace trimlab {
namespace {

/// Passes on how far a transfer has come.
class TransferWatch final : public Message_ProgressIndicator {
 public:
  explicit TransferWatch(LoadProgress& progress) : progress_(progress) { progress.begin(step, start); }

 private:
  static constexpr const char* step = "Building the faces of";
  static constexpr double start = 0.25;

  void Show(const Message_ProgressScope& /*scope*/, bool /*forced*/) override {
    const double share = start + 0.55 * GetPosition();
    if (share > progress_.share + 0.004) progress_.begin(step, share);
  }

  LoadProgress& progress_;
};

bool isFaceEntity(const Handle(Standard_Transient) & entity) {
  const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
  if (!iges) return entity->IsKind(STANDARD_TYPE(StepShape_FaceSurface));
  return iges->TypeNumber() == 143 || iges->TypeNumber() == 144 || iges->TypeNumber() == 510;
}

/// It errs upwards by one or two, since a face also refers to its surface.
int mostLoopsIn(XSControl_WorkSession& file) {
  int most = 0;
  for (int i = 1; i <= file.Model()->NbEntities(); ++i) {
    const Handle(Standard_Transient)& entity = file.Model()->Value(i);
    if (isFaceEntity(entity)) most = std::max(most, file.Graph().Shareds(entity).NbEntities());
  }
  return most;
}

template <class Reader>
Handle(TDocStd_Document) transfer(Reader& reader, XSControl_WorkSession& file, LoadProgress& progress) {
  Handle(TDocStd_Document) document = emptyDocument();
  chooseHealing(mostLoopsIn(file));
  TransferWatch watch(progress);
  reader.Transfer(document, watch.Start());
  progress.begin("Converting", 0.8);
  return document;
}

/// The readers leave out a face that they cannot make sense of, and go on.
std::vector<std::string> lostFaces(const XSControl_WorkSession& file) {
  std::vector<std::string> warnings;
  const Handle(Interface_InterfaceModel)& model = file.Model();
  const Handle(Transfer_TransientProcess) process = file.TransferReader()->TransientProcess();
  for (int i = 1; process && i <= model->NbEntities(); ++i) {
    const Handle(Standard_Transient)& entity = model->Value(i);
    if (!isFaceEntity(entity) || !TransferBRep::ShapeResult(process, entity).IsNull()) continue;
    const bool isMalformed = model->Check(i, true)->HasFailed();
    // A face that was neither tried nor faulted is not part of any shape.
    if (!process->IsBound(entity) && !isMalformed) continue;
    const Handle(Interface_Check) check = isMalformed ? model->Check(i, true) : process->Check(entity);
    warnings.push_back(fmt::format("face {} is not drawn: {}", model->StringLabel(entity)->ToCString(),
                                   check->HasFailed() ? check->CFail(1) : "its geometry cannot be read"));
  }
  return warnings;
}

Document convertDocument(const Handle(TDocStd_Document) & source, const AssemblyBuilder::Context& root) {
  AssemblyBuilder builder;
  NCollection_Sequence<TDF_Label> labels;
  XCAFDoc_DocumentTool::ShapeTool(source->Main())->GetFreeShapes(labels);
  for (const TDF_Label& label : labels) builder.addLabel(label, root);
  return builder.finish();
}

/// Gives the STEP reader the files that an assembly refers to, however they were saved.
class ReferredFiles final : public StepSelect_WorkLibrary {
 public:
  int ReadFile(const char* path, Handle(Interface_InterfaceModel) & model,
               const Handle(Interface_Protocol) & protocol) const override {
    paths.emplace_back(path);
    try {
      std::istringstream stream(recogniseCadText(plainText(readFile(path))).text);
      if (ReadStream(path, stream, model, protocol) != 0) throw Error("it is not valid STEP");
      requireModestAssembly(*model);
      return 0;
    } catch (const Error& error) {
      faults.push_back(fmt::format("{}, to which it refers, is not drawn: {}", path, error.what()));
      return -1;
    }
  }

  mutable std::vector<std::string> paths;
  mutable std::vector<std::string> faults;
};

/// Once it is recorded as the controller of STEP, new readers open their files through `files`.
class ReferringController final : public STEPCAFControl_Controller {
 public:
  explicit ReferringController(const Handle(ReferredFiles) & files) { myAdaptorLibrary = files; }
  DEFINE_STANDARD_RTTI_INLINE(ReferringController, STEPCAFControl_Controller)
};

void noteLostFaces(const XSControl_WorkSession& file, const std::string& prefix, Document& document) {
  for (const std::string& warning : lostFaces(file)) {
    document.warnings.push_back(prefix + warning);
    ++document.skippedFaces;
  }
}

void noteReferredFiles(const STEPCAFControl_Reader& reader, const ReferredFiles& files, Document& document) {
  document.referredFiles = files.paths;
  document.warnings.insert(document.warnings.end(), files.faults.begin(), files.faults.end());
  for (const Handle(STEPCAFControl_ExternFile) & file : reader.ExternFiles()) {
    const std::string name = file->GetName()->ToCString();
    const auto namesIt = [&](const std::string& fault) { return fault.find(name + ", to which") != std::string::npos; };
    if (file->GetTransferStatus()) {
      noteLostFaces(*file->GetWS(), name + ": ", document);
    } else if (std::none_of(files.faults.begin(), files.faults.end(), namesIt)) {
      document.warnings.push_back(name + ", to which it refers, is not drawn: it has no shapes");
    }
  }
}

Handle(Geom_Surface) makeSurface(const Handle(StepGeom_Surface) & entity) {
#if OCC_VERSION_HEX >= 0x070800
  return StepToGeom::MakeSurface(entity, StepData_Factors());
#else
  return StepToGeom::MakeSurface(entity);
#endif
}

/// For a file with no shapes: each bounded surface that is no part of something else, such as a mesh, as a face.
Document bareSurfaces(const XSControl_Reader& reader, const AssemblyBuilder::Context& root) {
  const Handle(Interface_InterfaceModel) model = reader.Model();
  const Interface_Graph& graph = reader.WS()->Graph();
  TopoDS_Compound faces;
  BRep_Builder().MakeCompound(faces);

  for (int i = 1; i <= model->NbEntities(); ++i) {
    const Handle(Standard_Transient)& entity = model->Value(i);
    if (!entity->IsKind(STANDARD_TYPE(StepGeom_BoundedSurface)) || graph.Sharings(entity).NbEntities() > 0) continue;
    const Handle(Geom_Surface) surface = makeSurface(Handle(StepGeom_Surface)::DownCast(entity));
    if (surface) BRep_Builder().Add(faces, BRepBuilderAPI_MakeFace(surface, Precision::Confusion()).Face());
  }
  AssemblyBuilder builder;
  builder.addShape(faces, root);
  return builder.finish();
}

Document readStep(std::string text, const std::string& path, const AssemblyBuilder::Context& root,
                  LoadProgress& progress) {
  const Transcript transcript;
  STEPCAFControl_Reader reader;
  reader.SetGDTMode(false);
  reader.SetLayerMode(false);
  reader.SetPropsMode(false);
  reader.SetMatMode(false);
  reader.SetViewMode(false);
  std::istringstream stream(std::move(text));
  if (reader.ChangeReader().ReadStream(path.c_str(), stream) != IFSelect_RetDone) {
    throw Error("it is not valid STEP" + transcript.syntaxError());
  }
  requireModestAssembly(*reader.Reader().Model());
  const Handle(ReferredFiles) files = new ReferredFiles;
  const Handle(ReferringController) controller = new ReferringController(files);
  controller->Record("STEP");
  reader.ChangeReader().WS()->SetLoadedFile(std::filesystem::absolute(path).c_str());
  Document document = convertDocument(transfer(reader, *reader.Reader().WS(), progress), root);
  noteLostFaces(*reader.Reader().WS(), "", document);
  noteReferredFiles(reader, *files, document);
  if (document.model.faces.empty() && document.warnings.empty()) document = bareSurfaces(reader.Reader(), root);
  if (const std::string error = transcript.syntaxError(); !error.empty() && files->faults.empty()) {
    document.warnings.push_back("part of the file is not valid STEP" + error);
  }
  return document;
}

Document readIges(const std::string& text, const AssemblyBuilder::Context& root, LoadProgress& progress) {
  const Transcript transcript;
  IGESCAFControl_Reader reader;
  reader.SetLayerMode(false);
  if (reader.ReadFile(MemoryFile(text).path().c_str()) != IFSelect_RetDone) throw Error("it is not valid IGES");
  Document document = convertDocument(transfer(reader, *reader.WS(), progress), root);
  noteLostFaces(*reader.WS(), "", document);
  return document;
}

Document readBrep(std::string text, const AssemblyBuilder::Context& root) {
  const Transcript transcript;
  std::istringstream stream(std::move(text));
  // Without this, the reader loops for ever on a number that it cannot parse.
  stream.exceptions(std::ios::failbit);
  TopoDS_Shape shape;
  try {
    BRepTools::Read(shape, stream, BRep_Builder());
  } catch (const std::ios::failure&) {
    stream.clear();
    const std::string_view read = stream.view().substr(0, stream.tellg());
    throw Error(fmt::format("it is not valid BREP at line {}", std::count(read.begin(), read.end(), '\n') + 1));
  }
  if (shape.IsNull()) throw Error("it is not valid BREP");
  AssemblyBuilder builder;
  builder.addShape(shape, root);
  return builder.finish();
}

}  // namespace

Document readCad(CadText file, const std::string& path, LoadProgress& progress) {
  AssemblyBuilder::Context root;
  root.partName = std::filesystem::path(path).stem().string();
  const auto read = [&](LoadProgress& watched) {
    Document document;
    if (file.format == CadFormat::step) document = readStep(std::move(file.text), path, root, watched);
    if (file.format == CadFormat::iges) document = readIges(file.text, root, watched);
    if (file.format == CadFormat::brep) document = readBrep(std::move(file.text), root);
    return toBytes(document, document.original->bytes());
  };
  std::string shapes;
  Document document = fromBytes(runIsolated(read, 20 + 1e-5 * static_cast<double>(file.text.size()), progress), shapes);
  document.original = std::make_shared<CadShapes>(std::move(shapes));
  return document;
}

}  // namespace trimlab
