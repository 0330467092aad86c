#pragma once

#include <filesystem>

#include "core/scene.hpp"

namespace trimlab {

/// The extension in lower case, with its dot.
std::string extensionOf(const std::filesystem::path& path);

/// Throws a UsageError unless `saveScene` knows the path's extension.
void requireSavable(const std::filesystem::path& path);

/// Writes `.trimlab`, or STEP for `.step` and `.stp`. A failure leaves the old file, and is thrown as an Error that
/// names it.
void saveScene(const Scene& scene, const std::filesystem::path& path);

}  // namespace trimlab
