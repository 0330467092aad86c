#include "tests/support/files.hpp"

#include <fmt/core.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <regex>

#include "core/io/file.hpp"
#include "core/support/text.hpp"

namespace trimlab {

std::string occtSample(const std::string& name) { return "/usr/share/opencascade/data/" + name; }

std::filesystem::path sharedModel(const std::string& name) {
  const char* folder = std::getenv("TRIMLAB_MODELS");
  return std::filesystem::absolute(folder != nullptr ? folder : TRIMLAB_SOURCE_DIR "/../shared/models") / name;
}

std::vector<std::string> sharedModels() {
  std::vector<std::string> paths;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(sharedModel(""), absent)) {
    if (entry.path().extension() != ".md" && entry.path().stem() != "nist-ftc08-tessellated")
      paths.push_back(entry.path());
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

TemporaryFolder::TemporaryFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "trimlab-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw Error("no temporary folder can be made");
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, std::string_view bytes) const {
  writeFile(path_ / name, bytes);
  return path_ / name;
}

CommandResult runCommand(const std::string& command, const TemporaryFolder& folder) {
  const TemporaryFolder streams;
  const std::string line =
      fmt::format("cd '{}' && ({}) >'{}' 2>'{}'", folder.path().string(), command, streams / "out", streams / "err");
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), readFile(streams / "out"), readFile(streams / "err")};
}

CommandResult runTrimlab(const std::string& arguments, const TemporaryFolder& folder) {
  CommandResult result =
      runCommand(fmt::format("env -u DISPLAY -u WAYLAND_DISPLAY '{}' {}", TRIMLAB_PROGRAM, arguments), folder);
  static const std::regex aboutGpus(
      "trimlab: warning: (OpenGL draws on|there is an NVIDIA GPU|kernels run on)[^\n]*\n");
  result.errors = std::regex_replace(result.errors, aboutGpus, "");
  return result;
}

std::vector<double> columnOf(const std::string& file, std::string_view name) {
  const std::string text = readFile(file);
  const std::vector<std::string_view> lines = split(text, '\n'), head = split(lines[0], ',');
  std::vector<double> values;
  for (std::size_t row = 1; row + 1 < lines.size(); ++row)
    values.push_back(parseNumber(split(lines[row], ',').at(std::ranges::find(head, name) - head.begin())).value_or(-1));
  return values;
}

}  // namespace trimlab
