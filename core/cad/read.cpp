#include "core/cad/read.hpp"

#include <fmt/core.h>

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <Interface_Check.hxx>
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

#include <Message_ProgressIndicator.hxx>
#include "core/cad/assembly.hpp"
#include "core/cad/exchange.hpp"

namespace trimlab {
namespace {

/// Passes on how far a transfer has come, and stops it when the load is cancelled.
class TransferWatch final : public Message_ProgressIndicator {
 public:
  explicit TransferWatch(LoadProgress& progress) : progress_(progress) {
    progress.begin("Building the faces of", start);
  }

 private:
  static constexpr double start = 0.25;

  Standard_Boolean UserBreak() override { return progress_.cancelled; }
  void Show(const Message_ProgressScope& /*scope*/, Standard_Boolean /*forced*/) override {
    progress_.share = start + 0.55 * GetPosition();
  }

  LoadProgress& progress_;
};

template <class Reader>
Handle(TDocStd_Document) transfer(Reader& reader, LoadProgress& progress) {
  Handle(TDocStd_Document) document = emptyDocument();
  TransferWatch watch(progress);
  reader.Transfer(document, watch.Start());
  progress.begin("Converting", 0.8);
  return document;
}

bool isFaceEntity(const Handle(Standard_Transient) & entity) {
  const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
  if (!iges) return entity->IsKind(STANDARD_TYPE(StepShape_FaceSurface));
  return iges->TypeNumber() == 143 || iges->TypeNumber() == 144 || iges->TypeNumber() == 510;
}

/// The readers leave out a face that they cannot make sense of, and go on.
std::vector<std::string> lostFaces(const XSControl_Reader& reader) {
  std::vector<std::string> warnings;
  const Handle(Interface_InterfaceModel) model = reader.Model();
  const Handle(Transfer_TransientProcess) process = reader.WS()->TransferReader()->TransientProcess();
  for (int i = 1; process && i <= model->NbEntities(); ++i) {
    const Handle(Standard_Transient)& entity = model->Value(i);
    if (!isFaceEntity(entity) || !TransferBRep::ShapeResult(process, entity).IsNull()) continue;
    const Handle(Interface_Check) check =
        model->Check(i, true)->HasFailed() ? model->Check(i, true) : process->Check(entity);
    // A face that was neither tried nor faulted is not part of any shape.
    if (!process->IsBound(entity) && !check->HasFailed()) continue;
    warnings.push_back(fmt::format("face {} is not drawn: {}", model->StringLabel(entity)->ToCString(),
                                   check->HasFailed() ? check->CFail(1) : "its geometry cannot be read"));
  }
  return warnings;
}

Document convertDocument(const Handle(TDocStd_Document) & source, const XSControl_Reader& reader,
                         const AssemblyBuilder::Context& root) {
  AssemblyBuilder builder;
  TDF_LabelSequence labels;
  XCAFDoc_DocumentTool::ShapeTool(source->Main())->GetFreeShapes(labels);
  for (const TDF_Label& label : labels) builder.addLabel(label, root);
  Document document = builder.finish();
  for (std::string& warning : lostFaces(reader)) {
    document.warnings.push_back(std::move(warning));
    ++document.skippedFaces;
  }
  return document;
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
  const Handle(TDocStd_Document) source = transfer(reader, progress);
  Document document = convertDocument(source, reader.Reader(), root);
  if (const std::string error = transcript.syntaxError(); !error.empty()) {
    document.warnings.push_back("part of the file is not valid STEP" + error);
  }
  return document;
}

Document readIges(const std::string& text, const AssemblyBuilder::Context& root, LoadProgress& progress) {
  const Transcript transcript;
  IGESCAFControl_Reader reader;
  reader.SetLayerMode(false);
  if (reader.ReadFile(MemoryFile(text).path().c_str()) != IFSelect_RetDone) throw Error("it is not valid IGES");
  const Handle(TDocStd_Document) source = transfer(reader, progress);
  return convertDocument(source, reader, root);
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
  return translatingFailures([&] {
    if (file.format == CadFormat::step) return readStep(std::move(file.text), path, root, progress);
    return file.format == CadFormat::iges ? readIges(file.text, root, progress) : readBrep(std::move(file.text), root);
  });
}

}  // namespace trimlab
