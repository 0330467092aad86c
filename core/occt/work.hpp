// What `trimlab-occt` does for each request of `cad/messages.hpp`.
#pragma once

#include <TopoDS_Shape.hxx>

#include "core/cad/mesher.hpp"
#include "core/cad/read.hpp"
#include "core/cad/splitter.hpp"

namespace trimlab {

OcctReading readFileWithOcct(CadText file, const std::string& path, LoadProgress& progress);

/// For each face's index, the faces that OpenCASCADE makes of those entities. It is null where it makes none.
std::vector<TopoDS_Shape> readStepFaces(std::string text, const std::map<int, std::vector<std::uint64_t>>& entities);

/// In OpenCASCADE's binary format. A null shape stays null.
std::string encodeShapes(const std::vector<TopoDS_Shape>& shapes);
std::vector<TopoDS_Shape> decodeShapes(const std::string& bytes);

/// Each shape is one face, or the several that it was split into.
std::vector<FaceMesh> meshShapes(const std::vector<TopoDS_Shape>& shapes, double deflection);

/// See `OcctSplitter`. Each shape is one face, or the several that it was split into.
SplitFaces splitShapes(const std::vector<TopoDS_Shape>& shapes, int firstOfSecondSet, double tolerance);

/// See `evaluationByOcct`.
std::vector<std::array<glm::vec3, 2>> evaluateWithOcct(const Surface& surface, int steps, bool cached);

}  // namespace trimlab
