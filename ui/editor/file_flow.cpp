#include "ui/editor/file_flow.hpp"

#include <fmt/core.h>

#include <thread>

#include "core/demo/demos.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "core/support/text.hpp"
#include "ui/editor/imgui_input.hpp"

namespace trimlab {
namespace {

std::atomic<int> runningLoads = 0;

std::string shortName(const std::string& name) { return std::filesystem::path(name).filename(); }

/// As many as fit into a dialog. `command` lists them all.
std::string firstOf(std::vector<std::string> warnings, const char* command) {
  const std::size_t count = warnings.size();
  warnings.resize(std::min<std::size_t>(count, 6));
  if (count > warnings.size())
    warnings.push_back(fmt::format("and {} more, which trimlab {} lists", count - warnings.size(), command));
  return join(warnings, "\n");
}

/// An export is given the name of no file that is there, least of all of the one that the model came from.
std::filesystem::path nameForExport(const std::filesystem::path& source, const std::string& extension) {
  std::filesystem::path path;
  std::error_code ignored;
  for (int number = 1; path.empty() || std::filesystem::exists(path, ignored); ++number) {
    const std::string suffix = number == 1 ? "" : fmt::format("-{}", number);
    path = source.parent_path() / fmt::format("{}-edited{}{}", source.stem().string(), suffix, extension);
  }
  return path;
}

bool beginModal(const char* title) {
  if (!ImGui::IsPopupOpen(title)) ImGui::OpenPopup(title);
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({em(30), 0});
  return ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove);
}

bool isPressed(ImGuiKey key) { return !ImGui::IsWindowAppearing() && isKeyPressed(key); }

}  // namespace

FileFlow::~FileFlow() {
  if (load_) load_->progress->cancelled = true;
}

bool FileFlow::hasRunningLoads() { return runningLoads > 0; }

void FileFlow::ask(Question question) {
  look_.require(question.text);
  questions_.push_back(std::move(question));
}

void FileFlow::whenSafe(const Step& then) {
  if (!bench_.model || !bench_.model->isModified()) return then();
  if (!questions_.empty()) return;
  ask({fmt::format("{} has edits that are not saved.", shortName(bench_.model->name())),
       {{"Save", [this, then] { save(then); }}, {"Discard", then}, {"Cancel", [] {}}}});
}

void FileFlow::open(const std::string& name) {
  whenSafe([this, name] { startLoad(name); });
}

void FileFlow::chooseAndOpen() {
  const bool isFile = bench_.model && !isDemoName(bench_.model->name());
  dialog_.open("Open", isFile ? std::filesystem::path(bench_.model->name()).parent_path() : ".",
               [this](const std::filesystem::path& path) { open(path); });
}

void FileFlow::startLoad(const std::string& name) {
  if (load_) load_->progress->cancelled = true;
  look_.require(name);
  const auto progress = std::make_shared<LoadProgress>();
  std::packaged_task<Scene()> task(
      [name, progress, options = options_] { return loadScene(name, *progress, options); });
  load_ = Load{name, progress, task.get_future()};
  // Unpacking and compiling cannot be interrupted, so Cancel must not have to wait for the thread.
  ++runningLoads;
  std::thread([work = std::move(task)]() mutable {
    work();
    work = {};
    --runningLoads;
  }).detach();
}

void FileFlow::adopt(Load load) {
  try {
    Scene scene = load.scene.get();
    bench_.model.reset();
    bench_.model = std::make_unique<OpenModel>(std::move(scene), load.name);
  } catch (const std::exception& error) {
    bench_.tell(error.what(), true);
    return ask({error.what(), {{"OK", [] {}}}});
  }
  opened_();
  if (const std::vector<std::string>& warnings = bench_.scene().document().warnings; !warnings.empty())
    ask({fmt::format("Not all of {} could be read:\n\n{}", shortName(load.name), firstOf(warnings, "info")),
         {{"OK", [] {}}}});
  if (!bench_.model->hasRecoveryCopy()) return;
  const auto restore = [this] {
    if (bench_.attempt([this] { bench_.model->recover(); })) opened_();
  };
  ask({fmt::format("trimlab ended before its edits to {} were saved.", shortName(load.name)),
       {{"Restore them", restore}, {"Discard them", [this] { bench_.model->discardRecoveryCopy(); }}, {"Not now", [] {
                                                                                                       }}}});
}

void FileFlow::write(const std::filesystem::path& path, const Step& then) {
  std::vector<std::string> warnings;
  if (!bench_.attempt([&] { warnings = bench_.model->save(path); })) return ask({bench_.status, {{"OK", [] {}}}});
  if (warnings.empty()) {
    bench_.tell("Saved " + path.string());
    return then();
  }
  bench_.tell(fmt::format("Saved {}, but {}", shortName(path), warnings.back()), true);
  // The editor's own file loses nothing, so the status line will do.
  if (extensionOf(path) == ".trimlab") return then();
  ask({fmt::format("{} was written, but:\n\n{}", shortName(path), firstOf(warnings, "convert")), {{"OK", then}}});
}

void FileFlow::save(const Step& then) {
  bench_.model->hasOwnFile() ? write(bench_.model->name(), then) : saveAs(".trimlab", then);
}

void FileFlow::saveAs(const std::string& extension, const Step& then) {
  const std::string& name = bench_.model->name();
  std::filesystem::path suggestion = isDemoName(name) ? bench_.scene().model().instances[0].name.substr(
                                                            0, bench_.scene().model().instances[0].name.find('/'))
                                                      : name;
  suggestion = extension == ".trimlab" ? suggestion.replace_extension(extension) : nameForExport(suggestion, extension);
  dialog_.open("Save", suggestion, [this, extension, then](std::filesystem::path path) {
    if (!path.has_extension()) path += extension;
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored)) return write(path, then);
    ask({fmt::format("{} exists already.", shortName(path)),
         {{"Replace it", [this, path, then] { write(path, then); }}, {"Cancel", [] {}}}});
  });
}

void FileFlow::showLoad(Load& load) {
  if (!beginModal("loading")) return;
  ImGui::TextWrapped("%s %s", load.progress->step.load(), shortName(load.name).c_str());
  ImGui::ProgressBar(static_cast<float>(load.progress->share), {-em(5.5F), 0}, "");
  ImGui::SameLine();
  const bool cancelled = ImGui::Button("Cancel", {-1, 0}) || isPressed(ImGuiKey_Escape);
  const bool done = load.scene.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  if (cancelled || done) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
  if (!cancelled && !done) return;
  load.progress->cancelled = cancelled;
  Load finished = std::move(load);
  load_.reset();
  cancelled ? bench_.tell("Loading was cancelled") : adopt(std::move(finished));
}

void FileFlow::showQuestion() {
  if (!beginModal("question")) return;
  const Question& question = questions_.front();
  ImGui::TextWrapped("%s", question.text.c_str());
  ImGui::Dummy({0, em(0.5F)});
  Step chosen;
  for (const Answer& answer : question.answers) {
    if (ImGui::Button(answer.label.c_str(), {em(7.5F), 0})) chosen = answer.step;
    ImGui::SameLine();
  }
  if (isPressed(ImGuiKey_Enter)) chosen = question.answers.front().step;
  if (isPressed(ImGuiKey_Escape)) chosen = question.answers.back().step;
  if (chosen) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
  if (!chosen) return;
  questions_.pop_front();
  chosen();
}

void FileFlow::show() {
  if (load_) return showLoad(*load_);
  questions_.empty() ? dialog_.show() : showQuestion();
}

}  // namespace trimlab
