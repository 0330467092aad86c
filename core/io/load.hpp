#pragma once

#include <filesystem>
#include <string>

#include "core/io/load_progress.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// The values of `--reader`, in the order of `Reader`.
const std::vector<std::string>& readerNames();
std::string nameOf(ReadBy readBy);

/// Reads a STEP, IGES, BREP or .trimlab file, gzipped or not and whatever its extension, or generates a `demo:` scene.
/// Throws an Error that names the file and the cause if there is nothing to draw.
Scene loadScene(const std::string& name, const LoadOptions& options = {});
Scene loadScene(const std::string& name, LoadProgress& progress, const LoadOptions& options = {});
/// The same for a file's content. `name` is for messages, and an assembly's other files are looked for beside it.
Scene loadSceneFromBytes(std::string bytes, const std::string& name, const LoadOptions& options = {});

/// Whether a file's name promises a model, for choosing among the files of a folder. Hidden files do not.
bool hasNameOfModel(const std::filesystem::path& path);

/// To standard error.
void printWarnings(const std::vector<std::string>& warnings, const std::string& name);

/// Throws an Error with the first warning, if any part of the file was left out.
void requireWhole(const Scene& scene, const std::string& name);

}  // namespace trimlab
