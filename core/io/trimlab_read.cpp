#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "core/io/trimlab_file.hpp"
#include "core/model/joint_domain.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

using nlohmann::json;

/// A value that knows where in the file it is. It must not outlive its parent.
class Field {
 public:
  explicit Field(const json* value, const Field* parent = nullptr, const char* key = nullptr, int index = 0)
      : value_(value), parent_(parent), key_(key), index_(index) {}

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("{}: {}", parent_ ? path() : "the top level", cause));
  }
  bool exists() const { return value_ != nullptr; }

  Field operator[](const char* key) const {
    const json& object = as(&json::is_object, "an object");
    return Field(object.contains(key) ? &object[key] : nullptr, this, key);
  }
  Field at(int index) const { return Field(&(*value_)[index], this, nullptr, index); }

  int size(int least = 0, int most = std::numeric_limits<int>::max()) const {
    const int count = sizeOf(as(&json::is_array, "a list"));
    if (count < least) fail(fmt::format("it needs {} entries, not {}", least, count));
    if (count > most) fail(fmt::format("it takes {} entries, not {}", most, count));
    return count;
  }

  /// A misspelt key would otherwise be a silent default.
  void allowOnly(const std::vector<std::string>& keys) const {
    for (const auto& entry : as(&json::is_object, "an object").items()) oneOf(keys, entry.key(), "key");
  }
  int oneOf(const std::vector<std::string>& names, const std::string& name, std::string_view what) const {
    const auto found = std::find(names.begin(), names.end(), name);
    try {
      if (found == names.end()) throwUnknownName(what, name, names);
    } catch (const UsageError& error) {
      fail(error.what());
    }
    return static_cast<int>(found - names.begin());
  }

  double number() const {
    return exists() && value_->is_null() ? std::nan("") : as(&json::is_number, "a number").get<double>();
  }
  int whole(int least, int most) const {
    const double value = number();
    if (!(value >= least && value <= most) || value != std::floor(value))
      fail(fmt::format("{} is not a whole number from {} to {}", value, least, most));
    return static_cast<int>(value);
  }
  bool flag() const { return exists() && as(&json::is_boolean, "true or false").get<bool>(); }
  std::string text(const std::string& standard) const {
    return exists() ? as(&json::is_string, "a string").get<std::string>() : standard;
  }

  template <class Read>
  auto list(const Read& read) const {
    std::vector<decltype(read(*this))> items(size());
    for (int i = 0; i < sizeOf(items); ++i) items[i] = read(at(i));
    return items;
  }

  /// The last coordinate, a weight or an opacity, is 1 if it is left out.
  template <int N>
  glm::vec<N, double> point() const {
    glm::vec<N, double> result(1);
    for (int i = size(N - 1, N) - 1; i >= 0; --i) result[i] = at(i).number();
    return result;
  }

 private:
  std::string path() const {
    if (parent_ == nullptr) return {};
    const std::string above = parent_->path();
    return key_ == nullptr ? fmt::format("{}[{}]", above, index_)
                           : fmt::format("{}{}{}", above, above.empty() ? "" : ".", key_);
  }
  const json& as(bool (json::*isRight)() const noexcept, const char* expected) const {
    if (!exists()) fail("it is missing");
    if (!(value_->*isRight)()) fail(fmt::format("it should be {}", expected));
    return *value_;
  }

  const json* value_;
  const Field* parent_;
  const char* key_;
  int index_;
};

KnotVector readKnots(const Field& knots, const Field& degree, int pointCount) {
  const int value = degree.whole(1, maxDegree);
  if (knots.exists()) return {value, knots.list([](const Field& knot) { return knot.number(); })};
  if (pointCount <= value) degree.fail(fmt::format("degree {} needs {} points, not {}", value, value + 1, pointCount));
  return KnotVector::uniform(value, pointCount);
}

std::optional<Colour> readColour(const Field& field) {
  if (!field.exists()) return std::nullopt;
  const glm::dvec4 colour = field.point<4>();
  if (!glm::all(glm::lessThanEqual(glm::abs(colour - 0.5), glm::dvec4(0.5))))
    field.fail("each value should be from 0 to 1");
  return colour;
}

TrimCurve readCurve(const Field& field) {
  field.allowOnly({"degree", "knots", "points", "edge", "seam"});
  TrimCurve trim;
  trim.curve.points = field["points"].list([](const Field& point) { return point.point<3>(); });
  trim.curve.knots = readKnots(field["knots"], field["degree"], sizeOf(trim.curve.points));
  if (field["edge"].exists()) trim.edge = field["edge"].whole(0, std::numeric_limits<int>::max());
  trim.seam = field["seam"].flag();
  return trim;
}

Surface readSurface(const Field& face) {
  Surface surface;
  const Field rows = face["points"];
  glm::ivec2 counts(0, rows.size(1));
  counts.x = rows.at(0).size(1);
  for (int j = 0; j < counts.y; ++j) {
    const Field row = rows.at(j);
    for (int i = 0; i < row.size(counts.x, counts.x); ++i) surface.points.push_back(row.at(i).point<4>());
  }
  const Field knots = face["knots"];
  const Field degrees = face["degrees"];
  degrees.size(2, 2);
  for (int axis = 0; axis < 2; ++axis) {
    const bool given = knots.exists() && knots.size(2, 2) > 0;
    surface.knots[axis] = readKnots(given ? knots.at(axis) : knots, degrees.at(axis), counts[axis]);
    if (given)
      knots.at(axis).size(counts[axis] + surface.knots[axis].degree + 1, counts[axis] + surface.knots[axis].degree + 1);
  }
  return surface;
}

std::vector<TrimLoop> readLoops(const Field& loops) {
  return loops.list([](const Field& loop) { return loop.list(readCurve); });
}

using JointLoops = std::shared_ptr<const std::vector<TrimLoop>>;

JointLoops readJoint(const Field& field) {
  field.allowOnly({"loops"});
  return std::make_shared<const std::vector<TrimLoop>>(readLoops(field["loops"]));
}

FaceChart readChart(const Field& field, const std::vector<JointLoops>& joints) {
  field.allowOnly({"joint", "points"});
  if (joints.empty()) field.fail("the file has no joints");
  FaceChart chart{{}, joints[field["joint"].whole(0, sizeOf(joints) - 1)]};
  const Field rows = field["points"];
  const int height = rows.size(2, maxDegree + 1), width = rows.at(0).size(2, maxDegree + 1);
  chart.map.knots = {KnotVector::bezier(width - 1), KnotVector::bezier(height - 1)};
  for (int j = 0; j < height; ++j) {
    const Field row = rows.at(j);
    for (int i = 0; i < row.size(width, width); ++i) {
      const glm::dvec3 point = row.at(i).point<3>();
      chart.map.points.emplace_back(point.x, point.y, 0, point.z);
    }
  }
  return chart;
}

Face readFace(const Field& field, const std::vector<JointLoops>& joints) {
  field.allowOnly({"name", "kind", "reversed", "tolerance", "colour", "degrees", "knots", "points", "loops", "chart"});
  std::vector<std::string> kinds(static_cast<int>(SurfaceKind::spline) + 1);
  for (int kind = 0; kind < sizeOf(kinds); ++kind) kinds[kind] = nameOf(static_cast<SurfaceKind>(kind));
  Face face;
  face.name = field["name"].text("face");
  face.kind = static_cast<SurfaceKind>(field["kind"].oneOf(kinds, field["kind"].text("spline"), "kind"));
  face.reversed = field["reversed"].flag();
  if (field["tolerance"].exists()) face.tolerance = field["tolerance"].number();
  face.colour = readColour(field["colour"]);
  face.surface = readSurface(field);
  if (field["loops"].exists()) face.loops = readLoops(field["loops"]);
  if (!field["chart"].exists()) return face;
  if (!face.loops.empty()) field["loops"].fail("a face with a chart has the loops of its joint");
  FaceChart chart = readChart(field["chart"], joints);
  try {
    return withChart(std::move(face), std::move(chart));
  } catch (const Error& error) {
    field.fail(error.what());
  }
}

Part readPart(const Field& field, int faces) {
  field.allowOnly({"name", "closed", "faces"});
  return {field["name"].text("part"), field["faces"].list([&](const Field& face) { return face.whole(0, faces - 1); }),
          field["closed"].flag()};
}

Instance readInstance(const Field& field, const std::vector<Part>& parts) {
  field.allowOnly({"name", "part", "transform", "colour"});
  Instance instance;
  instance.part = field["part"].whole(0, sizeOf(parts) - 1);
  instance.name = field["name"].text(parts[instance.part].name);
  instance.colour = readColour(field["colour"]);
  const Field transform = field["transform"];
  for (int row = 0; transform.exists() && row < transform.size(3, 3); ++row) {
    const Field entries = transform.at(row);
    for (int column = 0; column < entries.size(4, 4); ++column)
      instance.modelFromPart[column][row] = entries.at(column).number();
  }
  const double volume = glm::determinant(instance.modelFromPart);
  if (!std::isnormal(volume) || !std::isfinite(glm::length(instance.modelFromPart[3])))
    transform.fail("it has no inverse");
  return instance;
}

json parseJson(const std::string& text) {
  try {
    return json::parse(text, nullptr, true, true);
  } catch (const json::exception& error) {
    const std::string_view message = error.what();
    const bool cutOff = message.find("end of input") != std::string_view::npos &&
                        message.find("unexpected end") != std::string_view::npos;
    throw Error(fmt::format("it is {}: {}", cutOff ? "cut off" : "not valid JSON",
                            message.substr(message.find("] ") + 2, 200)));
  }
}

}  // namespace

Model decodeTrimlab(const std::string& text, std::map<int, std::string>* unreadFaces) {
  const json root = parseJson(text);
  const Field file(&root);
  if (file["format"].text("") != "trimlab") throw Error(R"(it is JSON, but has no "format": "trimlab")");
  if (const int version = file["version"].whole(1, 1'000'000); version > trimlabFormatVersion) {
    throw Error(fmt::format("it has format version {}, and this trimlab reads up to version {}: use a newer one",
                            version, trimlabFormatVersion));
  }
  file.allowOnly({"format", "version", "faces", "parts", "instances", "joints"});
  const std::vector<JointLoops> joints =
      file["joints"].exists() ? file["joints"].list(readJoint) : std::vector<JointLoops>();
  Model model;
  const Field faces = file["faces"];
  model.faces.resize(faces.size());
  for (int face = 0; face < sizeOf(model.faces); ++face) {
    try {
      model.faces[face] = readFace(faces.at(face), joints);
    } catch (const Error& error) {
      if (unreadFaces == nullptr) throw;
      unreadFaces->emplace(face, error.what());
    }
  }
  if (file["parts"].exists()) {
    model.parts = file["parts"].list([&](const Field& part) { return readPart(part, sizeOf(model.faces)); });
  } else {
    model.parts = {{"part", std::vector<int>(model.faces.size())}};
    std::iota(model.parts[0].faces.begin(), model.parts[0].faces.end(), 0);
  }
  if (file["instances"].exists()) {
    model.instances =
        file["instances"].list([&](const Field& instance) { return readInstance(instance, model.parts); });
  } else {
    for (int part = 0; part < sizeOf(model.parts); ++part) model.instances.push_back({model.parts[part].name, part});
  }
  return model;
}

}  // namespace trimlab
