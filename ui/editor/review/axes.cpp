#include "ui/editor/review/axes.hpp"

#include "ui/editor/look.hpp"

namespace trimlab {
namespace {

struct AxisEnd {
  int axis;
  double sign;
  glm::dvec2 place;
  double nearness;
};

glm::dvec2 originOfAxes(const View& view, const glm::dvec2& corner) {
  return corner + glm::dvec2(em(3.2F), view.size.y - em(3.2F));
}

/// From the back to the front.
std::vector<AxisEnd> endsOfAxes(const View& view, const glm::dvec2& corner) {
  std::vector<AxisEnd> ends;
  for (int axis = 0; axis < 3; ++axis) {
    for (const double sign : {1.0, -1.0}) {
      const glm::dvec3 way = sign * view.rotation[axis];
      ends.push_back({axis, sign, originOfAxes(view, corner) + glm::dvec2(way.x, -way.y) * (2.1 * em(1)), way.z});
    }
  }
  std::ranges::stable_sort(ends, {}, &AxisEnd::nearness);
  return ends;
}

bool isUnderPointer(const AxisEnd& end) {
  return isWithinReach(glm::distance(end.place, fromIm(ImGui::GetMousePos())));
}

/// The standard view whose eye lies that way.
const char* sideTowards(const Camera& camera, const glm::dvec3& way) {
  return std::ranges::max({"front", "back", "left", "right", "top", "bottom"}, {}, [&](const char* side) {
    const Camera there = camera.lookingFrom(side, {}, 1);
    return glm::dot(glm::normalize(there.eye - there.target), way);
  });
}

}  // namespace

bool handleAxes(Workbench& bench, const View& view, const glm::dvec2& corner) {
  const std::vector<AxisEnd> ends = endsOfAxes(view, corner);
  const auto end = std::find_if(ends.rbegin(), ends.rend(), isUnderPointer);
  // The button went down here too, so that a drag can pass over them.
  const bool isDragged =
      ImGui::GetIO().MouseDragMaxDistanceSqr[0] >= 9 && (ImGui::IsItemActive() || ImGui::IsItemDeactivated());
  if (end == ends.rend() || !ImGui::IsItemHovered() || isDragged) return false;
  ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  // The end that points at the eye hides the other one, so a click on it turns round.
  const double sign = end->nearness > 0.9999 ? -end->sign : end->sign;
  if (ImGui::IsItemDeactivated() && ImGui::IsMouseReleased(ImGuiMouseButton_Left))
    bench.lookFrom(sideTowards(bench.camera, sign * glm::dmat3(1)[end->axis]));
  return true;
}

void drawAxes(const View& view, const glm::dvec2& corner) {
  constexpr std::array<ImU32, 3> colours{IM_COL32(205, 60, 60, 255), IM_COL32(50, 150, 70, 255),
                                         IM_COL32(50, 100, 210, 255)};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (const AxisEnd& end : endsOfAxes(view, corner)) {
    const ImU32 colour = colours[end.axis];
    const float radius = em(end.sign > 0 ? 0.56F : 0.36F) + (isUnderPointer(end) ? em(0.1F) : 0);
    if (end.sign > 0) list.AddLine(toIm(originOfAxes(view, corner)), toIm(end.place), colour, em(0.12F));
    list.AddCircleFilled(toIm(end.place), radius, end.sign > 0 ? colour : faded(colour, 110), 20);
    if (end.sign < 0) continue;
    const std::string name(1, static_cast<char>('X' + end.axis));
    list.AddText(toIm(glm::round(end.place - fromIm(ImGui::CalcTextSize(name.c_str())) / 2.0)), palette::chosen,
                 name.c_str());
  }
}

}  // namespace trimlab
