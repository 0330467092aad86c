#include "core/io/document_bytes.hpp"

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

// The archive finds each type's `serialize` in its own namespace. One function both writes and reads.
namespace cereal {

template <class Archive, int Length, class Number>
void serialize(Archive& archive, glm::vec<Length, Number>& vector) {
  archive(binary_data(&vector, sizeof(vector)));
}
void serialize(auto& archive, glm::dmat4& matrix) { archive(binary_data(&matrix, sizeof(matrix))); }
void serialize(auto& archive, trimlab::KnotVector& knots) { archive(knots.degree, knots.values); }
void serialize(auto& archive, trimlab::TrimCurve& trim) {
  archive(trim.curve.knots, trim.curve.points, trim.edge, trim.seam);
}
void serialize(auto& archive, trimlab::Face& face) {
  // No CAD file has charts.
  auto& [name, surface, loops, kind, reversed, tolerance, colour, chart] = face;
  archive(name, surface.knots, surface.points, loops, kind, reversed, tolerance, colour);
}
void serialize(auto& archive, trimlab::Part& part) { archive(part.name, part.faces, part.closed); }
void serialize(auto& archive, trimlab::Instance& instance) {
  archive(instance.name, instance.part, instance.modelFromPart, instance.colour);
}
void serialize(auto& archive, trimlab::Document& document) {
  archive(document.model.faces, document.model.parts, document.model.instances, document.skippedFaces,
          document.warnings, document.referredFiles);
}

}  // namespace cereal

namespace trimlab {

std::string toBytes(const Document& document, const std::string& shapes) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive{stream}(document, shapes);
  return std::move(stream).str();
}

Document fromBytes(std::string bytes, std::string& shapes) {
  std::istringstream stream(std::move(bytes));
  Document document;
  cereal::BinaryInputArchive{stream}(document, shapes);
  return document;
}

}  // namespace trimlab
