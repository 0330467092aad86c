#pragma once

#include <filesystem>
#include <vector>

namespace trimlab {

/// Where the editor keeps what lasts from one run to the next: `$XDG_STATE_HOME`, or `~/.local/state`.
std::filesystem::path stateFolder();

/// The files that were opened last, and are still there, the latest first. A list that cannot be read is empty.
std::vector<std::string> recentFiles();
/// Puts a file first. If the list cannot be written, it stays as it was.
void noteRecentFile(const std::filesystem::path& path);

}  // namespace trimlab
