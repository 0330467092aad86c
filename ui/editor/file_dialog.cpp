#include "ui/editor/file_dialog.hpp"

#include <algorithm>
#include <utility>

#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "ui/editor/imgui_input.hpp"

namespace trimlab {

namespace fs = std::filesystem;

void FileDialog::open(std::string verb, const fs::path& suggestion, Chosen chosen) {
  verb_ = std::move(verb);
  chosen_ = std::move(chosen);
  std::error_code ignored;
  const bool isFolder = fs::is_directory(suggestion, ignored);
  enter(isFolder ? suggestion : suggestion.parent_path());
  setName(isFolder ? "" : suggestion.filename());
}

void FileDialog::setName(const std::string& name) { name_[name.copy(name_.data(), name_.size() - 1)] = '\0'; }

void FileDialog::enter(const fs::path& folder) {
  folder_ = fs::absolute(folder.empty() ? "." : folder).lexically_normal();
  entries_ = {"../"};
  std::error_code error, ignored;
  for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    const bool isFolder = entry->is_directory(ignored);
    if (isFolder ? !name.starts_with('.') : hasNameOfModel(name)) entries_.push_back(isFolder ? name + "/" : name);
  }
  std::sort(entries_.begin() + 1, entries_.end(), [](const std::string& a, const std::string& b) {
    return a.ends_with('/') != b.ends_with('/') ? a.ends_with('/') : a < b;
  });
  look_.require(folder_);
  for (const std::string& entry : entries_) look_.require(entry);
  wantsFocus_ = true;
}

bool FileDialog::showEntries() {
  bool confirmed = false;
  ImGui::BeginChild("entries", {em(38), em(20)}, true);
  for (const std::string& entry : entries_) {
    ImGui::PushID(&entry);
    if (ImGui::Selectable("##entry", entry == name_.data(), ImGuiSelectableFlags_AllowDoubleClick)) {
      setName(entry);
      confirmed = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    }
    ImGui::SameLine(em(0.8F));
    ImGui::TextUnformatted(entry.c_str());
    ImGui::PopID();
  }
  ImGui::EndChild();
  return confirmed;
}

void FileDialog::show() {
  if (!chosen_) return;
  const std::string title = verb_ + "###file";
  if (!ImGui::IsPopupOpen(title.c_str())) ImGui::OpenPopup(title.c_str());
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  if (!ImGui::BeginPopupModal(title.c_str(), nullptr, ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoMove))
    return;
  softText(folder_);
  bool confirmed = showEntries();
  if (std::exchange(wantsFocus_, false)) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(em(27));
  confirmed |= ImGui::InputTextWithHint("##name", "A name, or a whole path", name_.data(), name_.size(),
                                        ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  look_.require(name_.data());
  ImGui::SameLine();
  confirmed |= ImGui::Button(verb_.c_str(), {em(5), 0});
  ImGui::SameLine();
  const bool cancelled = ImGui::Button("Cancel", {em(5), 0}) || isKeyPressed(ImGuiKey_Escape);
  const fs::path path = folder_ / name_.data();
  std::error_code ignored;
  if (confirmed && fs::is_directory(path, ignored)) {
    enter(path);
    setName("");
    confirmed = false;
  }
  if (confirmed || cancelled) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
  if (cancelled) chosen_ = nullptr;
  if (confirmed && chosen_) std::exchange(chosen_, nullptr)(path);
}

}  // namespace trimlab
