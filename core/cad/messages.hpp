// What passes between trimlab and `trimlab-occt`. It is no file format: both come from one build.
#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "core/cad/mesher.hpp"
#include "core/cad/read.hpp"
#include "core/cad/splitter.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {

/// The helper's one argument. It changes with any message.
constexpr std::string_view helperGreeting = "--serve=4";

/// The last letter of a request, and of a reply.
enum class Request : char { read = 'r', keepFaces = 'k', mesh = 'm', evaluate = 'v', split = 's' };
enum class Reply : char { progress = 'p', answer = 'a', error = 'e' };

/// It is answered with an `OcctReading`.
struct ReadRequest {
  CadText file;
  std::string path;
};

/// The faces that later requests name by index: OpenCASCADE's own, or else those entities of a STEP file.
struct KeepFacesRequest {
  std::string original;
  std::string step;
  std::map<int, std::vector<std::uint64_t>> entities;
};

/// It is answered with a `FaceMesh` for each face.
struct MeshRequest {
  /// For each, the index of a kept face, or -1 for the next of `made`.
  std::vector<int> kept;
  std::vector<Face> made;
  double deflection = 0;
  int threads = allowedThreads();
};

struct EvaluateRequest {
  /// With no points, it stands for the last one.
  Surface surface;
  int steps = 0;
  bool cached = false;
  int threads = allowedThreads();
};

/// It is answered with `SplitFaces`.
struct SplitRequest {
  std::string step;
  /// For each face's index, its entities.
  std::map<int, std::vector<std::uint64_t>> entities;
  int firstOfSecondSet = 0;
  double tolerance = 0;
};

template <class Message>
std::string pack(const Message& message) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive{stream}(message);
  return std::move(stream).str();
}

template <class Message>
Message unpack(std::string bytes) {
  std::istringstream stream(std::move(bytes));
  Message message{};
  cereal::BinaryInputArchive{stream}(message);
  return message;
}

template <class T>
void save(auto& archive, const Rare<T>& rare) {
  archive(rare ? std::optional(*rare) : std::nullopt);
}
template <class T>
void load(auto& archive, Rare<T>& rare) {
  std::optional<T> value;
  archive(value);
  rare = value ? Rare<T>(std::move(*value)) : Rare<T>();
}

// One function both writes and reads. Fields that no file from OpenCASCADE has are left out.
void serialize(auto& archive, KnotVector& knots) { archive(knots.degree, knots.values); }
void serialize(auto& archive, Surface& surface) { archive(surface.knots, surface.points); }
void serialize(auto& archive, TrimCurve& trim) { archive(trim.curve.knots, trim.curve.points, trim.edge, trim.seam); }
void serialize(auto& archive, EllipticArc& arc) { archive(arc.centre, arc.axisX, arc.axisY, arc.from, arc.to); }
void serialize(auto& archive, SpaceCurve& curve) { archive(curve.spline.knots, curve.spline.points, curve.arc); }
void serialize(auto& archive, ExactForm& form) {
  archive(form.origin, form.axis, form.reference, form.radius, form.tubeRadius, form.angle, form.profile, form.base);
}
void serialize(auto& archive, Face& face) {
  archive(face.name, face.surface, face.loops, face.kind, face.reversed, face.tolerance, face.colour, face.form,
          face.removed);
}
void serialize(auto& archive, Edge& edge) { archive(edge.curve, edge.vertices); }
void serialize(auto& archive, Body& body) { archive(body.name, body.kind, body.shells, body.curves, body.hidden); }
void serialize(auto& archive, Part& part) { archive(part.name, part.faces, part.bodies, part.edges, part.vertices); }
void serialize(auto& archive, Node& node) {
  archive(node.name, node.instanceName, node.parent, node.part, node.parentFromNode, node.colour, node.hidden);
}
void serialize(auto& archive, OcctReading& reading) {
  Document& document = reading.document;
  archive(document.model.faces, document.model.parts, document.model.nodes, document.skippedFaces, document.warnings,
          document.referredFiles, document.faceIds, reading.original);
}
void serialize(auto& archive, ReadRequest& request) {
  archive(request.file.format, request.file.text, request.file.encoding, request.path);
}
void serialize(auto& archive, KeepFacesRequest& request) { archive(request.original, request.step, request.entities); }
void serialize(auto& archive, MeshRequest& request) {
  archive(request.kept, request.made, request.deflection, request.threads);
}
void serialize(auto& archive, EvaluateRequest& request) {
  archive(request.surface, request.steps, request.cached, request.threads);
}
void serialize(auto& archive, SplitRequest& request) {
  archive(request.step, request.entities, request.firstOfSecondSet, request.tolerance);
}
void serialize(auto& archive, EdgeUse& use) { archive(use.edge, use.forward); }
void serialize(auto& archive, FacePiece& piece) {
  archive(piece.face, piece.loops, piece.point, piece.normal, piece.identity);
}
void serialize(auto& archive, SplitFaces& split) {
  archive(split.pieces, split.edges, split.vertices, split.givenVertices);
}

/// A mesh is most of what the peer waits for, so its lists pass whole.
void serialize(auto& archive, FaceMesh& mesh) {
  const auto whole = [&](auto& list) {
    std::uint64_t size = list.size();
    archive(size);
    list.resize(size);
    archive(cereal::binary_data(list.data(), size * sizeof(list[0])));
  };
  whole(mesh.positions);
  whole(mesh.normals);
  whole(mesh.triangles);
  whole(mesh.edges);
}

}  // namespace trimlab

namespace cereal {

template <class Archive, int Length, class Number>
void serialize(Archive& archive, glm::vec<Length, Number>& vector) {
  archive(binary_data(&vector, sizeof(vector)));
}
void serialize(auto& archive, glm::dmat4& matrix) { archive(binary_data(&matrix, sizeof(matrix))); }

}  // namespace cereal
