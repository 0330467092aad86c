#pragma once

#include <TDF_Label.hxx>
#include <deque>
#include <map>

#include "core/cad/occt.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Gathers shapes into parts and instances, so that a shape that is used many times is converted once.
class AssemblyBuilder {
 public:
  /// Where a shape goes, and what it inherits there.
  struct Context {
    std::string path;
    std::string partName;
    glm::dmat4 modelFromShape{1};
    std::optional<Colour> colour;
    int depth = 0;
  };

  /// A label of an XCAF document, with its names and colours.
  void addLabel(const TDF_Label& label, Context context);
  void addShape(const TopoDS_Shape& shape, Context context);
  /// Converts the faces in parallel. One that fails is counted and named in a warning.
  Document finish();

 private:
  struct SourcePart {
    std::string name;
    ShapeIndex faces;
    ShapeIndex edges;
    bool closed = false;
  };

  void noteSubShapes(const TDF_Label& label);
  void addInstance(const TopoDS_Shape& shape, const Context& context);
  Face convert(const SourcePart& part, int face) const;

  std::deque<SourcePart> parts_;
  std::map<std::pair<const void*, TopAbs_Orientation>, int> partOfShape_;
  std::map<const void*, Colour> faceColours_;
  std::map<const void*, std::string> names_;
  std::vector<Instance> instances_;
};

}  // namespace trimlab
