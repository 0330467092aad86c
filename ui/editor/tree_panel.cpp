#include "ui/editor/tree_panel.hpp"

#include <fmt/core.h>

#include <cstring>

#include "ui/editor/imgui_input.hpp"
#include "ui/editor/look.hpp"
#include "ui/editor/numbers.hpp"

namespace trimlab {

void TreePanel::reset() {
  constexpr int mostRowsAtFirst = 40;
  const std::vector<AssemblyTree::Entry>& entries = bench_.tree.entries();
  isOpen_.assign(entries.size(), false);
  // Assemblies are opened level by level, while all of that fits.
  for (int depth = 0; depth < 3; ++depth) {
    std::vector<bool> deeper = isOpen_;
    for (int node = 0; node < sizeOf(entries); ++node)
      deeper[node] = entries[node].depth <= depth && entries[node].instance == AssemblyTree::none;
    if (depth == 0 || sizeOf(bench_.tree.unfolded(deeper)) <= mostRowsAtFirst) isOpen_ = std::move(deeper);
  }
  query_ = {};
  matches_.clear();
  areRowsStale_ = true;
  revealed_ = {Selection::none};
}

Selection TreePanel::selectionOf(const Row& row) const {
  const AssemblyTree::Entry& entry = bench_.tree.entries()[row.node];
  const bool isGroup = entry.instance == AssemblyTree::none || entry.instances.y - entry.instances.x > 1;
  if (isGroup && row == Row{row.node}) return {.group = row.node};
  return {
      .instance = entry.instance, .face = row.face, .body = row.face == Selection::none ? row.body : Selection::none};
}

glm::ivec2 TreePanel::countsOf(const Row& row) const {
  const Scene& scene = bench_.scene();
  const AssemblyTree::Entry& entry = bench_.tree.entries()[row.node];
  if (row.face != Selection::none) return {scene.isShown({row.face, entry.instance}) ? 1 : 0, 1};
  if (row.body == Selection::none) {
    const glm::ivec2 range = bench_.placementsOf(entry.instances);
    return {shownBefore_[range.y] - shownBefore_[range.x], range.y - range.x};
  }
  const std::vector<int> faces =
      scene.model().parts[scene.model().instances[entry.instance].part].bodies[row.body].faces();
  return {std::ranges::count_if(faces, [&](int face) { return scene.isShown({face, entry.instance}); }), faces.size()};
}

std::pair<std::string, std::string> TreePanel::labelsOf(const Row& row) const {
  const Model& model = bench_.scene().model();
  const AssemblyTree::Entry& entry = bench_.tree.entries()[row.node];
  if (row.face != Selection::none) return {model.faces[row.face].name, std::string(nameOf(model.faces[row.face].kind))};
  // The name of a use is often the product's with a number.
  if (row.body == Selection::none)
    return {entry.name, entry.useName.substr(entry.useName.starts_with(entry.name) ? entry.name.size() : 0)};
  const Body& body = model.parts[model.instances[entry.instance].part].bodies[row.body];
  return {body.name.empty() ? fmt::format("body {}", row.body + 1) : body.name, std::string(nameOf(body.kind))};
}

void TreePanel::showMenu(const Row& row, bool isShown) {
  if (!ImGui::BeginPopupContextItem("menu")) return;
  const Selection own = selectionOf(row);
  if (ImGui::MenuItem("Isolate")) bench_.isolate(own);
  if (ImGui::MenuItem(isShown ? "Hide" : "Show")) bench_.setVisible(own, !isShown);
  if (const glm::ivec2 instances = bench_.instancesOf(own); instances.y > instances.x) {
    ImGui::SetNextItemWidth(em(8));
    if (double opacity = bench_.scene().opacityOf(instances.x); numberSlider("Opacity", opacity, {0, 1}, "%.2f"))
      bench_.model->scene.setOpacity(instances, static_cast<float>(opacity));
  }
  ImGui::EndPopup();
}

void TreePanel::showRow(const Row& row) {
  const bool isNode = row == Row{row.node};
  const int depth = bench_.tree.entries()[row.node].depth + (row.body == Selection::none ? 0 : 1) +
                    (row.face == Selection::none ? 0 : 1);
  for (const int id : {row.node, row.body, row.face}) ImGui::PushID(id);
  const float indent = ImGui::GetCursorPosX() + em(0.7F) * static_cast<float>(depth);
  if (isNode && query_[0] == 0) {
    ImGui::SetCursorPosX(indent);
    ImGui::PushStyleColor(ImGuiCol_Button, 0);
    if (ImGui::ArrowButton("open", isOpen_[row.node] ? ImGuiDir_Down : ImGuiDir_Right)) {
      isOpen_[row.node].flip();
      areRowsStale_ = true;
    }
    ImGui::PopStyleColor();
    ImGui::SameLine();
  }
  ImGui::SetCursorPosX(indent + (query_[0] == 0 ? em(1.3F) : 0));
  const glm::ivec2 counts = countsOf(row);
  bool isShown = counts.x > 0;
  // A pale mark says that only some of it is shown.
  ImGui::PushStyleColor(ImGuiCol_CheckMark, faded(palette::accent, counts.x == counts.y ? 255 : 90));
  if (ImGui::Checkbox("##shown", &isShown)) bench_.setVisible(selectionOf(row), isShown);
  ImGui::PopStyleColor();
  ImGui::SameLine();
  // The name is drawn apart from the item, as a label would give "##" a meaning.
  const float textStart = ImGui::GetCursorPosX();
  const bool isDrawable = row.face == Selection::none || !bench_.scene().compiled(row.face).grid.patches.empty();
  const bool isSelected = row.node == revealed_.node && row.face == revealed_.face &&
                          (row.face != Selection::none || row.body == revealed_.body);
  if (ImGui::Selectable("##row", isSelected, isDrawable ? 0 : ImGuiSelectableFlags_Disabled)) {
    bench_.selection = selectionOf(row);
    revealed_ = {row.node, bench_.selection.body, row.face};
  }
  showMenu(row, isShown);
  const auto [name, note] = labelsOf(row);
  ImGui::SameLine();
  ImGui::SetCursorPosX(textStart + em(0.2F));
  ImGui::TextUnformatted(name.c_str());
  ImGui::SameLine();
  ImGui::TextDisabled("%s", note.c_str());
  for (int id = 0; id < 3; ++id) ImGui::PopID();
}

void TreePanel::listPart(int node, const Part& part) {
  const bool hasSeveral = std::ranges::count_if(part.bodies, [](const Body& body) { return !body.shells.empty(); }) > 1;
  for (int body = 0; body < sizeOf(part.bodies); ++body) {
    if (hasSeveral && !part.bodies[body].shells.empty()) rows_.push_back({node, body});
    for (const int face : part.bodies[body].faces()) rows_.push_back({node, hasSeveral ? body : Selection::none, face});
  }
}

void TreePanel::listRows() {
  const Model& model = bench_.scene().model();
  const bool searches = query_[0] != 0;
  rows_.clear();
  for (const int node : searches ? bench_.tree.withAncestors(matches_) : bench_.tree.unfolded(isOpen_)) {
    rows_.push_back({node});
    const int instance = bench_.tree.entries()[node].instance;
    if (!searches && isOpen_[node] && instance != AssemblyTree::none)
      listPart(node, model.parts[model.instances[instance].part]);
  }
  areRowsStale_ = false;
}

void TreePanel::followScene() {
  const Scene& scene = bench_.scene();
  if (std::exchange(layoutRevision_, scene.layoutRevision()) == scene.layoutRevision()) return;
  areRowsStale_ = true;
  shownBefore_.assign(1, 0);
  for (const FacePlacement& placement : scene.placements())
    shownBefore_.push_back(shownBefore_.back() + (scene.isShown(placement) ? 1 : 0));
}

std::optional<TreePanel::Row> TreePanel::reveal() {
  const Row selected{bench_.selectedNode(), bench_.selection.body, bench_.selection.face};
  if (std::exchange(revealed_, selected) == selected || selected.node == Selection::none) return std::nullopt;
  const std::vector<AssemblyTree::Entry>& entries = bench_.tree.entries();
  const int lowest = selected.face == Selection::none ? entries[selected.node].parent : selected.node;
  for (int node = lowest; node != AssemblyTree::none; node = entries[node].parent) isOpen_[node] = true;
  areRowsStale_ = true;
  return selected;
}

void TreePanel::selectNextMatch() {
  if (matches_.empty()) return bench_.tell(fmt::format("no part is named like '{}'", query_.data()), true);
  // Nodes of just that name come before the assemblies that only mention it.
  std::vector<int> nodes = matches_;
  std::erase_if(nodes, [&](int node) { return bench_.tree.entries()[node].name.size() != std::strlen(query_.data()); });
  if (nodes.empty()) nodes = matches_;
  auto next = std::ranges::upper_bound(
      nodes, std::ranges::binary_search(nodes, bench_.selectedNode()) ? bench_.selectedNode() : -1);
  if (next == nodes.end()) next = nodes.begin();
  bench_.selection = selectionOf({*next});
  bench_.tell(fmt::format("{} of {}: {}", next - nodes.begin() + 1, nodes.size(), bench_.tree.pathOf(*next)));
}

void TreePanel::showSearch() {
  if (std::exchange(focusesSearch_, false)) ImGui::SetKeyboardFocusHere();
  const auto before = query_;
  ImGui::SetNextItemWidth(-1);
  ImGui::InputTextWithHint("##search", "Find a part (Ctrl+F)", query_.data(), query_.size(),
                           ImGuiInputTextFlags_AutoSelectAll);
  const bool isEntered = ImGui::IsItemDeactivated() && isKeyPressed(ImGuiKey_Enter);
  if (query_ != before) {
    matches_ = query_[0] == 0 ? std::vector<int>() : bench_.tree.find(query_.data());
    areRowsStale_ = true;
    revealed_ = {Selection::none};
  }
  if (isEntered && query_[0] != 0) selectNextMatch();
}

void TreePanel::show(float spare) {
  showSearch();
  followScene();
  const std::optional<Row> revealed = reveal();
  if (areRowsStale_) listRows();
  ImGui::BeginChild("rows", {0, -spare}, false, ImGuiWindowFlags_HorizontalScrollbar);
  if (rows_.empty() && query_[0] != 0) softText("No part has such a name.");
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.1F), em(0.06F)});
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.35F), em(0.3F)});
  const float height = ImGui::GetFrameHeightWithSpacing();
  if (revealed) {
    const auto row = std::ranges::find_if(
        rows_, [&](const Row& each) { return each.node == revealed->node && each.face == revealed->face; });
    const float offset = height * static_cast<float>(row - rows_.begin()) - ImGui::GetScrollY();
    if (row != rows_.end() && (offset < 0 || offset + 2 * height > ImGui::GetWindowHeight()))
      ImGui::SetScrollFromPosY(offset);
  }
  ImGuiListClipper clipper;
  clipper.Begin(sizeOf(rows_), height);
  while (clipper.Step()) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) showRow(rows_[row]);
  }
  ImGui::PopStyleVar(2);
  ImGui::EndChild();
}

}  // namespace trimlab
