#pragma once

#include <functional>
#include <string>
#include "core/io/load_progress.hpp"

namespace trimlab {

/// Runs `work`, which calls OpenCASCADE, in a process of its own, and returns its bytes or throws its Error. A crash is
/// an Error too, and so are `patienceSeconds` with no progress; TRIMLAB_CAD_TIMEOUT overrides that time.
std::string runIsolated(const std::function<std::string(LoadProgress&)>& work, double patienceSeconds,
                        LoadProgress& progress);

}  // namespace trimlab
