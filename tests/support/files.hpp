#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/support/error.hpp"

namespace trimlab {

/// A real file from the `occt-misc` package, such as `step/screw.step`.
std::string occtSample(const std::string& name);

/// One of the benchmark's models, which a checkout does not have. They are in the folder that `TRIMLAB_MODELS` names.
std::filesystem::path sharedModel(const std::string& name);
/// Why a test is skipped.
constexpr const char* noSharedModels = "it needs real models that are not in the repository; see docs/testing.md";

/// Those of the shared models that have surfaces, in order; none if the folder is absent.
std::vector<std::string> sharedModels();

/// A folder that is removed with all it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

struct CommandResult {
  int status;
  std::string output;
  std::string errors;
};

/// Runs a shell command in a folder.
CommandResult runCommand(const std::string& command, const TemporaryFolder& folder);
/// Warnings that a GPU was passed over are left out, since they depend on the machine.
CommandResult runTrimlab(const std::string& arguments, const TemporaryFolder& folder);

/// One column of a results.csv that has no quoted cells, as numbers; -1 for an empty cell.
std::vector<double> columnOf(const std::string& file, std::string_view name);

/// The message of the Error that `work` throws, or "no error".
template <class Work>
std::string errorOf(const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace trimlab
