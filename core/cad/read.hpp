#pragma once

#include "core/io/cad_text.hpp"
#include "core/io/load_progress.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Reads a file through OpenCASCADE and converts its faces in parallel. `path` names the model and finds the files
/// that an assembly refers to. Throws an Error with the cause if the text cannot be parsed.
Document readCad(CadText file, const std::string& path, LoadProgress& progress);

}  // namespace trimlab
