#include "ui/editor/actions.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include "core/demo/demos.hpp"
#include "core/support/text.hpp"
#include "ui/editor/operations.hpp"
#include "ui/editor/panels.hpp"
#include "ui/editor/pictures.hpp"
#include "ui/editor/recent_files.hpp"
#include "ui/editor/review/section_tool.hpp"

namespace trimlab {
namespace {

std::string shortcutOf(const KeyPress& press) {
  static const std::map<int, std::string> named{{GLFW_KEY_ENTER, "Enter"},
                                                {GLFW_KEY_KP_ENTER, "Enter"},
                                                {GLFW_KEY_ESCAPE, "Esc"},
                                                {GLFW_KEY_DELETE, "Delete"},
                                                {GLFW_KEY_F12, "F12"}};
  const auto has = [&](int modifier, const char* text) { return (press.modifiers & modifier) != 0 ? text : ""; };
  const std::string key = named.contains(press.key)
                              ? named.at(press.key)
                              : std::string(1, press.key < 128 ? static_cast<char>(press.key) : '?');
  return fmt::format("{}{}{}{}", has(GLFW_MOD_CONTROL, "Ctrl+"), has(GLFW_MOD_ALT, "Alt+"),
                     has(GLFW_MOD_SHIFT, "Shift+"), key);
}

bool isEnabled(const Action& action) { return !action.enabled || action.enabled(); }
bool isChecked(const Action& action) { return action.checked && action.checked(); }

void cycleSetting(Workbench& bench, const std::string& name) {
  const Setting& setting = findNamed(settingTable(), name, "setting");
  Settings& settings = bench.panes[0].settings;
  const std::vector<Choice> choices = setting.choices();
  const Choice& next =
      choices[(&findNamed(choices, setting.format(settings), name) - choices.data() + 1) % choices.size()];
  setting.parse(next.name, settings);
  bench.tell(fmt::format("{}: {}", next.name, next.help));
}

/// After the last of them, the view is shaded again.
void showNextOf(Workbench& bench, const std::vector<std::string>& names) {
  std::string& show = bench.panes[0].settings.show;
  const auto present = std::ranges::find(names, show);
  show = present == names.end() ? names.front() : (present + 1 == names.end() ? Settings().show : present[1]);
  bench.tell(fmt::format("{}: {}", show,
                         findNamed(findNamed(settingTable(), "show", "setting").choices(), show, "show").help));
}

}  // namespace

Actions::Actions(Workbench& bench, FileFlow& files, TreePanel& tree, PropertiesPanel& properties)
    : bench_(bench), files_(files) {
  addFileActions();
  addEditActions();
  addViewActions();
  addReviewActions(tree, properties);
}

// clang-format off
void Actions::addFileActions() {
  const auto isOpen = [this] { return bench_.model && bench_.panes[0].hasPicture(); };
  actions_.insert(actions_.end(), {
      {"File", "Open…", "Ctrl+O", [this] { files_.chooseAndOpen(); }},
      {"File", "Save", "Ctrl+S", [this] { files_.save(); }, isOpen},
      {"File", "Save as…", "Ctrl+Shift+S", [this] { files_.saveAs(".trimlab"); }, isOpen},
      {"File", "Export STEP…", "Ctrl+E", [this] { files_.saveAs(".step"); }, isOpen},
      {"File", "Export a mesh…", "", [this] { files_.saveAs(".stl"); }, isOpen},
      {"File", "Save a picture", "F12", [this] { savePicture(bench_); }, isOpen},
      {"File", "Copy as command", "Ctrl+C", [this] { copyCommand(bench_); }, isOpen},
      {"File", "Quit", "Ctrl+Q", [this] { files_.whenSafe([this] { quitting = true; }); }}});
}

void Actions::addEditActions() {
  Workbench& bench = bench_;
  const auto canRedo = [&bench] { return bench.model && bench.model->history.canRedo(); };
  actions_.insert(actions_.end(), {
      {"Edit", "Undo", "Ctrl+Z", [&bench] { bench.undo(); },
       [&bench] { return bench.model && bench.model->history.canUndo(); }},
      {"Edit", "Redo", "Ctrl+Y", [&bench] { bench.redo(); }, canRedo},
      {"", "Redo", "Ctrl+Shift+Z", [&bench] { bench.redo(); }, canRedo},
      {"Edit", "Delete the loop or the hole", "Delete", [&bench] { bench.perform([&] { return deleteSelection(bench); }); },
       [&bench] { return bench.selection.face != Selection::none; }}});
  const auto addSwitch = [&](const char* label, const char* key, bool& option) {
    const auto flip = [&bench, &option, label] { bench.tell(fmt::format("{}: {}", label, (option ^= true) ? "on" : "off")); };
    actions_.push_back({"Edit", label, key, flip, nullptr, [&option] { return option; }});
  };
  addSwitch("Free editing, which tears solids", "F", bench.options.isFree);
  addSwitch("Snap to centres and vertices", "V", bench.options.snapsToPoints);
  addSwitch("Snap to the grid", "G", bench.options.snapsToGrid);
  const auto addTool = [&](Tool tool, const char* label, const char* key, const std::string& help) {
    actions_.push_back({"Tools", label, key, [&bench, tool, help] { bench.takeTool(tool); bench.tell(help); }, nullptr,
                        [&bench, tool] { return bench.tool == tool; }, help});
  };
  addTool(Tool::select, "Select", "Esc", "Click a part to select it, and again for its face");
  addTool(Tool::measure, "Measure", "D", "Click a vertex, an edge or a face, and then another. With Ctrl, a whole part");
  addTool(Tool::trimPoints, "Trim points", "T", "Drag the selected face's trim points, on it or in its domain");
  addTool(Tool::surfacePoints, "Surface points", "S", "Drag the selected face's control points; X, Y or Z holds one to an axis");
  addTool(Tool::moveLoop, "Move", "M", "Drag a loop of the selected face, or a hole by its selected wall");
  addTool(Tool::moveFace, "Move face", "O", "Drag a face along its normal");
  addTool(Tool::circle, "Circle", "C", "Drag on the selected face from the hole's centre to its rim");
  addTool(Tool::rectangle, "Rectangle", "R", "Drag on the selected face from one corner of the hole to the other");
  addTool(Tool::spline, "Spline", "P", "Click three or more points on the selected face, then the first or last again");
  for (const Constraint axis : {Constraint::x, Constraint::y, Constraint::z}) {
    const std::string name(1, static_cast<char>('X' + static_cast<int>(axis) - 1));
    actions_.push_back({"Edit", "Drag along " + name, name,
                        [&bench, axis] { bench.constraint = bench.constraint == axis ? Constraint::free : axis; },
                        nullptr, [&bench, axis] { return bench.constraint == axis; }});
  }
}

void Actions::addViewActions() {
  Workbench& bench = bench_;
  const auto isOpen = [&bench] { return bench.model != nullptr; };
  actions_.push_back({"View", "Fit", "Enter", [&bench] { bench.fit(); }, isOpen});
  const auto addSide = [&](const char* label, const char* key, const char* side) {
    actions_.push_back({"View", label, key, [&bench, side] { bench.lookFrom(side); }, isOpen});
  };
  addSide("Front", "1", "front");
  addSide("Back", "Ctrl+1", "back");
  addSide("Right", "3", "right");
  addSide("Left", "Ctrl+3", "left");
  addSide("Top", "7", "top");
  addSide("Bottom", "Ctrl+7", "bottom");
  addSide("Three-quarter", "9", "iso");
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3 up = glm::dmat3(1)[axis];
    actions_.push_back({"View", fmt::format("{:c} is up", 'X' + axis), "", [&bench, up] { bench.camera.up = up; bench.lookFrom("iso"); },
                        isOpen, [&bench, up] { return bench.camera.up == up; }});
  }
  const auto toggleEdges = [&bench] { bench.panes[0].settings.edges = bench.panes[1].settings.edges = !bench.panes[0].settings.edges; };
  actions_.insert(actions_.end(), {
      {"View", "Orthographic", "5", [&bench] { bench.camera.orthographic ^= true; }, isOpen,
       [&bench] { return bench.camera.orthographic; }},
      {"View", "Edges", "E", toggleEdges, nullptr, [&bench] { return bench.panes[0].settings.edges; }},
      {"View", "Open edges", "", [&bench] { bench.showsOpenEdges ^= true; }, nullptr, [&bench] { return bench.showsOpenEdges; }},
      {"View", "Next trimming technique", "N", [&bench] { cycleSetting(bench, "trim"); }},
      {"View", "Shaded, wireframe, normals, cost", "W", [&bench] { showNextOf(bench, {"wireframe", "normals", "cost"}); }}});
  for (const Demo& demo : demos()) {
    actions_.push_back({"Demos", demo.help, "", [this, &demo] { files_.open("demo:" + demo.name); }});
  }
  actions_.push_back({"Help", "Keys", "H", [this] { helping_ = !helping_; }, nullptr, [this] { return helping_; }});
}

void Actions::addReviewActions(TreePanel& tree, PropertiesPanel& properties) {
  Workbench& bench = bench_;
  const auto isOpen = [&bench] { return bench.model != nullptr; };
  const auto hasSelection = [&bench] { return !bench.selection.isEmpty(); };
  const auto isCut = [&bench] { return bench.camera.section.has_value(); };
  const auto showAll = [&bench] { bench.model->scene.showOnly([](const FacePlacement&) { return true; }); };
  const auto flip = [&bench] { if (bench.camera.section) bench.camera.section = -*bench.camera.section + 0.0; };
  const auto toggleHidden = [&bench] { bench.panes[0].settings.hiddenEdges = bench.panes[1].settings.hiddenEdges = !bench.panes[0].settings.hiddenEdges; };
  actions_.insert(actions_.end(), {
      {"Review", "Find a part", "Ctrl+F", [&tree] { tree.focusSearch(); }, isOpen},
      {"Review", "Hide the selection", "Ctrl+H", [&bench] { bench.setVisible(bench.selection, false); }, hasSelection},
      {"Review", "Isolate the selection", "I", [&bench] { bench.isolate(bench.selection); }, hasSelection},
      {"Review", "Show all", "U", showAll, isOpen},
      {"Review", "Section", "K", [&bench] { toggleSection(bench); }, isOpen, isCut},
      {"Review", "Flip the section", "Shift+K", flip, isCut},
      {"Review", "Zebra, curvature, draft, gaps", "A", [&bench] { showNextOf(bench, {"zebra", "curvature", "draft", "gaps"}); }},
      {"Review", "Drawing", "L", [&bench] { showNextOf(bench, {"drawing"}); }, nullptr, [&bench] { return bench.panes[0].settings.show == "drawing"; }},
      {"Review", "Hidden edges", "Shift+L", toggleHidden, nullptr, [&bench] { return bench.panes[0].settings.hiddenEdges; }},
      {"Review", "Copy the measures", "Ctrl+Shift+C", [&properties] { properties.copy(); }, isOpen}});
}
// clang-format on

void Actions::press(const KeyPress& press) {
  const std::string shortcut = shortcutOf(press);
  if (shortcut == "Esc" && std::exchange(helping_, false)) return;
  for (const Action& action : actions_) {
    if (action.shortcut != shortcut || !isEnabled(action)) continue;
    bench_.attempt(action.run);
    return;
  }
}

void Actions::showMenus() {
  for (const char* menu : {"File", "Edit", "View", "Review", "Tools", "Demos", "Help"}) {
    if (!ImGui::BeginMenu(menu)) continue;
    for (const Action& action : actions_) {
      if (action.menu == menu &&
          ImGui::MenuItem(action.label.c_str(), action.shortcut.c_str(), isChecked(action), isEnabled(action)))
        bench_.attempt(action.run);
      if (&action == actions_.data() && action.menu == menu) showRecentFiles();
    }
    ImGui::EndMenu();
  }
}

void Actions::showRecentFiles() {
  if (!ImGui::BeginMenu("Open recent")) return;
  const std::vector<std::string> files = recentFiles();
  if (files.empty()) ImGui::TextDisabled("none yet");
  for (const std::string& file : files) {
    ImGui::PushID(file.c_str());
    if (ImGui::MenuItem(std::filesystem::path(file).filename().c_str())) files_.open(file);
    hint(file);
    ImGui::PopID();
  }
  ImGui::EndMenu();
}

float Actions::showToolbar() {
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.35F), ImGui::GetStyle().FramePadding.y});
  const float top = ImGui::GetCursorPosY();
  bool isFirst = true;
  for (const Action& action : actions_) {
    if (action.menu != "Tools") continue;
    if (!std::exchange(isFirst, false)) sameLineIfItFits(action.label);
    if (toggleButton(action.label, isChecked(action))) action.run();
    hint(fmt::format("{} ({})", action.help, action.shortcut));
  }
  ImGui::PopStyleVar();
  return ImGui::GetCursorPosY() - top - ImGui::GetStyle().ItemSpacing.y;
}

void Actions::showHelp() {
  if (!helping_) return;
  std::vector<std::pair<std::string, std::string>> rows{{"Left drag", "Orbit"},
                                                        {"Right or middle drag", "Pan"},
                                                        {"Shift+left drag", "Pan"},
                                                        {"Wheel", "Zoom towards the pointer"},
                                                        {"Click", "Select a part, then its face"}};
  for (const Action& action : actions_) {
    if (!action.shortcut.empty()) rows.emplace_back(action.shortcut, action.label);
  }
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSizeConstraints({0, 0}, toIm(0.96 * fromIm(ImGui::GetIO().DisplaySize)));
  ImGui::Begin("Keys", &helping_,
               ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_NoMove);
  if (ImGui::BeginTable("keys", 4, ImGuiTableFlags_SizingFixedFit)) {
    const std::size_t half = (rows.size() + 1) / 2;
    rows.resize(2 * half);
    for (std::size_t cell = 0; cell < rows.size(); ++cell) {
      const auto& [shortcut, label] = rows[cell / 2 + cell % 2 * half];
      ImGui::TableNextColumn();
      ImGui::TextColored(ImColor(palette::accent), "%s  ", shortcut.c_str());
      ImGui::TableNextColumn();
      ImGui::Text("%s  ", label.c_str());
    }
    ImGui::EndTable();
  }
  ImGui::End();
}

}  // namespace trimlab
