#include "ui/editor/editor.hpp"

#include <fmt/core.h>

#include "render/registry.hpp"
#include "ui/editor/actions.hpp"
#include "ui/editor/numbers.hpp"
#include "ui/editor/panels.hpp"
#include "ui/editor/viewport.hpp"

namespace trimlab {
namespace {

/// A fixed part of the window.
void region(const char* name, const glm::dvec2& from, const glm::dvec2& to, ImGuiWindowFlags flags,
            const std::function<void()>& content) {
  ImGui::SetNextWindowPos(toIm(from));
  ImGui::SetNextWindowSize(toIm(to - from));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
  ImGui::Begin(name, nullptr,
               flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::PopStyleVar();
  content();
  ImGui::End();
}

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
    for (const Instance& instance : model.instances) look_.require(instance.name);
    bench_.selection = {};
    bench_.endDrag();
    tree_.reset();
    for (Pane& pane : bench_.panes) pane.forget();
    // The command line's camera is for the first model only.
    start_.size = bench_.pictureSize;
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

  void showTree() {
    if (!bench_.model) return;
    ImGui::TextDisabled("Parts");
    ImGui::BeginChild("rows", {0, -em(bench_.camera.section ? 5.7F : 3.8F)});
    tree_.show();
    ImGui::EndChild();
    ImGui::Separator();
    showSectionControls(bench_);
  }

  void showInspector() {
    // Selecting a face brings its tab to the front.
    const bool selects = std::exchange(hadFace_, bench_.selection.face != Selection::none) != hadFace_;
    if (!ImGui::BeginTabBar("tabs")) return;
    if (ImGui::BeginTabItem("Technique", nullptr, selects && !hadFace_ ? ImGuiTabItemFlags_SetSelected : 0)) {
      showTechniquePanel(bench_);
      ImGui::EndTabItem();
    }
    if (ImGui::BeginTabItem("Face", nullptr, selects && hadFace_ ? ImGuiTabItemFlags_SetSelected : 0)) {
      face_.show();
      ImGui::EndTabItem();
    }
    ImGui::EndTabBar();
  }

  void showStatus() const {
    ImGui::SetCursorPosY(em(0.35F));
    ImGui::TextColored(ImColor(bench_.statusIsFault ? palette::alarm : palette::ink), "%s", bench_.status.c_str());
    const Settings settings = bench_.panes[0].resolvedSettings();
    const std::string summary =
        fmt::format("{}{}, {}     H lists the keys", bench_.options.isFree ? "free editing     " : "", settings.surface,
                    settings.trim);
    ImGui::SameLine();
    ImGui::SetCursorPosX(
        std::max(ImGui::GetCursorPosX(), ImGui::GetWindowWidth() - ImGui::CalcTextSize(summary.c_str()).x - em(0.8F)));
    ImGui::TextDisabled("%s", summary.c_str());
  }

  void layOut() {
    if (ImGui::BeginMainMenuBar()) {
      actions_.showMenus();
      ImGui::EndMainMenuBar();
    }
    const glm::dvec2 size = window_.size();
    const double top = std::round(ImGui::GetFrameHeight());
    const double belowTools = top + std::round(em(2.75F));
    const double bottom = size.y - std::round(em(1.75F));
    const double left = std::round(std::min<double>(em(15.5F), 0.22 * size.x));
    const double right = size.x - std::round(std::min<double>(em(22), 0.32 * size.x));
    constexpr ImGuiWindowFlags still = ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
    region("tree", {0, top}, {left, bottom}, still, [&] { showTree(); });
    region("tools", {left - 1, top}, {right + 1, belowTools}, still, [&] { actions_.showToolbar(); });
    region("inspector", {right, top}, {size.x, bottom}, 0, [&] { showInspector(); });
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    region("view", {left, belowTools}, {right, bottom}, still | ImGuiWindowFlags_NoBackground,
           [&] { viewport_.show(); });
    ImGui::PopStyleVar(2);
    region("status", {0, bottom - 1}, size, still, [&] { showStatus(); });
  }

  Settings start_;
  Window window_;
  Look look_;
  Workbench bench_;
  Viewport viewport_{bench_};
  TreePanel tree_{bench_};
  FacePanel face_{bench_};
  FileFlow files_;
  Actions actions_{bench_, files_};
  bool hadFace_ = false;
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
