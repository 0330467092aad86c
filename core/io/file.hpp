#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include "core/io/encodings.hpp"
#include "core/support/error.hpp"

namespace trimlab {

/// The system refused to write a file or to make a folder.
class WriteError : public Error {
 public:
  WriteError(const std::filesystem::path& path, int errorNumber);

  /// As in `errno`.
  int number;
};

/// The bytes of a file, `unpacked`. Throws an Error that gives the cause but not the path.
std::string readFile(const std::filesystem::path& path);

/// Replaces a file in one step, so that a failure or an interrupt leaves the old one or none. The file keeps its mode,
/// and a link keeps pointing at it. A pipe, a device, or what the process has open as standard output is added to.
/// Throws a WriteError.
void writeFile(const std::filesystem::path& path, std::string_view bytes);

/// Makes a folder and those above it, unless they exist. Throws a WriteError.
void makeFolder(const std::filesystem::path& path);

/// Throws the Error that `writeFile` would if the file or its folder is missing or closed, before work is spent on it.
void requireWritable(const std::filesystem::path& path);

/// Whether writing to `output` would change the file `other`, or make it. Links and other spellings are seen through.
bool wouldOverwrite(const std::filesystem::path& output, const std::filesystem::path& other);

}  // namespace trimlab
