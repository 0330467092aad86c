#include "core/solid/editor.hpp"

#include "core/brep/images.hpp"
#include "core/edit/face_edits.hpp"
#include "core/edit/landmarks.hpp"
#include "core/solid/healing.hpp"
#include "core/solid/moves.hpp"
#include "core/solid/walls.hpp"

namespace trimlab {

int wallAddedBy(const ModelChange& change, const Solid& solid, const Cutter& cutter) {
  for (const auto& [id, face] : change.faces) {
    if (solid.faces().contains(id)) continue;
    const glm::dvec3 point = face.surface.at(face.surface.domain().centre());
    const auto holdsIt = [&](const Cutter::Side& side) {
      return side.wall->contactOf(point).distance <= solid.leastFeature();
    };
    if (std::ranges::any_of(cutter.sides(), holdsIt)) return id;
  }
  return -1;
}

void SolidEditor::lookFor(int face) {
  const bool isKnown = solid_ ? solid_->faces().contains(face) : source_.second == face;
  if (isKnown && source_.first == scene_.revision()) return;
  solid_.reset();
  source_ = {scene_.revision(), face};
  try {
    solid_ = std::make_unique<Solid>(scene_, face);
  } catch (const Refusal& refusal) {
    refusal_ = refusal.what();
  }
}

const Solid* SolidEditor::findSolid(int face) {
  if (!drag_) lookFor(face);
  return solid_ && solid_->faces().contains(face) ? solid_.get() : nullptr;
}

const Solid& SolidEditor::solidAt(int face) {
  const Solid* solid = findSolid(face);
  if (solid == nullptr) throw Refusal(refusal_);
  return *solid;
}

bool SolidEditor::shouldAttach(int part, int face) {
  const auto holdsIt = [&](const Body& body) {
    return body.kind == BodyKind::solid && std::ranges::count(body.faces(), face) > 0;
  };
  return std::ranges::any_of(scene_.model().parts[part].bodies, holdsIt) || findSolid(face) != nullptr;
}

void SolidEditor::beginDrag(const std::optional<int>& face) {
  if (face) lookFor(*face);
  drag_ = Drag{};
}

void SolidEditor::retractDrag() {
  if (drag_ && std::exchange(drag_->hasStep, false)) history_.retract(scene_);
}

void SolidEditor::apply(ModelChange change) {
  applyAll({[&] { return std::move(change); }});
}

void SolidEditor::applyAll(const std::vector<EditHistory::MakeChange>& changes) {
  history_.applyAll(scene_, changes, drag_ && drag_->hasStep);
  if (drag_) drag_->hasStep = true;
}

int SolidEditor::cut(int face, const SolidCut& cut) {
  const Solid& solid = solidAt(face);
  const Cutter cutter(solid, cut);
  ModelChange change = cutSolid(solid, cutter, splitter_);
  const int wall = wallAddedBy(change, solid, cutter);
  apply(std::move(change));
  return wall;
}

int SolidEditor::moveHole(int wall, const glm::dvec3& offset) {
  const Solid& solid = solidAt(wall);
  if (const std::optional<RoundHole> hole = roundHoleAt(solid, wall)) {
    return changeHole(
        *hole, [&](const Solid& own) { return moveFaces(own, hole->faces, offset); },
        [&](HolePlan& plan) { plan.centre += offset; });
  }
  apply(moveFaces(solid, facesOfHole(solid, wall), offset));
  return wall;
}

int SolidEditor::moveLoop(int face, int loop, const glm::dvec2& offset) {
  const Solid& solid = solidAt(face);
  Face edited = solid.face(face).face;
  const int wall = wallOn(solid, face, loop, 0);
  if (!featureAtLoop(solid, face, loop).empty() && (isAffineSurface(edited.surface) || roundHoleAt(solid, wall))) {
    const SurfacePoint middle = continuedPoint(edited.surface, middleOf(edited.surface, edited.loops[loop]));
    return moveHole(wall, offset.x * middle.alongU + offset.y * middle.alongV);
  }
  trimlab::moveLoop(edited, loop, offset);
  apply(sweepWalls(solid, face, std::move(edited)));
  return wall;
}

int SolidEditor::resizeHole(const RoundHole& hole, double diameter) {
  return changeHole(
      hole, [&](const Solid& solid) { return trimlab::resizeHole(solid, hole, diameter); },
      [&](HolePlan& plan) { plan.bore().diameter = diameter; });
}

int SolidEditor::setDepth(const RoundHole& hole, const std::optional<double>& depth) {
  const auto attached = [&](const Solid& solid) {
    if (!depth) throw Refusal("only a plain or a stepped hole can be made to go through");
    return deepenHole(solid, hole, *depth);
  };
  return changeHole(hole, attached, [&](HolePlan& plan) {
    if (&plan.bore() != &plan.stages.back()) throw Refusal("the hole goes on beyond this bore");
    plan.isThrough = !depth;
    if (depth) plan.bore().levels.y = *depth;
  });
}

int SolidEditor::changeHole(const RoundHole& hole, const std::function<ModelChange(const Solid&)>& attached,
                            const std::function<void(HolePlan&)>& replan) {
  const Solid& solid = solidAt(hole.face);
  try {
    apply(attached(solid));
    return hole.face;
  } catch (const Refusal& refusal) {
    std::optional<HolePlan> plan = HolePlan::of(solid, hole);
    if (!plan || hole.host < 0) throw;
    replan(*plan);
    const auto close = [&] {
      try {
        return removeFeature(solid, hole.faces);
      } catch (const Refusal&) {
        throw refusal;
      }
    };
    return rebore(close(), hole.host, *plan);
  }
}

int SolidEditor::rebore(ModelChange closing, int host, HolePlan plan) {
  // Closing the hole can join its host to another face.
  if (closing.faces.at(host).removed)
    host = std::ranges::find_if(closing.faces, [](const auto& face) { return !face.second.removed; })->first;
  std::vector<EditHistory::MakeChange> changes{[&] { return std::move(closing); }};
  int wall = -1;
  for (const SolidCut& cut : plan.cuts()) {
    changes.emplace_back([&, cut] {
      const Solid solid(scene_, host);
      const Cutter cutter(solid, cut);
      ModelChange change = cutSolid(solid, cutter, splitter_);
      const bool isBore =
          std::abs(2 * cutter.sides().front().wall->form().radius - plan.bore().diameter) < solid.leastFeature();
      if (isBore) wall = wallAddedBy(change, solid, cutter);
      return change;
    });
  }
  changes.emplace_back([&] {
    if (wall < 0 || !roundHoleAt(Solid(scene_, wall), wall)) throw Refusal("it would no longer be a hole");
    return ModelChange{};
  });
  applyAll(changes);
  return wall;
}

}  // namespace trimlab
