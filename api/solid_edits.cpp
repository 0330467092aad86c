// The members of `CadModel` that keep edges attached.
#include <fmt/core.h>

#include <numbers>

#include "api/model_state.hpp"
#include "core/edit/face_edits.hpp"
#include "core/edit/landmarks.hpp"
#include "core/edit/subtract.hpp"
#include "core/solid/healing.hpp"
#include "core/solid/moves.hpp"
#include "core/solid/walls.hpp"

namespace trimlab {
namespace {

/// A face, and the way from the model's space to its part's.
class PlacedFace {
 public:
  PlacedFace(const Scene& scene, int face, int instance = -1) : face_(faceIn(scene.model(), face)) {
    if (face_.removed) throw Error(fmt::format("face {} has been cut away", face));
    const auto placement = std::ranges::find_if(scene.placements(), [&](const FacePlacement& each) {
      return each.face == face && (instance < 0 || each.instance == instance);
    });
    if (placement == scene.placements().end())
      throw Error(fmt::format("face {} is not placed {}", face, instance < 0 ? "anywhere" : "by that instance"));
    const Instance& placed = scene.model().instances[placement->instance];
    partFromModel_ = glm::inverse(placed.modelFromPart);
    part_ = placed.part;
  }

  /// As it was.
  const Face& face() const { return face_; }
  int part() const { return part_; }
  glm::dvec3 point(const Vector3& inModel) const { return transformPoint(partFromModel_, vectorOf(inModel)); }
  glm::dvec3 offset(const Vector3& inModel) const {
    if (!std::isfinite(glm::length(vectorOf(inModel)))) throw Error("an offset is not a number");
    return glm::dmat3(partFromModel_) * vectorOf(inModel);
  }
  double length(double inModel) const {
    if (!std::isfinite(inModel)) throw Error("a length is not a number");
    return inModel * std::cbrt(std::abs(glm::determinant(partFromModel_)));
  }
  std::optional<double> length(const std::optional<double>& inModel) const {
    return inModel ? std::optional(length(*inModel)) : std::nullopt;
  }
  /// Where a point of the domain comes to.
  glm::dvec2 moved(const glm::dvec2& uv, const Vector3& inModel) const {
    return parametersNear(face_.surface, continuedPoint(face_.surface, uv).position + offset(inModel), uv);
  }

 private:
  Face face_;
  glm::dmat4 partFromModel_{1};
  int part_ = 0;
};

/// The axis of a drill can pass down a smaller hole, so its rim is tried as well.
SceneHit firstHitOfDrill(const Scene& scene, const SolidCut& drill) {
  constexpr int rimPoints = 16;
  const ExactForm& frame = drill.frame;
  std::optional<SceneHit> hit = pickInScene(scene, frame.origin, frame.axis);
  const Curve2& rim = drill.profile.front().curve;
  for (int step = 0; step < rimPoints && !hit; ++step) {
    const glm::dvec2 flat = rim.at(between(rim.knots.start(), rim.knots.end(), (step + 0.5) / rimPoints));
    const glm::dvec3 aside = flat.x * frame.reference + flat.y * glm::cross(frame.axis, frame.reference);
    hit = pickInScene(scene, frame.origin + aside, frame.axis);
  }
  if (!hit) throw Refusal("the drill misses the model");
  return *hit;
}

RoundHole requireRoundHole(const Solid& solid, int face) {
  const std::optional<RoundHole> hole = roundHoleAt(solid, face);
  if (!hole) throw Refusal(fmt::format("'{}' is no wall of a round hole", solid.face(face).face.name));
  return *hole;
}

}  // namespace

int CadModel::drill(const Vector3& point, const Vector3& direction, double diameter, std::optional<double> depth) {
  const SceneHit hit = firstHitOfDrill(state_->scene, SolidCut::round(vectorOf(point), vectorOf(direction), diameter));
  const int face = hit.placement.face;
  const PlacedFace placed(state_->scene, face, hit.placement.instance);
  const SolidCut cut =
      SolidCut::round(placed.point(point), placed.offset(direction), placed.length(diameter), placed.length(depth));
  if (state_->editor.shouldAttach(placed.part(), face)) return state_->editor.cut(face, cut);
  state_->edit(face, [&](Face& edited) {
    const glm::dvec2 centre = parametersOnLine(edited.surface, cut.frame.origin, cut.frame.axis, hit.uv);
    subtractLoop(edited, RoundLoop{centre, placed.length(diameter)}.on(edited.surface));
  });
  return face;
}

int CadModel::move_hole(int face, const Vector3& offset, int instance) {
  return state_->editor.moveHole(face, PlacedFace(state_->scene, face, instance).offset(offset));
}

int CadModel::resize_hole(int face, double diameter) {
  const double own = PlacedFace(state_->scene, face).length(diameter);
  return state_->editor.resizeHole(requireRoundHole(state_->editor.solidAt(face), face), own);
}

int CadModel::deepen_hole(int face, std::optional<double> depth) {
  const std::optional<double> own = PlacedFace(state_->scene, face).length(depth);
  return state_->editor.setDepth(requireRoundHole(state_->editor.solidAt(face), face), own);
}

void CadModel::remove_hole(int face) {
  const PlacedFace placed(state_->scene, face);
  const Solid& solid = state_->editor.solidAt(face);
  state_->editor.apply(removeFeature(solid, facesOfHole(solid, face)));
}

void CadModel::move_face(int face, double offset) {
  const PlacedFace placed(state_->scene, face);
  const double distance = placed.length(offset);
  if (state_->editor.shouldAttach(placed.part(), face))
    return state_->editor.apply(moveFace(state_->editor.solidAt(face), face, distance));
  state_->edit(face, [&](Face& edited) {
    shiftSurface(edited, distance * outwardNormal(edited, edited.surface.domain().centre()));
  });
}

void CadModel::move_face(int face, const Vector3& offset, int instance) {
  const PlacedFace placed(state_->scene, face, instance);
  const glm::dvec3 own = placed.offset(offset);
  if (!state_->editor.shouldAttach(placed.part(), face))
    return state_->edit(face, [&](Face& edited) { shiftSurface(edited, own); });
  const Solid& solid = state_->editor.solidAt(face);
  // A plane that slides within itself stays where it is.
  const bool isFlat = solid.implicit(face)->kind() == SurfaceKind::plane;
  const glm::dvec3 normal = outwardNormal(placed.face(), placed.face().surface.domain().centre());
  state_->editor.apply(isFlat ? moveFace(solid, face, glm::dot(own, normal))
                              : moveFaces(solid, facesContinuing(solid, face), own));
}

void CadModel::move_point(int face, const std::array<int, 2>& place, const Vector3& offset, int instance) {
  const PlacedFace placed(state_->scene, face, instance);
  const Surface& surface = placed.face().surface;
  const auto [row, column] = place;
  if (row < 0 || row >= surface.count(1) || column < 0 || column >= surface.count(0)) {
    throw std::out_of_range(fmt::format("face {} has {} rows of {} control points, and none at ({}, {})", face,
                                        surface.count(1), surface.count(0), row, column));
  }
  const int index = row * surface.count(0) + column;
  const glm::dvec4 point = surface.points[index] + glm::dvec4(placed.offset(offset), 0);
  if (state_->editor.shouldAttach(placed.part(), face))
    return state_->editor.apply(moveSurfacePoint(state_->editor.solidAt(face), face, index, point));
  state_->edit(face, [&](Face& edited) { trimlab::setSurfacePoint(edited, index, point); });
}

void CadModel::move_trim_point(int face, int loop, int curve, int index, const Vector3& offset, int instance) {
  const PlacedFace placed(state_->scene, face, instance);
  Face edited = placed.face();
  const glm::dvec3 old = trimPoint(edited, {loop, curve, index});
  trimlab::setTrimPoint(edited, {loop, curve, index}, {placed.moved(old, offset), old.z});
  state_->editor.apply(state_->editor.shouldAttach(placed.part(), face)
                           ? sweepWalls(state_->editor.solidAt(face), face, std::move(edited))
                           : ModelChange{{{face, std::move(edited)}}});
}

void CadModel::move_loop(int face, int loop, const Vector3& offset, int instance) {
  const PlacedFace placed(state_->scene, face, instance);
  if (loop < 0 || loop >= sizeOf(placed.face().loops))
    throw std::out_of_range(
        fmt::format("face {} has {} loops, and none at {}", face, placed.face().loops.size(), loop));
  const glm::dvec2 middle = middleOf(placed.face().surface, placed.face().loops[loop]);
  const glm::dvec2 shift = placed.moved(middle, offset) - middle;
  if (!state_->editor.shouldAttach(placed.part(), face))
    return state_->edit(face, [&](Face& edited) { moveLoop(edited, loop, shift); });
  state_->editor.moveLoop(face, loop, shift);
}

}  // namespace trimlab
