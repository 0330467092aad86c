#include "ui/editor/recent_files.hpp"

#include <algorithm>

#include "core/io/file.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// It has a whole path on each line.
std::filesystem::path recentList() { return stateFolder() / "trimlab-recent.txt"; }

}  // namespace

std::filesystem::path stateFolder() {
  if (const char* folder = std::getenv("XDG_STATE_HOME"); folder != nullptr && *folder != 0) return folder;
  const char* home = std::getenv("HOME");
  return std::filesystem::path(home != nullptr ? home : ".") / ".local/state";
}

std::vector<std::string> recentFiles() {
  constexpr std::size_t most = 10;
  std::vector<std::string> files;
  std::string text;
  try {
    text = plainText(readFile(recentList()));
  } catch (const Error&) {
    return files;
  }
  for (const std::string_view line : split(text, '\n')) {
    std::error_code ignored;
    if (files.size() < most && std::filesystem::is_regular_file(line, ignored) && std::ranges::count(files, line) == 0)
      files.emplace_back(line);
  }
  return files;
}

void noteRecentFile(const std::filesystem::path& path) {
  std::vector<std::string> files = recentFiles();
  std::erase(files, path.string());
  files.insert(files.begin(), path.string());
  try {
    makeFolder(stateFolder());
    writeFile(recentList(), join(files, "\n") + "\n");
  } catch (const Error&) {
    return;
  }
}

}  // namespace trimlab
