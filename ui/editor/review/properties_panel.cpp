#include "ui/editor/review/properties_panel.hpp"

#include <fmt/core.h>

#include "core/scene/measures.hpp"
#include "ui/editor/look.hpp"
#include "ui/editor/numbers.hpp"
#include "ui/editor/panels.hpp"

namespace trimlab {
namespace {

void showPictureSize(Workbench& bench) {
  constexpr std::array<glm::ivec2, 4> usual{{{1280, 720}, {1920, 1080}, {3840, 2160}, {2480, 1754}}};
  const auto nameOf = [](const glm::ivec2& size) { return fmt::format("{} × {}", size.x, size.y); };
  std::optional<glm::ivec2>& chosen = bench.savedSize;
  labelled("size for F12");
  if (ImGui::BeginCombo("##size", chosen ? nameOf(*chosen).c_str() : "as the view")) {
    if (ImGui::Selectable("as the view", !chosen)) chosen.reset();
    for (const glm::ivec2& size : usual) {
      if (ImGui::Selectable(nameOf(size).c_str(), chosen == size)) chosen = size;
    }
    ImGui::EndCombo();
  }
  glm::ivec2 size = chosen.value_or(bench.pictureSize);
  for (int axis = 0; axis < 2; ++axis) {
    const std::optional<double> typed = labelledNumber(axis == 0 ? "   width" : "   height", size[axis]);
    if (!typed) continue;
    if (*typed < 1 || *typed > 16384) return bench.tell("a picture's side is from 1 to 16384 pixels", true);
    size[axis] = static_cast<int>(std::lround(*typed));
    chosen = size;
  }
}

}  // namespace

glm::ivec2 PropertiesPanel::instances() const {
  const int node = bench_.selectedNode();
  return node == Selection::none ? glm::ivec2(0, sizeOf(bench_.scene().model().instances))
                                 : bench_.tree.entries()[node].instances;
}

std::vector<Readout> PropertiesPanel::describeFace() const {
  const Properties own = propertiesOf(bench_.scene(), bench_.selectedFeature());
  std::vector<Readout> rows{{bench_.selectedFace()->name.empty() ? "face" : bench_.selectedFace()->name, ""},
                            {"of", bench_.tree.pathOf(bench_.selectedNode())},
                            {"shape", own.shape}};
  std::ranges::move(readoutsOf(own), std::back_inserter(rows));
  return rows;
}

std::vector<Readout> PropertiesPanel::describeNode(int node) const {
  const glm::ivec2 range = instances(), placements = bench_.placementsOf(range);
  std::vector<Readout> rows;
  if (node == Selection::none) {
    rows.push_back({std::filesystem::path(bench_.model->name()).filename(), ""});
  } else {
    const AssemblyTree::Entry& entry = bench_.tree.entries()[node];
    rows.push_back({entry.name, ""});
    if (!entry.useName.empty()) rows.push_back({"placed as", entry.useName});
    if (entry.parent != AssemblyTree::none) rows.push_back({"in", bench_.tree.pathOf(entry.parent)});
  }
  if (range.y - range.x != 1) rows.push_back({"parts", std::to_string(range.y - range.x)});
  rows.push_back({"faces", std::to_string(placements.y - placements.x)});
  if (node == Selection::none && !bench_.scene().bounds().empty()) {
    const glm::dvec3 size = bench_.scene().bounds().size();
    rows.push_back({"size", fmt::format("{:.4g} × {:.4g} × {:.4g} mm", size.x, size.y, size.z)});
  }
  return rows;
}

void PropertiesPanel::addMeasures() {
  const Measures measures = measureInstances(bench_.scene(), instances());
  Properties own{.centre = measures.centre, .area = measures.area};
  if (measures.volume > 0) own.volume = measures.volume;
  std::ranges::move(readoutsOf(own), std::back_inserter(ofSelection_));
  lacksMeasures_ = false;
}

const std::vector<Readout>& PropertiesPanel::readouts() {
  constexpr int mostFacesAtOnce = 1000;
  if (!bench_.dimensions.isEmpty()) return bench_.dimensions.readouts();
  const int node = bench_.selectedNode();
  const Subject now(bench_.scene().loadRevision(), bench_.model->history.state(), node, bench_.selection.body,
                    bench_.selection.face);
  if (bench_.isDragging() || std::exchange(subject_, now) == now) return ofSelection_;
  lacksMeasures_ = bench_.selectedFace() == nullptr;
  ofSelection_ = lacksMeasures_ ? describeNode(node) : describeFace();
  const glm::ivec2 placements = bench_.placementsOf(instances());
  if (lacksMeasures_ && node != Selection::none && placements.y - placements.x <= mostFacesAtOnce) addMeasures();
  return ofSelection_;
}

void PropertiesPanel::copy() {
  ImGui::SetClipboardText(asTable(readouts()).c_str());
  bench_.tell(bench_.dimensions.isEmpty() ? "Copied the properties" : "Copied the measures");
}

void PropertiesPanel::show() {
  if (!bench_.model) return;
  bench_.attempt([&] { showReadouts(readouts()); });
  if (ImGui::Button("Copy")) copy();
  hint("As text, for a spreadsheet (Ctrl+Shift+C)");
  if (lacksMeasures_ && bench_.dimensions.isEmpty()) {
    sameLineIfItFits("Volume and area");
    if (ImGui::Button("Volume and area")) bench_.attempt([&] { addMeasures(); });
  }
  ImGui::Spacing();
  if (!ImGui::CollapsingHeader("Picture", ImGuiTreeNodeFlags_DefaultOpen)) return;
  showLookSettings(bench_);
  showPictureSize(bench_);
}

}  // namespace trimlab
