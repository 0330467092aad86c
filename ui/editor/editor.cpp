#include "ui/editor/editor.hpp"

#include <fmt/core.h>

#include "core/demo/demos.hpp"
#include "render/registry.hpp"
#include "ui/editor/actions.hpp"
#include "ui/editor/layout.hpp"
#include "ui/editor/numbers.hpp"
#include "ui/editor/panels.hpp"
#include "ui/editor/viewport.hpp"

namespace trimlab {
namespace {

/// For the second pane: a technique that searches the true curves, or the first one if `trim` is that already.
std::string trimToSetBeside(const std::string& trim) {
  const std::deque<TrimEntry>& trims = registry().trims();
  const std::string& exact = std::ranges::find_if(trims, &TrimEntry::findsEdges)->name;
  return exact == trim ? trims.front().name : exact;
}

class Editor {
 public:
  Editor(const std::string& model, const Settings& settings, const LoadOptions& options)
      : start_(settings), files_(bench_, look_, options, [this] { opened(); }) {
    bench_.panes[0].settings = bench_.panes[1].settings = settings;
    if (!trimsItself(settings)) bench_.panes[1].settings.trim = trimToSetBeside(settings.trim);
    files_.open(model);
  }

  void run() {
    while (!actions_.quitting) {
      window_.wait(files_.isLoading() ? 0.1 : 0);
      look_.require(bench_.status);
      look_.update(window_.scale());
      window_.beginFrame();
      handleRequests();
      layOut();
      if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) bench_.endDrag();
      if (const std::string fault = takeTypingFault(); !fault.empty()) bench_.tell(fault, true);
      actions_.showHelp();
      files_.show();
      viewport_.present(window_.size());
      window_.endFrame();
      if (!bench_.model) continue;
      const std::string name = std::filesystem::path(bench_.model->name()).filename();
      window_.setTitle(fmt::format("{}{} - trimlab", name, bench_.model->isModified() ? "*" : ""));
      if (!ImGui::IsAnyMouseDown()) bench_.attempt([&] { bench_.model->keepRecoveryCopy(); });
    }
  }

 private:
  void opened() {
    const Model& model = bench_.scene().model();
    for (const Face& face : model.faces) look_.require(face.name);
    for (const Part& part : model.parts) {
      look_.require(part.name);
      for (const Body& body : part.bodies) look_.require(body.name);
    }
    bench_.tree = AssemblyTree(model);
    for (const AssemblyTree::Entry& entry : bench_.tree.entries()) look_.require(entry.name + entry.useName);
    bench_.selection = {};
    bench_.dimensions = {};
    wantedTab_ = firstTab();
    bench_.endDrag();
    tree_.reset();
    for (Pane& pane : bench_.panes) pane.forget();
    // The command line's camera is for the first model only, but what is up stays so.
    start_.size = bench_.pictureSize;
    if (!start_.up) start_.up = bench_.camera.up;
    if (!start_.eye && start_.view == Settings().view && start_.up != Camera().up) start_.view = "iso";
    bench_.camera = cameraFor(std::exchange(start_, {}), bench_.scene().bounds());
    const glm::dvec3 size = bench_.scene().bounds().size();
    bench_.tell(fmt::format("{} faces, {:.4g} × {:.4g} × {:.4g} mm", bench_.scene().placements().size(), size.x, size.y,
                            size.z));
  }

  void handleRequests() {
    const bool inDialog = ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
    for (const KeyPress& press : window_.keyPresses) {
      if (!inDialog && !ImGui::GetIO().WantTextInput && !ImGui::IsAnyMouseDown()) actions_.press(press);
    }
    if (!window_.dropped.empty()) files_.open(std::exchange(window_.dropped, {}).front());
    if (std::exchange(window_.wantsToClose, false)) files_.whenSafe([this] { actions_.quitting = true; });
  }

  enum class Tab : std::uint8_t { properties, face, technique };

  /// A CAD file is opened to look at its model, and a demo to look at the techniques.
  Tab firstTab() const { return bench_.model && isDemoName(bench_.model->name()) ? Tab::technique : Tab::properties; }

  Tab tabForWork() const {
    if (bench_.tool == Tool::measure) return Tab::properties;
    const bool wantsFace =
        bench_.selection.face != Selection::none && (bench_.isEditing() || firstTab() == Tab::technique);
    return wantsFace ? Tab::face : firstTab();
  }

  void showTree() {
    if (!bench_.model) return;
    tree_.show(sectionHeight_);
    const float top = ImGui::GetCursorPosY();
    ImGui::Separator();
    showSectionControls(bench_);
    sectionHeight_ = ImGui::GetCursorPosY() - top;
  }

  void showInspector() {
    // A change of work brings its tab to the front.
    if (std::exchange(lastTabForWork_, tabForWork()) != lastTabForWork_) wantedTab_ = lastTabForWork_;
    if (!ImGui::BeginTabBar("tabs")) return;
    const auto showTab = [&](const char* label, Tab tab, const std::function<void()>& content) {
      if (!ImGui::BeginTabItem(label, nullptr, wantedTab_ == tab ? ImGuiTabItemFlags_SetSelected : 0)) return;
      content();
      ImGui::EndTabItem();
    };
    showTab("Properties", Tab::properties, [&] { properties_.show(); });
    showTab("Face", Tab::face, [&] { face_.show(); });
    showTab("Technique", Tab::technique, [&] { showTechniquePanel(bench_); });
    wantedTab_.reset();
    ImGui::EndTabBar();
  }

  void showStatus() const {
    const Settings settings = bench_.panes[0].resolvedSettings();
    showStatusLine(bench_.status, bench_.statusIsFault,
                   fmt::format("{}{}, {}     H lists the keys", bench_.options.isFree ? "free editing     " : "",
                               settings.surface, settings.trim));
  }

  void layOut() {
    if (ImGui::BeginMainMenuBar()) {
      actions_.showMenus();
      ImGui::EndMainMenuBar();
    }
    const glm::dvec2 size = window_.size(), borders = borders_.placesIn(size.x);
    const double top = std::round(ImGui::GetFrameHeight());
    const double belowTools = top + std::round(em(1.25F) + std::max(toolsHeight_, em(1.5F)));
    const double bottom = size.y - std::round(em(1.75F));
    constexpr ImGuiWindowFlags still = ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
    region("tools", {{0, top}, {borders.y + 1, belowTools}}, still, [&] { toolsHeight_ = actions_.showToolbar(); });
    region("tree", {{0, belowTools - 1}, {borders.x, bottom}}, still, [&] { showTree(); });
    region("inspector", {{borders.y, top}, {size.x, bottom}}, 0, [&] { showInspector(); });
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    region("view", {{borders.x, belowTools}, {borders.y, bottom}}, still | ImGuiWindowFlags_NoBackground,
           [&] { viewport_.show(); });
    borders_.show(size.x, {belowTools, top}, bottom);
    ImGui::PopStyleVar(2);
    region("status", {{0, bottom - 1}, size}, still, [&] { showStatus(); });
  }

  Settings start_;
  Window window_;
  Look look_;
  Workbench bench_;
  Viewport viewport_{bench_};
  TreePanel tree_{bench_};
  FacePanel face_{bench_};
  PropertiesPanel properties_{bench_};
  FileFlow files_;
  Actions actions_{bench_, files_, tree_, properties_};
  PanelBorders borders_;
  /// As they were in the last frame.
  float toolsHeight_ = 0;
  float sectionHeight_ = 0;
  Tab lastTabForWork_ = Tab::properties;
  std::optional<Tab> wantedTab_;
};

}  // namespace

bool hasDisplay() {
  const auto isSet = [](const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != 0;
  };
  return isSet("DISPLAY") || isSet("WAYLAND_DISPLAY");
}

void runEditor(const std::string& model, const Settings& settings, const LoadOptions& options) {
  Editor(model, settings, options).run();
  // A normal exit would destroy the threads' globals under a load that is still running.
  if (FileFlow::hasRunningLoads()) std::quick_exit(0);
}

}  // namespace trimlab
