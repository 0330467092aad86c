#include <fmt/core.h>

#include "core/support/text.hpp"
#include "render/looks.hpp"
#include "render/registry.hpp"
#include "ui/editor/look.hpp"
#include "ui/editor/numbers.hpp"
#include "ui/editor/panels.hpp"

namespace trimlab {
namespace {

/// The widget for each type of setting.
struct SettingWidget {
  const Setting& setting;

  void operator()(bool& value) const { ImGui::Checkbox("##value", &value); }
  void operator()(double& value) const {
    numberSlider("##value", value, setting.range,
                 setting.range[1] - setting.range[0] < 1 || setting.range[1] > 16 ? "%.3g" : "%.2f",
                 setting.range[1] > 1 && setting.range[0] >= 0);
  }
  void operator()(int& value) const {
    if (double real = value; numberSlider("##value", real, setting.range, "%.0f", true))
      value = static_cast<int>(std::lround(real));
  }
  void operator()(std::string& value) const {
    if (!ImGui::BeginCombo("##value", value.c_str(), ImGuiComboFlags_HeightLarge)) return;
    for (const Choice& choice : setting.choices()) {
      if (ImGui::Selectable(choice.name.c_str(), choice.name == value)) value = choice.name;
      hint(choice.help);
    }
    ImGui::EndCombo();
  }
  /// The camera's types have the view as their widget.
  template <class Other>
  void operator()(Other& /*value*/) const {}
};

void showWidget(const Setting& setting, Settings& settings) {
  if (setting.read) {
    std::string name = setting.format(settings);
    SettingWidget{setting}(name);
    if (name != setting.format(settings)) setting.parse(name, settings);
    return;
  }
  if (setting.name == "pull") {
    if (const std::optional<glm::dvec3> typed = pointFields("pull", pullFor(settings));
        typed && glm::length(*typed) > 0)
      settings.pull = typed;
    return;
  }
  setting.edit(settings, SettingWidget{setting});
  if (trimsItself(settings)) settings.trim = Settings().trim;
}

/// A label, and beside it a cell for each pane.
void tableRow(const std::string& label, int panes, const std::function<void(int)>& cell, bool hasWidgets = false) {
  ImGui::TableNextColumn();
  if (hasWidgets) ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label.c_str());
  for (int pane = 0; pane < panes; ++pane) {
    ImGui::TableNextColumn();
    cell(pane);
  }
}

/// A plug-in's option may have a long name.
float labelWidth(const Workbench& bench, int panes) {
  float width = em(5.8F);
  for (int pane = 0; pane < panes; ++pane) {
    const Settings settings = bench.panes[pane].resolvedSettings();
    for (const Setting& setting : settingTable()) {
      if (setting.appliesTo(settings)) width = std::max(width, ImGui::CalcTextSize(setting.name.c_str()).x);
    }
  }
  return std::min(width, em(11));
}

void showSettings(Workbench& bench, int panes, bool rare) {
  // The options of techniques that nobody has chosen are rare too.
  const bool isAutomatic =
      panes == 1 && bench.panes[0].settings.surface == "auto" && bench.panes[0].settings.trim == "auto";
  const auto isRare = [&](const Setting& setting) {
    return setting.isRare || (isAutomatic && std::holds_alternative<OptionValue>(setting.member));
  };
  for (const Setting& setting : settingTable()) {
    if (setting.group != Setting::Group::drawing || isRare(setting) != rare) continue;
    const auto applies = [&](int pane) { return setting.appliesTo(bench.panes[pane].resolvedSettings()); };
    if (!applies(0) && !applies(panes - 1)) continue;
    tableRow(
        setting.name, panes,
        [&](int pane) {
          if (!applies(pane)) return;
          ImGui::PushID(fmt::format("{} {}", setting.name, pane).c_str());
          ImGui::SetNextItemWidth(-1);
          showWidget(setting, bench.panes[pane].settings);
          hint(setting.help);
          ImGui::PopID();
        },
        true);
  }
}

void showFigures(const Workbench& bench, int panes) {
  const auto row = [&](const std::string& label, const std::function<std::string(const Pane&)>& text) {
    tableRow(label, panes, [&](int pane) {
      ImGui::TextUnformatted(bench.panes[pane].hasPicture() ? text(bench.panes[pane]).c_str() : "");
    });
  };
  row("frame", [](const Pane& pane) { return fmt::format("{:.1f} ms", pane.stats.clock.millisecondsOf()); });
  std::vector<std::string_view> stages;
  for (int pane = 0; pane < panes; ++pane) {
    for (const StageClock::Stage& stage : bench.panes[pane].stats.clock.stages()) {
      if (stage.name != "setup" && std::find(stages.begin(), stages.end(), stage.name) == stages.end())
        stages.push_back(stage.name);
    }
  }
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled));
  for (const std::string_view stage : stages) {
    row(fmt::format("   {}", stage),
        [&](const Pane& pane) { return fmt::format("{:.2f} ms", pane.stats.clock.millisecondsOf(stage)); });
  }
  ImGui::PopStyleColor();
  row("triangles", [](const Pane& pane) { return std::to_string(pane.stats.triangles); });
  row("trim data", [](const Pane& pane) { return readableBytes(static_cast<double>(pane.stats.trimBytes)); });
  row("   allocated",
      [](const Pane& pane) { return readableBytes(static_cast<double>(pane.stats.trimAllocatedBytes)); });
  row("all buffers", [](const Pane& pane) { return readableBytes(static_cast<double>(pane.stats.gpuBytes)); });
  row("rasteriser", [](const Pane& pane) { return pane.renderer.settings().raster; });
  row("back end", [](const Pane& pane) { return pane.renderer.backend().name(); });
}

}  // namespace

void copyCommand(Workbench& bench) {
  ImGui::SetClipboardText(bench.command().c_str());
  const bool isWhole = !bench.model->isModified() && !bench.scene().hidesFaces();
  bench.tell(isWhole ? "Copied the render command"
                     : "Copied the render command. It draws all of the file as it was last saved");
}

void showLookSettings(Workbench& bench) {
  Settings& settings = bench.panes[0].settings;
  const std::vector<Setting>& table = settingTable();
  const Setting *first = &findNamed(table, "show", "setting"), *last = &findNamed(table, "hidden-edges", "setting");
  for (const Setting& setting : std::span(first, last + 1)) {
    if (!setting.appliesTo(settings)) continue;
    ImGui::PushID(setting.name.c_str());
    labelled(setting.name);
    const Settings before = settings;
    showWidget(setting, settings);
    hint(setting.help);
    if (!setting.isSameIn(before, settings)) setting.copy(settings, bench.panes[1].settings);
    ImGui::PopID();
  }
}

void showTechniquePanel(Workbench& bench) {
  int mode = static_cast<int>(bench.presentation.mode);
  labelled("split view");
  ImGui::Combo("##split", &mode, "off\0side by side\0wipe\0difference\0");
  hint("Two settings, A and B, under one camera");
  bench.presentation.mode = static_cast<Presentation::Mode>(mode);
  const int panes = mode == 0 ? 1 : 2;
  const auto showTable = [&](const char* name, const std::function<void()>& rows) {
    if (!ImGui::BeginTable(fmt::format("{} {}", name, panes).c_str(), panes + 1)) return;
    ImGui::TableSetupColumn("", ImGuiTableColumnFlags_WidthFixed, labelWidth(bench, panes));
    rows();
    ImGui::EndTable();
  };
  ImGui::Separator();
  showTable("settings", [&] {
    if (panes == 2) tableRow("", panes, [](int pane) { ImGui::TextDisabled(pane == 0 ? "A" : "B"); });
    showSettings(bench, panes, false);
  });
  if (ImGui::CollapsingHeader("Rare options")) showTable("rare", [&] { showSettings(bench, panes, true); });
  ImGui::Separator();
  showTable("figures", [&] { showFigures(bench, panes); });
  ImGui::Separator();
  if (bench.model && ImGui::Button("Copy as command", {-1, 0})) copyCommand(bench);
}

}  // namespace trimlab
