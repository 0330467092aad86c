// Faces pass as dictionaries, whose keys `_core.pyi` lists.
#include "python/bindings/bindings.hpp"

namespace trimlab::python {
namespace {

using namespace nb::literals;

/// The points, the degree and the knots.
using CurveTuple =
    std::tuple<nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>, int, std::vector<double>>;

nb::tuple tupleOfSpline(const TrimSpline& spline) {
  std::vector<double> numbers;
  for (const auto& [u, v, weight] : spline.points) numbers.insert(numbers.end(), {u, v, weight});
  return nb::make_tuple(numpyArray(std::move(numbers), {spline.points.size(), 3}), spline.degree, spline.knots);
}

TrimSpline splineOfTuple(const CurveTuple& curve) {
  const auto& [points, degree, knots] = curve;
  TrimSpline spline{{}, degree, knots};
  for (std::size_t i = 0; i < points.shape(0); ++i) spline.points.push_back({points(i, 0), points(i, 1), points(i, 2)});
  return spline;
}

}  // namespace

FaceShape shapeOfDict(const nb::dict& shape) {
  FaceShape made{.degrees = nb::cast<std::array<int, 2>>(shape["degrees"]),
                 .knots = nb::cast<std::array<std::vector<double>, 2>>(shape["knots"]),
                 .reversed = nb::cast<bool>(shape["reversed"]),
                 .name = nb::cast<std::string>(shape["name"]),
                 .colour = nb::cast<std::optional<std::array<float, 4>>>(shape["colour"])};
  const auto net =
      nb::cast<nb::ndarray<const double, nb::shape<-1, -1, 4>, nb::c_contig, nb::device::cpu>>(shape["points"]);
  made.points.resize(net.shape(0));
  for (std::size_t row = 0; row < net.shape(0); ++row) {
    for (std::size_t column = 0; column < net.shape(1); ++column)
      made.points[row].push_back({net(row, column, 0), net(row, column, 1), net(row, column, 2), net(row, column, 3)});
  }
  for (const auto& loop : nb::cast<std::vector<std::vector<CurveTuple>>>(shape["loops"]))
    std::ranges::transform(loop, std::back_inserter(made.trims.emplace_back()), splineOfTuple);
  return made;
}

nb::dict dictOfFace(const FaceInfo& face) {
  std::vector<double> numbers;
  for (const std::vector<SpacePoint>& row : face.points) {
    for (const auto& [x, y, z, weight] : row) numbers.insert(numbers.end(), {x, y, z, weight});
  }
  nb::list loops;
  for (const std::vector<TrimSpline>& loop : face.trims) {
    nb::list curves;
    for (const TrimSpline& spline : loop) curves.append(tupleOfSpline(spline));
    loops.append(curves);
  }
  nb::dict result;
  result["points"] =
      numpyArray(std::move(numbers), {face.points.size(), face.points.empty() ? 0 : face.points[0].size(), 4});
  result["degrees"] = std::pair(face.degrees[0], face.degrees[1]);
  result["knots"] = std::pair(face.knots[0], face.knots[1]);
  result["loops"] = loops;
  result["reversed"] = face.reversed;
  result["name"] = textOf(face.name);
  result["colour"] = face.colour;
  result["kind"] = face.kind;
  result["area"] = face.area;
  result["radius"] = face.radius;
  result["domain"] = face.domain;
  result["entity"] = face.entity;
  return result;
}

nb::tuple tupleOfSamples(FaceSamples samples) {
  const std::size_t count = samples.inside.size();
  return nb::make_tuple(numpyArray(std::move(samples.points), {count, 3}),
                        numpyArray(std::move(samples.normals), {count, 3}),
                        numpyArray(std::move(samples.inside), {count}));
}

void bindFaces(nb::module_& core) {
  core.def(
      "circle", [](double u, double v, double radius) { return tupleOfSpline(TrimSpline::circle(u, v, radius)); },
      "u"_a, "v"_a, "radius"_a);
  core.def(
      "describe_face",
      [](const nb::dict& shape) {
        return dictOfFace(
            withoutInterpreter(Blame::arguments, [own = shapeOfDict(shape)] { return describeFace(own); }));
      },
      "shape"_a);
  core.def(
      "evaluate_face",
      [](const nb::dict& shape, const InputArray<double>& uv) {
        const auto work = [own = shapeOfDict(shape), places = itemsOf(uv)] { return evaluateFace(own, places); };
        return tupleOfSamples(withoutInterpreter(Blame::arguments, work));
      },
      "shape"_a, "uv"_a);
}

}  // namespace trimlab::python
