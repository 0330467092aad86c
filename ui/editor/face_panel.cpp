#include <fmt/core.h>

#include "ui/editor/look.hpp"
#include "ui/editor/panels.hpp"

namespace trimlab {
namespace {

/// A field for each coordinate. Returns whether one was typed and confirmed.
template <int N>
bool typePoint(const std::array<const char*, N>& names, glm::vec<N, double>& point) {
  bool typed = false;
  for (int i = 0; i < N; ++i) {
    labelled(names[i]);
    ImGui::PushID(names[i]);
    typed = ImGui::InputDouble("##value", &point[i], 0, 0, "%.10g", ImGuiInputTextFlags_EnterReturnsTrue) || typed;
    ImGui::PopID();
  }
  return typed;
}

}  // namespace

void deleteSelectedLoop(Workbench& bench) {
  Selection& selection = bench.selection;
  if (selection.loop == Selection::none || !bench.editLoops([&](Face& face) { deleteLoop(face, selection.loop); }))
    return;
  selection.loop = Selection::none;
  selection.trimPoint.reset();
}

void FacePanel::showSurfacePoint() {
  int constraint = static_cast<int>(bench_.constraint);
  labelled("drag along");
  ImGui::Combo("##along", &constraint, "the screen\0X\0Y\0Z\0the normal\0");
  bench_.constraint = static_cast<Constraint>(constraint);
  int& index = bench_.selection.surfacePoint;
  if (index != Selection::none) {
    glm::dvec4 point = bench_.selectedFace()->surface.points[index];
    if (typePoint<4>({"x", "y", "z", "weight"}, point))
      bench_.edit([&](Face& face) { setSurfacePoint(face, index, point); });
  }
  for (int axis = 0; axis < 2; ++axis) {
    if (axis == 1) ImGui::SameLine();
    if (!ImGui::Button(axis == 0 ? "Insert u knot" : "Insert v knot")) continue;
    const KnotVector knots = bench_.selectedFace()->surface.knots[axis];
    index = Selection::none;
    bench_.edit([&](Face& face) { insertSurfaceKnot(face, axis, between(knots.start(), knots.end(), knotShare_)); });
  }
}

void FacePanel::showTrimPoint(const TrimPointId& id) {
  glm::dvec3 point = trimPoint(bench_.trimmedFace(), id);
  if (typePoint<3>({"u", "v", "weight"}, point)) bench_.editLoops([&](Face& face) { setTrimPoint(face, id, point); });
  if (!ImGui::Button("Insert knot in this curve")) return;
  const KnotVector knots = bench_.trimmedFace().loops[id.loop][id.curve].curve.knots;
  bench_.editLoops(
      [&](Face& face) { insertTrimKnot(face, id.loop, id.curve, between(knots.start(), knots.end(), knotShare_)); });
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
  const std::optional<TrimPointId> id = bench_.selection.trimPoint;
  const bool onSurface = bench_.tool == Tool::surfacePoints;
  if (onSurface) showSurfacePoint();
  if (!onSurface && id) showTrimPoint(*id);
  if (onSurface || id) {
    labelled("knot at");
    ImGui::SliderFloat("##knot", &knotShare_, 0, 1, "%.3f of the domain", ImGuiSliderFlags_AlwaysClamp);
  }
  if (!onSurface && bench_.selection.loop != Selection::none && ImGui::Button("Delete loop"))
    deleteSelectedLoop(bench_);
}

}  // namespace trimlab
