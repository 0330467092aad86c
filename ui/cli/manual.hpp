// What the package installs beside the program, made from the same commands and flags as `--help`.

#pragma once

#include <CLI/CLI.hpp>
#include <string>

namespace trimlab {

/// In roff, for `man`.
std::string manualPage(const CLI::App& app);
std::string bashCompletion(const CLI::App& app);

}  // namespace trimlab
