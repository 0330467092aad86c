#pragma once

#include <filesystem>

#include "core/scene/scene.hpp"

namespace trimlab {

/// The extension in lower case, with its dot.
std::string extensionOf(const std::filesystem::path& path);

/// Throws a UsageError unless `saveScene` knows the path's extension.
void requireSavable(const std::filesystem::path& path);

/// What a `.trimlab` file of the scene holds.
Model storedModel(const Scene& scene);

/// Writes `.trimlab`, STEP for `.step` and `.stp`, or a mesh for `.stl`, `.obj` and `.glb`. A mesh is within
/// `deflection` millimetres; 0 stands for 1/5000 of the model's size. Returns warnings, one of them for each body
/// that should be closed and is open. A failure leaves the old file, and is thrown as an Error that names it.
std::vector<std::string> saveScene(const Scene& scene, const std::filesystem::path& path, double deflection = 0);

}  // namespace trimlab
