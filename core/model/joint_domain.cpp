#include "core/model/joint_domain.hpp"

#include <fmt/core.h>

#include "core/model/pull_back.hpp"
#include "core/support/error.hpp"

namespace trimlab {

const FaceChart& chartOf(const Face& face) {
  if (!face.chart) throw Error(fmt::format("{} lies in no joint domain", face.name));
  return *face.chart;
}

Surface chartOverDomain(const Face& face) {
  Surface map = chartOf(face).map;
  for (int axis = 0; axis < 2; ++axis)
    map.knots[axis] =
        KnotVector::bezier(map.knots[axis].degree, face.surface.knots[axis].start(), face.surface.knots[axis].end());
  return map;
}

ChartMap::ChartMap(Surface map) : map_(std::move(map)) {
  constexpr int steps = 6;
  for (int j = 0; j <= steps; ++j) {
    for (int i = 0; i <= steps; ++i) {
      const glm::dvec2 unit = glm::dvec2(i, j) / double{steps};
      starts_.push_back({unit, toJoint(unit)});
    }
  }
}

glm::dmat2 ChartMap::jacobianAt(const glm::dvec2& unit) const {
  const SurfacePoint point = map_.view().evaluate(unit);
  return {glm::dvec2(point.alongU), glm::dvec2(point.alongV)};
}

std::optional<glm::dvec2> ChartMap::toUnit(const glm::dvec2& joint, double margin) const {
  glm::dvec2 unit = std::ranges::min(starts_, {}, [&](const auto& start) { return glm::distance(start[1], joint); })[0];
  for (int iteration = 0; iteration < 24; ++iteration) {
    const glm::dvec2 step = glm::inverse(jacobianAt(unit)) * (joint - toJoint(unit));
    unit = glm::clamp(unit + step, -margin, 1 + margin);
    // The error is about the square of the last step.
    if (glm::length(step) < 1e-9) return unit;
  }
  return std::nullopt;
}

Face withChart(Face face, FaceChart chart) {
  chart.map.validate("chart");
  for (int loop = 0; loop < sizeOf(*chart.loops); ++loop) {
    for (int curve = 0; curve < sizeOf((*chart.loops)[loop]); ++curve)
      (*chart.loops)[loop][curve].curve.validate(fmt::format("joint loop {}, curve {}", loop, curve));
  }
  face.surface.validate("surface");
  const Box2 domain = face.surface.domain();
  face.loops = pullBack(chart.map, *chart.loops);
  for (TrimLoop& loop : face.loops) {
    for (TrimCurve& trim : loop) {
      for (glm::dvec3& point : trim.curve.points) point = {domain.min + glm::dvec2(point) * domain.size(), point.z};
    }
  }
  face.chart = std::move(chart);
  return face;
}

std::vector<int> facesJoinedTo(const Model& model, int face) {
  const auto& loops = chartOf(model.faces[face]).loops;
  std::vector<int> joined{face};
  for (const Part& part : model.parts) {
    if (std::ranges::count(part.faces, face) == 0) continue;
    for (const int other : part.faces) {
      const Rare<FaceChart>& chart = model.faces[other].chart;
      if (other != face && chart && chart->loops == loops) joined.push_back(other);
    }
  }
  return joined;
}

Face jointFaceOf(const Model& model, int face) {
  Box2 box;
  for (const int joined : facesJoinedTo(model, face)) {
    for (const glm::dvec4& point : chartOf(model.faces[joined]).map.points) box.add(glm::dvec2(point));
  }
  return {.name = "joint domain",
          .surface = Surface::plane(glm::dvec3(0), {1, 0, 0}, {0, 1, 0}, box.grown(0.02 * box.size())),
          .loops = *chartOf(model.faces[face]).loops};
}

std::map<int, Face> withJointLoops(const Model& model, int face, std::vector<TrimLoop> loops) {
  const auto shared = std::make_shared<const std::vector<TrimLoop>>(std::move(loops));
  std::map<int, Face> faces;
  for (const int joined : facesJoinedTo(model, face))
    faces[joined] = withChart(model.faces[joined], {chartOf(model.faces[joined]).map, shared});
  return faces;
}

}  // namespace trimlab
