#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <span>

#include "core/io/trimlab_file.hpp"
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

std::string jsonFace(const Face& face, const Joints& joints) {
  const Surface& surface = face.surface;
  std::vector<std::span<const glm::dvec4>> rows;
  for (std::span rest(surface.points); !rest.empty(); rest = rest.subspan(rows.back().size())) {
    rows.push_back(rest.first(std::clamp(surface.count(0), 1, sizeOf(rest))));
  }
  return fmt::format(
      "{{\n      \"name\": {}, \"kind\": \"{}\", \"reversed\": {}, \"tolerance\": {}{},\n      \"degrees\": [{}, {}],\n"
      "      \"knots\": {},\n      \"points\": {},\n      {}\n    }}",
      jsonString(face.name), nameOf(face.kind), face.reversed, jsonNumber(face.tolerance), colourField(face.colour),
      surface.knots[0].degree, surface.knots[1].degree,
      jsonList(surface.knots, [](const KnotVector& knots) { return jsonList(knots.values, jsonNumber); }),
      jsonList(rows, [](const auto& row) { return jsonList(row, jsonPoint); }, fieldIndent), trimField(face, joints));
}

std::string jsonPart(const Part& part) {
  return fmt::format(R"({{"name": {}, "closed": {}, "faces": [{}]}})", jsonString(part.name), part.closed,
                     fmt::join(part.faces, ", "));
}

std::string jsonInstance(const Instance& instance) {
  const glm::dmat4 rows = glm::transpose(instance.modelFromPart);
  const auto jsonRow = [](const glm::dvec4& row) { return jsonList(std::span(&row.x, 4), jsonNumber); };
  return fmt::format(R"({{"name": {}, "part": {}, "transform": {}{}}})", jsonString(instance.name), instance.part,
                     jsonList(std::array{rows[0], rows[1], rows[2]}, jsonRow), colourField(instance.colour));
}

}  // namespace

std::string encodeTrimlab(const Model& model) {
  const Joints joints = jointsOf(model);
  return fmt::format(
      "{{\n  \"format\": \"trimlab\",\n  \"version\": {},\n  \"parts\": {},\n  \"instances\": {},\n{}  \"faces\": "
      "{}\n}}\n",
      joints.empty() ? 1 : 2, jsonList(model.parts, jsonPart, "  "), jsonList(model.instances, jsonInstance, "  "),
      jointsField(joints), jsonList(model.faces, [&](const Face& face) { return jsonFace(face, joints); }, "  "));
}

}  // namespace trimlab
