#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <span>

#include "core/io/trimlab_file.hpp"
#include "core/model/tree.hpp"
#include "core/support/text.hpp"

// The layout is by hand, so that a curve or a row of control points is one line that a person can read.

namespace trimlab {
namespace {

std::string jsonString(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class Items, class Write>
std::string jsonList(const Items& items, const Write& write, std::string_view indent = {}) {
  std::vector<std::string> parts;
  parts.reserve(items.size());
  for (const auto& item : items) parts.push_back(write(item));
  if (indent.empty() || parts.empty()) return fmt::format("[{}]", join(parts));
  return fmt::format("[\n{0}  {1}\n{0}]", indent, join(parts, fmt::format(",\n{}  ", indent)));
}

/// The shortest text that reads back exactly.
constexpr auto jsonNumber = [](auto value) { return std::isfinite(value) ? fmt::format("{}", value) : "null"; };

constexpr auto jsonPoint = [](const auto& point) {
  const int last = point.length() - 1;
  return jsonList(std::span(&point.x, point[last] == 1 ? last : last + 1), jsonNumber);
};

std::string colourField(const std::optional<Colour>& colour) {
  return colour ? ", \"colour\": " + jsonPoint(*colour) : "";
}

std::string jsonCurve(const TrimCurve& trim) {
  return fmt::format(R"({{"degree": {}, "knots": {}, "points": {}{}{}}})", trim.curve.knots.degree,
                     jsonList(trim.curve.knots.values, jsonNumber), jsonList(trim.curve.points, jsonPoint),
                     trim.edge == TrimCurve::noEdge ? "" : fmt::format(", \"edge\": {}", trim.edge),
                     trim.seam ? ", \"seam\": true" : "");
}

constexpr std::string_view fieldIndent = "      ";

std::string jsonLoops(const std::vector<TrimLoop>& loops) {
  return jsonList(loops, [](const TrimLoop& loop) { return jsonList(loop, jsonCurve, "        "); }, fieldIndent);
}

/// The loops of each joint domain, in the order of their first faces.
using Joints = std::vector<const std::vector<TrimLoop>*>;

Joints jointsOf(const Model& model) {
  Joints joints;
  for (const Face& face : model.faces) {
    if (face.chart && std::ranges::count(joints, face.chart->loops.get()) == 0)
      joints.push_back(face.chart->loops.get());
  }
  return joints;
}

std::string jointsField(const Joints& joints) {
  const auto jsonJoint = [](const auto* loops) {
    return fmt::format("{{\n      \"loops\": {}\n    }}", jsonLoops(*loops));
  };
  return joints.empty() ? "" : fmt::format("  \"joints\": {},\n", jsonList(joints, jsonJoint, "  "));
}

std::string trimField(const Face& face, const Joints& joints) {
  if (!face.chart) return "\"loops\": " + jsonLoops(face.loops);
  const Surface& map = face.chart->map;
  std::vector<std::vector<glm::dvec3>> rows(map.count(1));
  for (int i = 0; i < sizeOf(map.points); ++i)
    rows[i / map.count(0)].emplace_back(glm::dvec2(map.points[i]), map.points[i].w);
  return fmt::format(R"("chart": {{"joint": {}, "points": {}}})",
                     std::ranges::find(joints, face.chart->loops.get()) - joints.begin(),
                     jsonList(rows, [](const auto& row) { return jsonList(row, jsonPoint); }));
}

std::string jsonVector(const glm::dvec3& vector) { return jsonList(std::span(&vector.x, 3), jsonNumber); }
std::string jsonIds(const std::vector<int>& ids) { return fmt::format("[{}]", fmt::join(ids, ", ")); }
std::string hiddenField(bool hidden) { return hidden ? ", \"hidden\": true" : ""; }
std::string layersField(const std::vector<std::string>& layers) {
  return layers.empty() ? "" : ", \"layers\": " + jsonList(layers, jsonString);
}

/// Without the braces round them.
std::string spaceCurveFields(const SpaceCurve& curve) {
  if (const std::optional<EllipticArc>& arc = curve.arc) {
    return fmt::format(R"("centre": {}, "axes": [{}, {}], "angles": [{}, {}])", jsonVector(arc->centre),
                       jsonVector(arc->axisX), jsonVector(arc->axisY), arc->from, arc->to);
  }
  const KnotVector& knots = curve.spline.knots;
  return fmt::format(
      R"("degree": {}{}, "points": {})", knots.degree,
      knots == KnotVector::bezier(knots.degree) ? "" : ", \"knots\": " + jsonList(knots.values, jsonNumber),
      jsonList(curve.spline.points, jsonPoint));
}

std::string surfaceFields(const Surface& surface) {
  std::vector<std::span<const glm::dvec4>> rows;
  for (std::span rest(surface.points); !rest.empty(); rest = rest.subspan(rows.back().size())) {
    rows.push_back(rest.first(std::clamp(surface.count(0), 1, sizeOf(rest))));
  }
  return fmt::format(
      "\"degrees\": [{}, {}],\n      \"knots\": {},\n      \"points\": {}", surface.knots[0].degree,
      surface.knots[1].degree,
      jsonList(surface.knots, [](const KnotVector& knots) { return jsonList(knots.values, jsonNumber); }),
      jsonList(rows, [](const auto& row) { return jsonList(row, jsonPoint); }, fieldIndent));
}

std::string formField(const ExactForm& form) {
  std::string text = fmt::format(R"("form": {{"origin": {}, "axis": {}, "reference": {})", jsonVector(form.origin),
                                 jsonVector(form.axis), jsonVector(form.reference));
  for (const auto& [key, value] :
       {std::pair("radius", form.radius), {"tube_radius", form.tubeRadius}, {"angle", form.angle}}) {
    if (value != 0) text += fmt::format(", \"{}\": {}", key, jsonNumber(value));
  }
  if (form.profile) text += fmt::format(", \"profile\": {{{}}}", spaceCurveFields(*form.profile));
  if (form.base) text += fmt::format(", \"base\": {{{}}}", surfaceFields(*form.base));
  return text + "},\n      ";
}

std::string meshField(const TriangleMesh& mesh) {
  const auto jsonTriangle = [](const glm::ivec3& corners) { return jsonIds({corners.x, corners.y, corners.z}); };
  return fmt::format("\"mesh\": {{\n        \"points\": {},\n        \"triangles\": {}\n      }}",
                     jsonList(mesh.points, jsonVector), jsonList(mesh.triangles, jsonTriangle));
}

std::string jsonFace(const Face& face, const Joints& joints) {
  const std::string shape = face.mesh ? meshField(*face.mesh)
                                      : fmt::format("{}{},\n      {}", face.form ? formField(*face.form) : "",
                                                    surfaceFields(face.surface), trimField(face, joints));
  return fmt::format("{{\n      \"name\": {}, \"kind\": \"{}\"{}, \"tolerance\": {}{}{}{},\n      {}\n    }}",
                     jsonString(face.name), nameOf(face.kind),
                     face.mesh ? "" : fmt::format(", \"reversed\": {}", face.reversed), jsonNumber(face.tolerance),
                     colourField(face.colour), hiddenField(face.hidden), layersField(face.layers), shape);
}

/// Whether its list of faces and one flag say all of it.
bool isPlainPart(const Part& part) {
  const auto isOnlyBody = [&](BodyKind kind) {
    return part.bodies == std::vector{Body{.kind = kind, .shells = {part.faces}}};
  };
  return part.edges.empty() && part.vertices.empty() && (isOnlyBody(BodyKind::solid) || isOnlyBody(BodyKind::sheet));
}

std::string jsonBody(const Body& body) {
  const auto jsonSpaceCurve = [](const SpaceCurve& curve) { return fmt::format("{{{}}}", spaceCurveFields(curve)); };
  return fmt::format(R"({{"name": {}, "kind": "{}", "shells": {}{}{}{}}})", jsonString(body.name), nameOf(body.kind),
                     jsonList(body.shells, jsonIds), hiddenField(body.hidden), layersField(body.layers),
                     body.curves.empty() ? "" : ", \"curves\": " + jsonList(body.curves, jsonSpaceCurve, "        "));
}

std::string jsonPart(const Part& part) {
  if (isPlainPart(part))
    return fmt::format(R"({{"name": {}, "closed": {}, "faces": {}}})", jsonString(part.name),
                       part.bodies[0].kind == BodyKind::solid, jsonIds(part.faces));
  const auto jsonEdge = [](const Edge& edge) {
    return fmt::format(R"({{"vertices": [{}, {}], {}}})", edge.vertices.x, edge.vertices.y,
                       spaceCurveFields(edge.curve));
  };
  return fmt::format(
      "{{\n      \"name\": {}, \"faces\": {},\n      \"bodies\": {},\n      \"vertices\": {},\n      \"edges\": {}\n   "
      " }}",
      jsonString(part.name), jsonIds(part.faces), jsonList(part.bodies, jsonBody, fieldIndent),
      jsonList(part.vertices, jsonVector, fieldIndent), jsonList(part.edges, jsonEdge, fieldIndent));
}

std::string transformField(const glm::dmat4& transform) {
  const glm::dmat4 rows = glm::transpose(transform);
  const auto jsonRow = [](const glm::dvec4& row) { return jsonList(std::span(&row.x, 4), jsonNumber); };
  return ", \"transform\": " + jsonList(std::array{rows[0], rows[1], rows[2]}, jsonRow);
}

/// Of an instance or a node.
template <class Placer>
std::string lookFields(const Placer& placer) {
  const auto jsonOverride = [](const auto& entry) {
    return fmt::format(R"({{"face": {}{}{}}})", entry.first, colourField(entry.second.colour),
                       hiddenField(entry.second.hidden));
  };
  return colourField(placer.colour) + hiddenField(placer.hidden) +
         (placer.overrides.empty() ? "" : ", \"overrides\": " + jsonList(placer.overrides, jsonOverride));
}

std::string jsonInstance(const Instance& instance) {
  return fmt::format(R"({{"name": {}, "part": {}{}{}}})", jsonString(instance.name), instance.part,
                     transformField(instance.modelFromPart), lookFields(instance));
}

std::string jsonNodes(const std::vector<Node>& nodes, const std::vector<std::vector<int>>& children, int parent,
                      const std::string& indent) {
  const auto jsonNode = [&](int index) {
    const Node& node = nodes[index];
    std::string text = "{\"name\": " + jsonString(node.name);
    if (!node.instanceName.empty()) text += ", \"instance\": " + jsonString(node.instanceName);
    if (node.part != Node::none) text += fmt::format(", \"part\": {}", node.part);
    if (node.parentFromNode != glm::dmat4(1)) text += transformField(node.parentFromNode);
    text += lookFields(node);
    if (!children[index].empty()) text += ", \"children\": " + jsonNodes(nodes, children, index, indent + "  ");
    return text + "}";
  };
  return jsonList(children[parent], jsonNode, indent);
}

bool fitsVersionOne(const Model& model) {
  const auto isPlainFace = [](const Face& face) {
    return !face.chart && !face.form && !face.mesh && !face.hidden && face.layers.empty();
  };
  const auto isPlainInstance = [](const Instance& instance) { return !instance.hidden && instance.overrides.empty(); };
  return std::ranges::all_of(model.faces, isPlainFace) && std::ranges::all_of(model.parts, isPlainPart) &&
         std::ranges::all_of(model.instances, isPlainInstance);
}

}  // namespace

std::string encodeTrimlab(const Model& model) {
  const Joints joints = jointsOf(model);
  const bool hasTree = followsItsTree(model);
  const std::string places =
      hasTree ? "\"tree\": " + jsonNodes(model.nodes, childrenOf(model.nodes), sizeOf(model.nodes), "  ")
              : "\"instances\": " + jsonList(model.instances, jsonInstance, "  ");
  return fmt::format(
      "{{\n  \"format\": \"trimlab\",\n  \"version\": {},\n  \"parts\": {},\n  {},\n{}  \"faces\": {}\n}}\n",
      !hasTree && fitsVersionOne(model) ? 1 : 2, jsonList(model.parts, jsonPart, "  "), places, jointsField(joints),
      jsonList(model.faces, [&](const Face& face) { return jsonFace(face, joints); }, "  "));
}

}  // namespace trimlab
