#pragma once

#include <string>
#include <vector>

namespace trimlab {

/// Loads the plug-ins that `TRIMLAB_PLUGINS` lists, between colons, and then that of each `--plugin`. Returns the other
/// arguments. This comes before the flags are parsed, since plug-ins bring flags of their own.
std::vector<std::string> loadPluginsIn(const std::vector<std::string>& arguments);

}  // namespace trimlab
