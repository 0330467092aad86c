#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/io/save.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {

void runConvert(const std::string& model, const std::string& output, double deflection) {
  requireSavable(output);
  requireWritable(output);
  for (const std::string& warning : saveScene(loadAndWarn(model), output, deflection))
    fmt::print(stderr, "trimlab: warning: {}: {}\n", output, warning);
}

}  // namespace trimlab
