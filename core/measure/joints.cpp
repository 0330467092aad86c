#include "core/measure/joints.hpp"

#include "core/brep/topology.hpp"
#include "core/nurbs/paths.hpp"
#include "core/scene/measures.hpp"
#include "core/support/parallel.hpp"

namespace trimlab {
namespace {

Joint jointBetween(const Model& model, const EdgeSide& own, const EdgeSide& other, bool isOriented) {
  const Face &ownFace = model.faces[own.face], &otherFace = model.faces[other.face];
  const SpacePath path = [&](double t) { return otherFace.surface.at(other.curve->at(t)); };
  const std::vector<double> others = sampleParameters(other.curve->knots, 2, 16);
  constexpr int samples = 12;
  Joint joint;
  // The ends are left out, since a face may have no normal at a corner.
  for (int sample = 0; sample < samples; ++sample) {
    const glm::dvec2 uv =
        own.curve->at(between(own.curve->knots.start(), own.curve->knots.end(), (sample + 0.5) / samples));
    const glm::dvec3 point = ownFace.surface.at(uv);
    const double t = nearestParameter(path, point, others);
    const glm::dvec3 a = ownFace.surface.normal(uv), b = otherFace.surface.normal(other.curve->at(t));
    const double cosine = glm::dot(a, b) * (ownFace.reversed == otherFace.reversed ? 1 : -1);
    const double angle = std::atan2(glm::length(glm::cross(a, b)), isOriented ? cosine : std::abs(cosine));
    joint.gap = std::max(joint.gap, glm::distance(point, path(t)));
    joint.degrees = std::max(joint.degrees, glm::degrees(angle));
  }
  return joint;
}

std::vector<TrimCurve> curvesOf(const Face& face) {
  if (face.loops.empty()) return rectangleLoop(face.surface.domain());
  std::vector<TrimCurve> curves;
  for (const TrimLoop& loop : face.loops) curves.insert(curves.end(), loop.begin(), loop.end());
  return curves;
}

/// The curve that a side is, or is a part of.
int curveUnder(const EdgeSide& side, const std::vector<TrimCurve>& curves) {
  const auto same = std::ranges::find(curves, *side.curve, &TrimCurve::curve);
  if (same != curves.end()) return static_cast<int>(same - curves.begin());
  const glm::dvec3 middle(side.curve->at((side.curve->knots.start() + side.curve->knots.end()) / 2), 0);
  const auto distanceOf = [&](const TrimCurve& trim) {
    const SpacePath path = [&](double t) { return glm::dvec3(trim.curve.at(t), 0); };
    return glm::distance(middle, path(nearestParameter(path, middle, sampleParameters(trim.curve.knots, 2, 4))));
  };
  return static_cast<int>(std::ranges::min_element(curves, {}, distanceOf) - curves.begin());
}

void addJoints(const Scene& scene, const Part& part, const Body& body,
               std::map<int, std::vector<std::optional<Joint>>>& joints) {
  const std::vector<int> faces = drawableFaces(scene, body);
  const bool isEdited = std::ranges::any_of(faces, [&](int face) { return scene.isFreelyEdited(face); });
  const Model saved = isEdited ? scene.savedFaces(faces) : Model();
  const Model& model = isEdited ? saved : scene.model();
  const Topology topology(model, part, faces);
  std::vector<Joint> ofEdges(topology.edges.size());
  forEachInParallel(sizeOf(ofEdges), [&](int index) {
    const std::vector<int>& sides = topology.edges[index].sides;
    ofEdges[index].isOpen = sides.size() % 2 == 1;
    if (sides.size() % 2 == 0 && !sides.empty())
      ofEdges[index] =
          jointBetween(model, topology.sides[sides[0]], topology.sides[sides[1]], body.kind == BodyKind::solid);
  });
  for (const FaceSides& face : topology.faces) {
    const std::vector<TrimCurve> curves = curvesOf(model.faces[face.face]);
    std::vector<std::optional<Joint>>& own = joints[face.face];
    own.resize(curves.size());
    for (const std::vector<int>& loop : face.loops) {
      for (const int index : loop) {
        const EdgeSide& side = topology.sides[index];
        if (side.edge == EdgeSide::point) continue;
        std::optional<Joint>& joint = own[curveUnder(side, curves)];
        const Joint before = joint.value_or(Joint()), &next = ofEdges[side.edge];
        joint = {before.isOpen || next.isOpen, std::max(before.gap, next.gap), std::max(before.degrees, next.degrees)};
      }
    }
  }
}

}  // namespace

std::map<int, std::vector<std::optional<Joint>>> jointsOf(const Scene& scene, const Part& part) {
  std::map<int, std::vector<std::optional<Joint>>> joints;
  for (const Body& body : part.bodies) addJoints(scene, part, body, joints);
  return joints;
}

Stroke JointLimits::strokeFor(const Joint& joint) const {
  if (joint.isOpen) return Stroke::open;
  if (joint.gap > gap / 10) return joint.gap > gap ? Stroke::wideGap : Stroke::narrowGap;
  if (joint.degrees <= tangentDegrees) return Stroke::tangent;
  return joint.degrees < creaseDegrees ? Stroke::kink : Stroke::crease;
}

std::map<int, std::shared_ptr<const CompiledFace>> strokedByJoints(const Scene& scene, const Part& part,
                                                                   const JointLimits& limits) {
  std::map<int, std::shared_ptr<const CompiledFace>> stroked;
  for (const auto& [id, joints] : jointsOf(scene, part)) {
    const Face& face = scene.model().faces[id];
    std::vector<Stroke> strokes;
    for (const TrimCurve& trim : curvesOf(face)) {
      const std::optional<Joint>& joint = joints[strokes.size()];
      const Stroke stroke = joint ? limits.strokeFor(*joint) : Stroke::seam;
      strokes.push_back(trim.seam && stroke == Stroke::tangent ? Stroke::seam : stroke);
    }
    CompiledFace compiled = scene.compiled(id);
    compiled.loops = makeMonotoneLoops(face, strokes);
    stroked[id] = std::make_shared<const CompiledFace>(std::move(compiled));
  }
  return stroked;
}

}  // namespace trimlab
