#include <fmt/core.h>

#include "ui/editor/look.hpp"
#include "ui/editor/numbers.hpp"
#include "ui/editor/operations.hpp"
#include "ui/editor/panels.hpp"

namespace trimlab {
namespace {

/// A field that takes only a length above 0.
void lengthField(Workbench& bench, const char* id, double& length) {
  const std::optional<double> typed = numberField(id, length);
  if (typed && *typed <= 0) bench.tell("a length must be above 0", true);
  if (typed && *typed > 0) length = *typed;
}

}  // namespace

void FacePanel::showSurfacePoint() {
  int constraint = static_cast<int>(bench_.constraint);
  labelled("drag along");
  ImGui::Combo("##along", &constraint, "the screen\0X\0Y\0Z\0the normal\0");
  bench_.constraint = static_cast<Constraint>(constraint);
  if (const int index = bench_.selection.surfacePoint; index != Selection::none) {
    const glm::dvec4 old = bench_.selectedFace()->surface.points[index];
    const std::optional<glm::dvec3> position = labelledPoint("point, mm", glm::dvec3(old));
    const std::optional<double> weight = labelledNumber("weight", old.w);
    const glm::dvec4 point(position.value_or(glm::dvec3(old)), weight.value_or(old.w));
    if (point != old) bench_.perform([&] { return putSurfacePoint(bench_, point); });
  }
  for (int axis = 0; axis < 2; ++axis) {
    if (axis == 1) ImGui::SameLine();
    if (ImGui::Button(axis == 0 ? "Insert u knot" : "Insert v knot"))
      bench_.perform([&] { return addSurfaceKnot(bench_, axis, knotShare_); });
  }
}

void FacePanel::showTrimPoint(const TrimPointId& id) {
  const Surface& surface = bench_.trimmedFace().surface;
  const glm::dvec3 old = trimPoint(bench_.trimmedFace(), id);
  glm::dvec3 point = old;
  if (!bench_.selectedFace()->chart) {
    if (const std::optional<glm::dvec3> typed = labelledPoint("point, mm", continuedPoint(surface, old).position))
      point = {parametersNear(surface, *typed, old), old.z};
  }
  point = labelledPoint("u, v, weight", old, "uvw").value_or(point);
  if (point != old) bench_.perform([&] { return putTrimPoint(bench_, point); });
  if (ImGui::Button("Insert knot in this curve")) bench_.perform([&] { return addTrimKnot(bench_, knotShare_); });
}

void FacePanel::showHole(const RoundHole& hole) {
  if (const std::optional<glm::dvec3> centre = labelledPoint("centre, mm", hole.centre))
    bench_.perform([&] { return shiftHole(bench_, hole, *centre - hole.centre); });
  if (const std::optional<double> diameter = labelledNumber("diameter", hole.diameter))
    bench_.perform([&] { return setHoleDiameter(bench_, hole, *diameter); });
  labelled("depth");
  ImGui::SetNextItemWidth(-em(6));
  if (const std::optional<double> depth = numberField("##depth", hole.depth))
    bench_.perform([&] { return setHoleDepth(bench_, hole, depth); });
  ImGui::SameLine();
  if (bool isThrough = !hole.isBlind(); ImGui::Checkbox("through", &isThrough))
    bench_.perform(
        [&] { return setHoleDepth(bench_, hole, isThrough ? std::nullopt : std::optional(hole.depth / 2)); });
}

void FacePanel::showLoop() {
  if (bench_.selectedFace()->chart) return;
  const Surface surface = bench_.selectedFace()->surface;
  const TrimLoop loop = bench_.selectedFace()->loops[bench_.selection.loop];
  const glm::dvec2 middle = middleOf(surface, loop);
  if (const std::optional<glm::dvec3> typed = labelledPoint("centre, mm", continuedPoint(surface, middle).position))
    bench_.perform([&] { return shiftLoop(bench_, parametersNear(surface, *typed, middle) - middle); });
  const std::optional<RoundLoop> round = bench_.editsSolid() ? std::nullopt : RoundLoop::of(surface, loop);
  if (!round) return;
  if (const std::optional<double> diameter = labelledNumber("diameter", round->diameter))
    bench_.perform([&] { return replaceRoundLoop(bench_, {round->centre, *diameter}); });
}

void FacePanel::showSelection() {
  const Selection selection = bench_.selection;
  if (bench_.tool == Tool::surfacePoints || selection.trimPoint) {
    selection.trimPoint ? showTrimPoint(*selection.trimPoint) : showSurfacePoint();
    labelled("knot at");
    numberSlider("##knot", knotShare_, {0, 1}, "%.3f of the domain");
    return;
  }
  if (bench_.tool == Tool::moveFace) {
    if (const std::optional<double> distance = labelledNumber("move out by", 0))
      bench_.perform([&] { return pushFace(bench_, *distance); });
    return;
  }
  const std::optional<RoundHole> hole = selectedHole(bench_);
  if (!hole && selection.loop == Selection::none) return;
  hole ? showHole(*hole) : showLoop();
  if (ImGui::Button(hole ? "Delete hole" : "Delete loop")) bench_.perform([&] { return deleteSelection(bench_); });
}

void FacePanel::showOptions() {
  EditOptions& options = bench_.options;
  if (bench_.editsSolid() &&
      (bench_.tool == Tool::circle || bench_.tool == Tool::rectangle || bench_.tool == Tool::spline)) {
    labelled("next cut, mm");
    ImGui::SetNextItemWidth(-em(6));
    const double before = options.cutDepth;
    lengthField(bench_, "##cut", options.cutDepth);
    options.cutsThrough = options.cutsThrough && options.cutDepth == before;
    ImGui::SameLine();
    ImGui::Checkbox("through##cut", &options.cutsThrough);
  }
  labelled("snap to");
  ImGui::Checkbox("points", &options.snapsToPoints);
  hint("Centres and vertices (V)");
  ImGui::SameLine();
  ImGui::Checkbox("grid##snap", &options.snapsToGrid);
  hint("Multiples of this many millimetres (G)");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  lengthField(bench_, "##pitch", options.gridPitch);
  ImGui::Checkbox("Edit this face alone", &options.isFree);
  hint("Free editing (F): the neighbours do not follow, so a solid is torn open");
}

void FacePanel::show() {
  const Face* face = bench_.selectedFace();
  if (face == nullptr) return softText("Click a face to see its domain and to edit it.");
  const Surface& surface = face->surface;
  const std::size_t loops = bench_.trimmedFace().loops.size();
  ImGui::TextUnformatted(face->name.c_str());
  softText(fmt::format("{}, degree {} × {}, {} × {} points, {} {}", nameOf(face->kind), surface.knots[0].degree,
                       surface.knots[1].degree, surface.count(0), surface.count(1), loops,
                       loops == 1 ? "loop" : "loops"));
  domain_.show();
  ImGui::Separator();
  // During a drag, the status line has the numbers.
  if (!bench_.isDragging() && bench_.selectedFace() != nullptr) showSelection();
  showOptions();
}

}  // namespace trimlab
