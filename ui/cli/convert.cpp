#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/io/load.hpp"
#include "core/io/save.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {

void runConvert(const ModelArgument& model, const std::string& output, double deflection) {
  requireSavable(output);
  requireWritable(output);
  printWarnings(saveScene(loadAndWarn(model), output, deflection), output);
}

}  // namespace trimlab
