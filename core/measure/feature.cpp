#include "core/measure/feature.hpp"

#include "core/brep/images.hpp"
#include "core/compile/inner_loops.hpp"
#include "core/nurbs/paths.hpp"
#include "core/solid/rays.hpp"

namespace trimlab {
namespace {

SpaceCurve placedCurve(SpaceCurve curve, const glm::dmat4& transform) {
  if (curve.arc && keepsAngles(transform)) return curve.transformed(transform);
  Box3 bounds;
  for (glm::dvec4& point : curve.spline.points) {
    point = {transformPoint(transform, point), point.w};
    bounds.add(glm::dvec3(point));
  }
  // Many files give their circles as splines.
  curve.arc = circleAlong([&](double t) { return curve.spline.at(t); }, sampleParameters(curve.spline.knots, 3, 24),
                          1e-5 * bounds.diagonal());
  return curve;
}

}  // namespace

std::vector<SpaceCurve> edgesOf(const Scene& scene, const FacePlacement& placement) {
  const Face& face = scene.model().faces[placement.face];
  const Instance& instance = scene.model().instances[placement.instance];
  const std::vector<Edge>& known = scene.model().parts[instance.part].edges;
  std::vector<SpaceCurve> edges;
  const auto add = [&](SpaceCurve curve) { edges.push_back(placedCurve(std::move(curve), instance.modelFromPart)); };
  for (const TrimLoop& loop :
       face.loops.empty() ? std::vector(1, rectangleLoop(face.surface.domain())) : loopsWithinDomain(face)) {
    for (const TrimCurve& trim : loop) {
      if (trim.seam) continue;
      if (trim.edge != TrimCurve::noEdge && trim.edge < sizeOf(known) && !scene.isFreelyEdited(placement.face)) {
        add(known[trim.edge].curve);
      } else if (trim.curve.knots.degree == 1) {
        for (const Curve2& line : trim.curve.bezierSegments()) add(imageOfCurve(face.surface, line));
      } else {
        add(imageOfCurve(face.surface, trim.curve));
      }
    }
  }
  return edges;
}

std::optional<Feature> faceOnLine(const Scene& scene, const FacePlacement& placement, const glm::dvec3& near,
                                  const glm::dvec3& direction) {
  const glm::dmat4& modelFromPart = scene.model().instances[placement.instance].modelFromPart;
  const glm::dmat4 partFromModel = glm::inverse(modelFromPart);
  const Face& face = scene.model().faces[placement.face];
  const CompiledFace& compiled = scene.compiled(placement.face);
  LineBundle line({transformPoint(partFromModel, near)}, glm::normalize(glm::dmat3(partFromModel) * direction),
                  compiled.bounds.diagonal());
  line.meet(placement.face, face, compiled);
  const std::vector<LineHit> hits = line.hits().front();
  if (hits.empty()) return std::nullopt;
  const glm::dvec2 uv = std::ranges::min(hits, {}, [](const LineHit& hit) { return std::abs(hit.distance); }).uv;
  return Feature{Feature::Kind::face, placement, transformPoint(modelFromPart, face.surface.at(uv)), {}, uv};
}

glm::dvec3 normalOf(const Scene& scene, const Feature& face) {
  const Face& own = scene.model().faces[face.placement.face];
  const glm::dmat3 linear(scene.model().instances[face.placement.instance].modelFromPart);
  return glm::normalize(own.surface.normal(face.uv) * glm::inverse(linear)) * (own.reversed ? -1.0 : 1.0);
}

}  // namespace trimlab
