#include "tests/support/occt_verdict.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <sstream>

#include "core/support/error.hpp"

namespace trimlab {

OcctVerdict occtVerdictOn(const std::string& text, bool bySpans) {
  STEPControl_Reader reader;
  std::istringstream stream(text);
  if (reader.ReadStream("text", stream) != IFSelect_RetDone) throw Error("OpenCASCADE cannot read the text");
  reader.TransferRoots();
  OcctVerdict verdict{0, BRepCheck_Analyzer(reader.OneShape()).IsValid()};
  for (TopExp_Explorer solids(reader.OneShape(), TopAbs_SOLID); solids.More(); solids.Next()) {
    GProp_GProps properties;
    if (bySpans)
      BRepGProp::VolumePropertiesGK(solids.Current(), properties, 1e-5, false, true);
    else
      BRepGProp::VolumeProperties(solids.Current(), properties, 1e-5);
    verdict.volume += properties.Mass();
    ++verdict.solids;
    for (TopExp_Explorer shells(solids.Current(), TopAbs_SHELL); shells.More(); shells.Next())
      verdict.isClosed = verdict.isClosed && BRep_Tool::IsClosed(shells.Current());
  }
  for (TopExp_Explorer edges(reader.OneShape(), TopAbs_EDGE); edges.More(); edges.Next())
    verdict.tolerance = std::max(verdict.tolerance, BRep_Tool::Tolerance(TopoDS::Edge(edges.Current())));
  return verdict;
}

}  // namespace trimlab
