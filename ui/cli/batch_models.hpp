#pragma once

#include <string>
#include <vector>

namespace trimlab {

struct BatchModel {
  /// What is loaded.
  std::string source;
  /// What stands for `{model}`: its path below the folder that was given, or its file's name, with no extension. Two
  /// that would be equal keep their extensions, or gain the folders above them.
  std::string name;
};

/// In the order of the arguments, and each once. A folder stands for the models in and below it, in the order of their
/// paths. Throws an Error if it has none, or cannot be read.
std::vector<BatchModel> listBatchModels(const std::vector<std::string>& arguments);

}  // namespace trimlab
