#include "core/io/trimlab_geometry.hpp"

#include "core/model/joint_domain.hpp"
#include "core/model/stand_ins.hpp"

namespace trimlab {
namespace {

KnotVector readJsonKnots(const JsonField& knots, const JsonField& degree, int pointCount) {
  const int value = degree.whole(1, maxDegree);
  if (knots.exists()) return {value, knots.list([](const JsonField& knot) { return knot.number(); })};
  if (pointCount <= value) degree.fail(fmt::format("degree {} needs {} points, not {}", value, value + 1, pointCount));
  return KnotVector::uniform(value, pointCount);
}

TrimCurve readTrimCurve(const JsonField& field) {
  field.allowOnly({"degree", "knots", "points", "edge", "seam"});
  TrimCurve trim;
  trim.curve.points = field["points"].list([](const JsonField& point) { return point.point<3>(); });
  trim.curve.knots = readJsonKnots(field["knots"], field["degree"], sizeOf(trim.curve.points));
  if (field["edge"].exists()) trim.edge = field["edge"].whole(0, std::numeric_limits<int>::max());
  trim.seam = field["seam"].flag();
  return trim;
}

Surface readJsonSurface(const JsonField& face) {
  Surface surface;
  const JsonField rows = face["points"];
  glm::ivec2 counts(0, rows.size(1));
  counts.x = rows.at(0).size(1);
  for (int j = 0; j < counts.y; ++j) {
    const JsonField row = rows.at(j);
    for (int i = 0; i < row.size(counts.x, counts.x); ++i) surface.points.push_back(row.at(i).point<4>());
  }
  const JsonField knots = face["knots"];
  const JsonField degrees = face["degrees"];
  degrees.size(2, 2);
  for (int axis = 0; axis < 2; ++axis) {
    const bool given = knots.exists() && knots.size(2, 2) > 0;
    surface.knots[axis] = readJsonKnots(given ? knots.at(axis) : knots, degrees.at(axis), counts[axis]);
    if (given)
      knots.at(axis).size(counts[axis] + surface.knots[axis].degree + 1, counts[axis] + surface.knots[axis].degree + 1);
  }
  return surface;
}

std::vector<TrimLoop> readJsonLoops(const JsonField& loops) {
  return loops.list([](const JsonField& loop) { return loop.list(readTrimCurve); });
}

FaceChart readChart(const JsonField& field, const std::vector<JointLoops>& joints) {
  field.allowOnly({"joint", "points"});
  if (joints.empty()) field.fail("the file has no joints");
  FaceChart chart{{}, joints[field["joint"].whole(0, sizeOf(joints) - 1)]};
  const JsonField rows = field["points"];
  const int height = rows.size(2, maxDegree + 1), width = rows.at(0).size(2, maxDegree + 1);
  chart.map.knots = {KnotVector::bezier(width - 1), KnotVector::bezier(height - 1)};
  for (int j = 0; j < height; ++j) {
    const JsonField row = rows.at(j);
    for (int i = 0; i < row.size(width, width); ++i) {
      const glm::dvec3 point = row.at(i).point<3>();
      chart.map.points.emplace_back(point.x, point.y, 0, point.z);
    }
  }
  return chart;
}

/// Names the field in an Error that `work` throws.
template <class Work>
auto blaming(const JsonField& field, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    field.fail(error.what());
  }
}

ExactForm readForm(const JsonField& field, SurfaceKind kind) {
  field.allowOnly({"origin", "axis", "reference", "radius", "tube_radius", "angle", "profile", "base"});
  ExactForm form{field["origin"].vector({0, 0, 0}), field["axis"].vector({0, 0, 1}),
                 field["reference"].vector({1, 0, 0})};
  if (!(glm::length(form.axis) > 1e-30)) field["axis"].fail("it has no length");
  const glm::dvec3 faults(glm::length(form.axis) - 1, glm::length(form.reference) - 1,
                          glm::dot(form.axis, form.reference));
  if (glm::length(faults) > 1e-6) form = frameOf(form.origin, form.axis, form.reference);
  form.radius = field["radius"].finiteNumber(0);
  form.tubeRadius = field["tube_radius"].finiteNumber(0);
  form.angle = field["angle"].finiteNumber(0);
  if (kind == SurfaceKind::revolution || kind == SurfaceKind::extrusion)
    form.profile = readSpaceCurve(field["profile"]);
  if (kind != SurfaceKind::offset) return form;
  const JsonField base = field["base"];
  base.allowOnly({"degrees", "knots", "points"});
  form.base = readJsonSurface(base);
  blaming(base, [&] { form.base->validate("surface"); });
  return form;
}

Face readMeshFace(const JsonField& field, Face face) {
  field.allowOnly({"name", "kind", "tolerance", "colour", "mesh", "hidden", "layers"});
  const JsonField source = field["mesh"];
  source.allowOnly({"points", "triangles"});
  TriangleMesh mesh{source["points"].list([](const JsonField& point) { return point.vector({0, 0, 0}); }), {}};
  mesh.triangles = source["triangles"].list([&](const JsonField& corners) {
    glm::ivec3 triangle(0);
    for (int i = 0; i < corners.size(3, 3); ++i) triangle[i] = corners.at(i).whole(0, sizeOf(mesh.points) - 1);
    return triangle;
  });
  return blaming(source, [&] { return withMesh(std::move(face), std::move(mesh)); });
}

}  // namespace

std::optional<Colour> readJsonColour(const JsonField& field) {
  if (!field.exists()) return std::nullopt;
  const glm::dvec4 colour = field.point<4>();
  if (!glm::all(glm::lessThanEqual(glm::abs(colour - 0.5), glm::dvec4(0.5))))
    field.fail("each value should be from 0 to 1");
  return colour;
}

std::vector<std::string> readJsonLayers(const JsonField& owner) {
  return owner["layers"].listIfAny([](const JsonField& layer) { return layer.text(""); });
}

SpaceCurve readSpaceCurve(const JsonField& field, const std::string& otherKey) {
  SpaceCurve curve;
  if (field["centre"].exists()) {
    field.allowOnly({"centre", "axes", "angles", otherKey});
    const JsonField axes = field["axes"], angles = field["angles"];
    axes.size(2, 2);
    angles.size(2, 2);
    const EllipticArc arc{field["centre"].vector({0, 0, 0}), axes.at(0).vector({0, 0, 0}), axes.at(1).vector({0, 0, 0}),
                          angles.at(0).number(), angles.at(1).number()};
    constexpr double overATurn = 6.3;
    if (!(arc.from < arc.to && arc.to - arc.from < overATurn)) angles.fail("they should rise, by a turn at most");
    if (!(glm::length(glm::cross(arc.axisX, arc.axisY)) > 0)) axes.fail("they span no plane");
    curve = SpaceCurve::of(arc);
  } else {
    field.allowOnly({"degree", "knots", "points", otherKey});
    curve.spline.points = field["points"].list([](const JsonField& point) { return point.point<4>(); });
    curve.spline.knots = readJsonKnots(field["knots"], field["degree"], sizeOf(curve.spline.points));
  }
  blaming(field, [&] { curve.spline.validate("curve"); });
  return curve;
}

JointLoops readJoint(const JsonField& field) {
  field.allowOnly({"loops"});
  return std::make_shared<const std::vector<TrimLoop>>(readJsonLoops(field["loops"]));
}

Face readJsonFace(const JsonField& field, const std::vector<JointLoops>& joints) {
  field.allowOnly({"name", "kind", "reversed", "tolerance", "colour", "degrees", "knots", "points", "loops", "chart",
                   "form", "mesh", "hidden", "layers"});
  std::vector<std::string> kinds(static_cast<int>(SurfaceKind::mesh) + 1);
  for (int kind = 0; kind < sizeOf(kinds); ++kind) kinds[kind] = nameOf(static_cast<SurfaceKind>(kind));
  Face face;
  face.name = field["name"].text("face");
  face.kind = static_cast<SurfaceKind>(field["kind"].oneOf(kinds, field["kind"].text("spline"), "kind"));
  face.reversed = field["reversed"].flag();
  if (field["tolerance"].exists()) face.tolerance = field["tolerance"].number();
  face.colour = readJsonColour(field["colour"]);
  face.hidden = field["hidden"].flag();
  face.layers = readJsonLayers(field);
  if (field["mesh"].exists() || face.kind == SurfaceKind::mesh) return readMeshFace(field, std::move(face));
  face.surface = readJsonSurface(field);
  if (field["form"].exists()) face.form = readForm(field["form"], face.kind);
  if (field["loops"].exists()) face.loops = readJsonLoops(field["loops"]);
  if (!field["chart"].exists()) return face;
  if (!face.loops.empty()) field["loops"].fail("a face with a chart has the loops of its joint");
  FaceChart chart = readChart(field["chart"], joints);
  return blaming(field, [&] { return withChart(std::move(face), std::move(chart)); });
}

}  // namespace trimlab
