#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include "core/io/encodings.hpp"

namespace trimlab {

/// The bytes of a file, `unpacked`. Throws an Error that gives the cause but not the path.
std::string readFile(const std::filesystem::path& path);

/// Replaces a file in one step, so that a failure leaves the old one or none. Throws an Error that names the file.
void writeFile(const std::filesystem::path& path, std::string_view bytes);

/// Makes a folder and those above it, unless they exist. Throws an Error that names it.
void makeFolder(const std::filesystem::path& path);

/// Throws the Error that `writeFile` would if the file's folder is missing or closed, before work is spent on it.
void requireWritable(const std::filesystem::path& path);

}  // namespace trimlab
