#include "ui/editor/operations.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/edit/subtract.hpp"
#include "core/model/joint_domain.hpp"
#include "core/solid/healing.hpp"
#include "core/solid/moves.hpp"
#include "core/solid/walls.hpp"

namespace trimlab {
namespace {

std::string inMillimetres(const glm::dvec3& point) {
  const glm::dvec3 shown = glm::round(point * 1e4) / 1e4 + 0.0;
  return fmt::format("({:g}, {:g}, {:g}) mm", shown.x, shown.y, shown.z);
}

const Solid& selectedSolid(Workbench& bench) {
  try {
    return bench.model->editor.solidAt(bench.selection.face);
  } catch (const Refusal& refusal) {
    throw Refusal(fmt::format("{}; F lets you edit this face alone", refusal.what()));
  }
}

void editAlone(Workbench& bench, const std::function<void(Face&)>& change) {
  Face face = bench.baseFace();
  change(face);
  bench.model->editor.apply({{{bench.selection.face, std::move(face)}}});
}

/// The loops of a joint domain are those of all its patches.
void editLoopsAlone(Workbench& bench, const std::function<void(Face&)>& change) {
  if (!bench.baseFace().chart) return editAlone(bench, change);
  Face joint = bench.baseTrimmedFace();
  change(joint);
  bench.model->editor.apply({withJointLoops(bench.scene().model(), bench.selection.face, std::move(joint.loops))});
}

/// A change of the control points that leaves the shape leaves the edges attached too.
void refine(Workbench& bench, const std::function<void(Face&)>& change) {
  const Model& model = bench.scene().model();
  const int part = model.instances[bench.selection.instance].part;
  ModelChange refined{{{bench.selection.face, bench.baseFace()}}};
  change(refined.faces.begin()->second);
  if (bench.editsSolid() && !bench.scene().isFreelyEdited(bench.selection.face) && !bench.baseFace().mesh)
    refined.part = {part, {.size = sizeOf(model.parts[part].edges)}, {.size = sizeOf(model.parts[part].vertices)}};
  bench.model->editor.apply(std::move(refined));
}

glm::dvec3 middleOfLoop(const Face& face, int loop) {
  return continuedPoint(face.surface, middleOf(face.surface, face.loops[loop])).position;
}

/// An edit can list a face's loops in another order. Of two with one middle, the smaller is meant.
void selectLoopAt(Workbench& bench, const glm::dvec3& middle) {
  bench.selection.loop = Selection::none;
  if (bench.selection.face >= sizeOf(bench.scene().model().faces) || bench.selectedFace()->removed) return;
  const Face& face = bench.trimmedFace();
  double least = 1e300;
  for (int loop = 0; loop < sizeOf(face.loops); ++loop) {
    const glm::dvec3 own = middleOfLoop(face, loop);
    const double reach =
        glm::distance(own, continuedPoint(face.surface, face.loops[loop][0].curve.startPoint()).position);
    const double rank = glm::distance(own, middle) + 1e-3 * reach;
    if (rank < std::min(least, 0.25 * reach)) bench.selection.loop = loop;
    if (bench.selection.loop == loop) least = rank;
  }
}

/// `edit` changes the selected hole, moves its mouth by `offset`, and returns a wall of it.
void changeSelectedHole(Workbench& bench, const RoundHole& hole, const glm::dvec3& offset,
                        const std::function<int()>& edit) {
  const int loop = bench.selection.loop;
  const bool isSelectedByFace = hole.faces.contains(bench.selection.face);
  const glm::dvec3 middle = isSelectedByFace ? hole.centre : middleOfLoop(bench.baseFace(), loop);
  const int wall = edit();
  if (!isSelectedByFace) return selectLoopAt(bench, middle + offset);
  bench.selection = {.instance = bench.selection.instance, .face = wall};
}

TrimLoop loopFor(const Surface& surface, const DrawnCut& outline) {
  const std::vector<glm::dvec2>& points = outline.points;
  if (outline.tool == Tool::circle) return circleOnSurface(surface, points[0], points[1]);
  return outline.tool == Tool::rectangle ? rectangleLoop(Box2::around(points[0], points[1])) : splineLoop(points);
}

std::string describeOutline(const Workbench& bench, const DrawnCut& outline) {
  const Surface& surface = bench.baseTrimmedFace().surface;
  const std::vector<glm::dvec2>& points = outline.points;
  if (bench.baseFace().chart || outline.tool == Tool::spline) return "Cut out";
  const SurfacePoint first = continuedPoint(surface, points[0]);
  if (outline.tool == Tool::circle) {
    return fmt::format("A hole of {:.5g} mm at {}", RoundLoop::through(surface, points[0], points[1]).diameter,
                       inMillimetres(first.position));
  }
  const glm::dvec2 size =
      glm::abs(points[1] - points[0]) * glm::dvec2(glm::length(first.alongU), glm::length(first.alongV));
  return fmt::format("A hole of {:.5g} × {:.5g} mm", size.x, size.y);
}

/// Returns whether the cut is finished.
bool cutIntoSolid(Workbench& bench, const DrawnCut& outline, bool finishes) {
  const Solid& solid = selectedSolid(bench);
  const SolidCut cut = cutFor(bench, outline);
  if (finishes) {
    bench.model->editor.cut(bench.selection.face, cut);
    return true;
  }
  std::optional<ModelChange> change = cutClearOfEdges(solid, Cutter(solid, cut));
  if (change) bench.model->editor.apply(std::move(*change));
  return change.has_value();
}

}  // namespace

std::string putSurfacePoint(Workbench& bench, const glm::dvec4& point) {
  const Selection& selection = bench.selection;
  if (bench.editsSolid())
    bench.model->editor.apply(moveSurfacePoint(selectedSolid(bench), selection.face, selection.surfacePoint, point));
  else
    editAlone(bench, [&](Face& face) { setSurfacePoint(face, selection.surfacePoint, point); });
  return "The point is at " + inMillimetres(glm::dvec3(point));
}

std::string putTrimPoint(Workbench& bench, const glm::dvec3& point) {
  const TrimPointId id = bench.selection.trimPoint.value_or(TrimPointId{});
  if (bench.editsSolid()) {
    Face face = bench.baseFace();
    setTrimPoint(face, id, point);
    bench.model->editor.apply(sweepWalls(selectedSolid(bench), bench.selection.face, std::move(face)));
  } else {
    editLoopsAlone(bench, [&](Face& face) { setTrimPoint(face, id, point); });
  }
  if (bench.baseFace().chart) return "";
  return "The point is at " + inMillimetres(continuedPoint(bench.baseFace().surface, glm::dvec2(point)).position);
}

std::string addSurfaceKnot(Workbench& bench, int axis, double share) {
  const KnotVector knots = bench.baseFace().surface.knots[axis];
  refine(bench, [&](Face& face) { insertSurfaceKnot(face, axis, between(knots.start(), knots.end(), share)); });
  bench.selection.surfacePoint = Selection::none;
  return "";
}

std::string addTrimKnot(Workbench& bench, double share) {
  const TrimPointId id = bench.selection.trimPoint.value_or(TrimPointId{});
  const KnotVector knots = bench.baseTrimmedFace().loops[id.loop][id.curve].curve.knots;
  const auto insert = [&](Face& face) {
    insertTrimKnot(face, id.loop, id.curve, between(knots.start(), knots.end(), share));
  };
  bench.baseFace().chart ? editLoopsAlone(bench, insert) : refine(bench, insert);
  return "";
}

std::string shiftLoop(Workbench& bench, const glm::dvec2& offset) {
  const int loop = bench.selection.loop;
  const Face& base = bench.baseTrimmedFace();
  const glm::dvec3 middle = continuedPoint(base.surface, middleOf(base.surface, base.loops[loop]) + offset).position;
  if (bench.editsSolid()) {
    selectedSolid(bench);
    bench.model->editor.moveLoop(bench.selection.face, loop, offset);
    selectLoopAt(bench, middle);
  } else {
    editLoopsAlone(bench, [&](Face& face) { moveLoop(face, loop, offset); });
  }
  return bench.baseFace().chart ? "" : "Its middle is at " + inMillimetres(middle);
}

std::string replaceRoundLoop(Workbench& bench, const RoundLoop& round) {
  editLoopsAlone(bench, [&](Face& face) { face.loops[bench.selection.loop] = round.on(face.surface); });
  return "";
}

std::string pushFace(Workbench& bench, double distance) {
  if (bench.editsSolid()) {
    bench.model->editor.apply(moveFace(selectedSolid(bench), bench.selection.face, distance));
  } else {
    editAlone(bench,
              [&](Face& face) { shiftSurface(face, distance * outwardNormal(face, face.surface.domain().centre())); });
  }
  return fmt::format("Moved {} by {:.5g} mm", distance < 0 ? "in" : "out", std::abs(distance));
}

std::optional<RoundHole> selectedHole(Workbench& bench) {
  const Selection& selection = bench.selection;
  const Solid* solid = bench.editsSolid() ? bench.model->editor.findSolid(selection.face) : nullptr;
  if (solid == nullptr) return std::nullopt;
  if (selection.loop == Selection::none || featureAtLoop(*solid, selection.face, selection.loop).empty())
    return roundHoleAt(*solid, selection.face,
                       transformPoint(glm::inverse(bench.scene().model().instances[selection.instance].modelFromPart),
                                      bench.camera.eye));
  return roundHoleAt(*solid, wallOn(*solid, selection.face, selection.loop, 0),
                     middleOfLoop(*bench.selectedFace(), selection.loop));
}

std::string shiftHole(Workbench& bench, const RoundHole& hole, const glm::dvec3& offset) {
  changeSelectedHole(bench, hole, offset, [&] { return bench.model->editor.moveHole(hole.face, offset); });
  return "The hole is at " + inMillimetres(hole.centre + offset);
}

std::string setHoleDiameter(Workbench& bench, const RoundHole& hole, double diameter) {
  changeSelectedHole(bench, hole, glm::dvec3(0), [&] { return bench.model->editor.resizeHole(hole, diameter); });
  return fmt::format("The hole is {:g} mm wide", diameter);
}

std::string setHoleDepth(Workbench& bench, const RoundHole& hole, const std::optional<double>& depth) {
  changeSelectedHole(bench, hole, glm::dvec3(0), [&] { return bench.model->editor.setDepth(hole, depth); });
  return depth ? fmt::format("The hole is {:g} mm deep", *depth) : "The hole goes through";
}

std::string deleteSelection(Workbench& bench) {
  Selection& selection = bench.selection;
  if (selection.trimPoint || selection.surfacePoint != Selection::none)
    throw Error("a control point cannot be deleted");
  const std::optional<RoundHole> hole = selectedHole(bench);
  if (!hole && selection.loop == Selection::none)
    throw Error("only a hole or a loop can be deleted: click one with Move (M)");
  if (!bench.editsSolid()) {
    editLoopsAlone(bench, [&](Face& face) { deleteLoop(face, selection.loop); });
    selection.loop = Selection::none;
    return "Deleted the loop";
  }
  const Solid& solid = selectedSolid(bench);
  const std::set<int> faces = hole ? hole->faces : featureAtLoop(solid, selection.face, selection.loop);
  if (faces.empty()) throw Refusal("the loop is the rim of no hole or boss, so the solid would be left open");
  bench.model->editor.apply(removeFeature(solid, faces));
  selection.loop = Selection::none;
  return fmt::format("Deleted {} {}", faces.size(), faces.size() == 1 ? "face" : "faces");
}

SolidCut cutFor(const Workbench& bench, const DrawnCut& outline) {
  const Face& face = bench.baseFace();
  const std::vector<glm::dvec2>& points = outline.points;
  const glm::dvec2 middle =
      outline.tool == Tool::circle ? points[0] : std::reduce(points.begin(), points.end()) / (1.0 * sizeOf(points));
  const SurfacePoint origin = continuedPoint(face.surface, middle);
  const glm::dvec3 inwards = -outwardNormal(face, middle);
  const std::optional<double> depth = bench.options.cutsThrough ? std::nullopt : std::optional(bench.options.cutDepth);
  SolidCut cut{frameOf(origin.position, inwards, origin.alongU), {}, depth, SolidCut::Gauge::fromOrigin};
  DrawnCut flat{outline.tool};
  for (const glm::dvec2& uv : points) {
    const glm::dvec3 offset = continuedPoint(face.surface, uv).position - origin.position;
    flat.points.emplace_back(glm::dot(offset, cut.frame.reference),
                             glm::dot(offset, glm::cross(cut.frame.axis, cut.frame.reference)));
  }
  if (outline.tool != Tool::circle)
    cut.profile = loopFor(face.surface, flat);
  else
    cut.profile = ellipseLoop({0, 0}, glm::dvec2(RoundLoop::through(face.surface, points[0], points[1]).diameter / 2));
  return cut;
}

std::string cutOutline(Workbench& bench, const DrawnCut& outline, bool finishes) {
  std::string description = describeOutline(bench, outline);
  const int loopsBefore = std::max(sizeOf(bench.baseTrimmedFace().loops), 1);
  const Surface surface = bench.baseTrimmedFace().surface;
  const TrimLoop loop = loopFor(surface, outline);
  const bool isOfSolid = bench.editsSolid();
  const bool isCut = isOfSolid && cutIntoSolid(bench, outline, finishes);
  if (!isCut) editLoopsAlone(bench, [&](Face& face) { subtractLoop(face, loop); });
  bench.showsPreview = isOfSolid && !isCut;
  bench.selection = {.instance = bench.selection.instance, .face = bench.selection.face};
  if (!bench.selectedFace()->removed && sizeOf(bench.trimmedFace().loops) > loopsBefore)
    selectLoopAt(bench, continuedPoint(surface, middleOf(surface, loop)).position);
  return bench.showsPreview ? description + "; it meets edges, so its walls come when you let go" : description;
}

}  // namespace trimlab
