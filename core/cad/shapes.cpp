#include <BRep_Builder.hxx>
#include <BinTools.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <sstream>
#include "core/cad/occt.hpp"

namespace trimlab {

CadShapes::CadShapes(const std::vector<TopoDS_Face>& faces) {
  TopoDS_Compound all;
  BRep_Builder().MakeCompound(all);
  for (const TopoDS_Face& face : faces) BRep_Builder().Add(all, face);
  std::ostringstream stream;
  BinTools::Write(all, stream, false, false, BinTools_FormatVersion_VERSION_3);
  bytes_ = std::move(stream).str();
}

const std::vector<TopoDS_Face>& CadShapes::faces() const {
  std::call_once(decoded_, [&] {
    std::istringstream stream(bytes_);
    TopoDS_Shape all;
    BinTools::Read(all, stream);
    for (TopoDS_Iterator children(all); children.More(); children.Next())
      faces_.push_back(TopoDS::Face(children.Value()));
  });
  return faces_;
}

}  // namespace trimlab
