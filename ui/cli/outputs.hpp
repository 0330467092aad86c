// What is checked of a command's output files, so that none of them costs the user another file.
#pragma once

#include <string>
#include <vector>

namespace trimlab {

struct OutputFile {
  /// Such as `--depth`.
  std::string flag;
  /// Empty if it was not asked for.
  std::string path;
  /// That of the format which is written, with its dot.
  std::string extension;
};

/// Throws a UsageError if the name promises another format. One with no extension, or with one that stands for no
/// format, is taken.
void requireFittingName(const OutputFile& output);

/// The same for each. Also throws a UsageError if two of the files are one, and an Error if one cannot be written.
void requireSoundOutputs(const std::vector<OutputFile>& outputs);

/// Throws a UsageError if an output is one of the files that the model is read from.
void requireSpared(const std::vector<std::string>& inputs, const std::vector<OutputFile>& outputs);

}  // namespace trimlab
