#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "ui/editor/look.hpp"

namespace trimlab {

/// A modal list of a folder's models, with a field for a name or a whole path.
class FileDialog {
 public:
  using Chosen = std::function<void(const std::filesystem::path&)>;

  explicit FileDialog(Look& look) : look_(look) {}

  /// `verb` is its title and its button. `suggestion` is a folder, or a file in one.
  void open(std::string verb, const std::filesystem::path& suggestion, Chosen chosen);
  void show();

 private:
  void enter(const std::filesystem::path& folder);
  void setName(const std::string& name);
  /// Returns whether an entry was double-clicked.
  bool showEntries();

  Look& look_;
  std::string verb_;
  Chosen chosen_;
  std::filesystem::path folder_;
  /// Folders come first, and end in a slash.
  std::vector<std::string> entries_;
  std::array<char, 4096> name_{};
  bool wantsFocus_ = false;
};

}  // namespace trimlab
