#include <fmt/core.h>

#include "ui/editor/look.hpp"
#include "ui/editor/numbers.hpp"
#include "ui/editor/panels.hpp"

namespace trimlab {

void TreePanel::showRow(int instance, int face, bool isWithinBody) {
  const Scene& scene = bench_.scene();
  const Instance& placed = scene.model().instances[instance];
  const std::vector<int>& faces = scene.model().parts[placed.part].faces;
  const bool isFace = face != Selection::none;
  ImGui::PushID(instance);
  ImGui::PushID(face);
  if (isFace) {
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(isWithinBody ? 3.2F : 2.2F));
  } else {
    ImGui::PushStyleColor(ImGuiCol_Button, 0);
    if (ImGui::ArrowButton("open", expanded_.contains(instance) ? ImGuiDir_Down : ImGuiDir_Right) &&
        expanded_.erase(instance) == 0)
      expanded_.insert(instance);
    ImGui::PopStyleColor();
    ImGui::SameLine();
  }
  bool shown = isFace
                   ? scene.isShown({face, instance})
                   : std::any_of(faces.begin(), faces.end(), [&](int each) { return scene.isShown({each, instance}); });
  if (ImGui::Checkbox("##shown", &shown)) bench_.setVisible(instance, face, shown);
  ImGui::SameLine();
  // The name is drawn apart from the item, as a label would give "##" a meaning.
  const float textStart = ImGui::GetCursorPosX();
  const bool selected = bench_.selection.instance == instance && bench_.selection.face == face;
  const bool drawable = !isFace || !scene.compiled(face).grid.patches.empty();
  if (ImGui::Selectable("##row", selected, drawable ? 0 : ImGuiSelectableFlags_Disabled)) bench_.select(instance, face);
  if (!isFace) hint(placed.name);
  if (ImGui::BeginPopupContextItem("menu")) {
    if (ImGui::MenuItem("Isolate")) bench_.isolate(instance, face);
    if (ImGui::MenuItem(shown ? "Hide" : "Show")) bench_.setVisible(instance, face, !shown);
    if (double opacity = scene.opacityOf(instance); numberSlider("Opacity of the part", opacity, {0, 1}, "%.2f"))
      bench_.model->scene.setOpacity(instance, static_cast<float>(opacity));
    ImGui::EndPopup();
  }
  ImGui::SameLine(textStart + em(0.2F));
  ImGui::TextUnformatted((isFace ? scene.model().faces[face].name : scene.model().parts[placed.part].name).c_str());
  ImGui::SameLine();
  ImGui::TextDisabled("%s", isFace ? std::string(nameOf(scene.model().faces[face].kind)).c_str()
                                   : std::to_string(faces.size()).c_str());
  ImGui::PopID();
  ImGui::PopID();
}

void TreePanel::showBodyRow(int instance, int index) {
  Scene& scene = bench_.model->scene;
  const Body& body = scene.model().parts[scene.model().instances[instance].part].bodies[index];
  std::vector<int> faces = body.faces();
  std::ranges::sort(faces);
  const auto isOwn = [&](const FacePlacement& each) {
    return each.instance == instance && std::ranges::binary_search(faces, each.face);
  };
  ImGui::PushID(instance);
  ImGui::PushID(Selection::none - 1 - index);
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + em(2.2F));
  bool shown = std::ranges::any_of(faces, [&](int face) { return scene.isShown({face, instance}); });
  if (ImGui::Checkbox("##shown", &shown))
    scene.showOnly([&](const FacePlacement& each) { return isOwn(each) ? shown : scene.isShown(each); });
  ImGui::SameLine();
  ImGui::TextUnformatted((body.name.empty() ? fmt::format("body {}", index + 1) : body.name).c_str());
  if (ImGui::BeginPopupContextItem("menu")) {
    if (ImGui::MenuItem("Isolate")) scene.showOnly(isOwn);
    ImGui::EndPopup();
  }
  ImGui::SameLine();
  ImGui::TextDisabled("%d", sizeOf(faces));
  ImGui::PopID();
  ImGui::PopID();
}

std::vector<TreePanel::Row> TreePanel::rows() const {
  const Model& model = bench_.scene().model();
  std::vector<Row> rows;
  for (int instance = 0; instance < sizeOf(model.instances); ++instance) {
    const Part& part = model.parts[model.instances[instance].part];
    if (!part.faces.empty()) rows.push_back({instance});
    if (!expanded_.contains(instance)) continue;
    const bool hasSeveral =
        std::ranges::count_if(part.bodies, [](const Body& body) { return !body.shells.empty(); }) > 1;
    for (int body = 0; body < sizeOf(part.bodies); ++body) {
      if (hasSeveral && !part.bodies[body].shells.empty()) rows.push_back({instance, body});
      for (const int face : part.bodies[body].faces())
        rows.push_back({instance, hasSeveral ? body : Selection::none, face});
    }
  }
  return rows;
}

void TreePanel::show() {
  const FacePlacement selected{bench_.selection.face, bench_.selection.instance};
  const bool reveals = std::exchange(revealed_, selected) != selected && selected.face != Selection::none;
  if (reveals) expanded_.insert(selected.instance);
  const std::vector<Row> rows = this->rows();
  const auto isSelected = [&](const Row& row) { return FacePlacement{row.face, row.instance} == selected; };
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.1F), em(0.06F)});
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.35F), em(0.3F)});
  const float height = ImGui::GetFrameHeightWithSpacing();
  const float offset =
      height * static_cast<float>(std::ranges::find_if(rows, isSelected) - rows.begin()) - ImGui::GetScrollY();
  if (reveals && (offset < 0 || offset + height > ImGui::GetWindowHeight())) ImGui::SetScrollFromPosY(offset);
  ImGuiListClipper clipper;
  clipper.Begin(sizeOf(rows), height);
  while (clipper.Step()) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
      const auto [instance, body, face] = rows[row];
      if (body != Selection::none && face == Selection::none)
        showBodyRow(instance, body);
      else
        showRow(instance, face, body != Selection::none);
    }
  }
  ImGui::PopStyleVar(2);
}

void showSectionControls(Workbench& bench) {
  std::optional<glm::dvec4>& section = bench.camera.section;
  const Box3& bounds = bench.scene().bounds();
  const auto cutAlong = [&](const glm::dvec3& normal) {
    section = glm::dvec4(normal, glm::dot(normal, bounds.centre()));
  };
  ImGui::TextDisabled("Section");
  if (ImGui::RadioButton("Off", !section)) section.reset();
  for (int axis = 0; axis < 3; ++axis) {
    ImGui::SameLine();
    const glm::dvec3 normal = glm::dmat3(1)[axis];
    const bool chosen = section && glm::abs(glm::dvec3(*section)) == normal;
    // The half that is towards the eye goes.
    if (ImGui::RadioButton(std::string(1, static_cast<char>('X' + axis)).c_str(), chosen))
      cutAlong(bench.camera.eye[axis] < bounds.centre()[axis] ? -normal : normal);
  }
  if (!section) return;
  const glm::dvec3 normal(*section);
  const double reach = glm::dot(glm::abs(normal), bounds.size()) / 2;
  const double sign = normal.x + normal.y + normal.z < 0 ? -1 : 1;
  const std::array range{sign * glm::dot(normal, bounds.centre()) - reach,
                         sign * glm::dot(normal, bounds.centre()) + reach};
  double position = sign * section->w;
  ImGui::SetNextItemWidth(-em(3.4F));
  if (numberSlider("##position", position, range, "%.5g mm")) section->w = sign * position;
  ImGui::SameLine();
  if (ImGui::Button("Flip")) section = -*section;
}

}  // namespace trimlab
