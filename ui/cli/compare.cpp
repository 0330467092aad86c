#include <fmt/core.h>

#include "core/io/file.hpp"
#include "core/support/terminal.hpp"
#include "ui/cli/commands.hpp"
#include "ui/cli/outputs.hpp"

namespace trimlab {

bool runCompare(const ModelArgument& model, ComparisonPlan plan, const std::filesystem::path& folder) {
  if (plan.axes.empty()) plan.axes.push_back(everyTrimFor(plan.base));
  combinations(plan.base, plan.axes);
  const Scene scene = loadAndWarn(model);
  makeFolder(folder);
  const std::vector<OutputFile> files{{"the report", folder / "report.html", ".html"},
                                      {"the table", folder / "results.csv", ".csv"}};
  requireSpared({model.name}, files);
  requireSoundOutputs(files);
  const Comparison comparison = compare(scene, plan, [](const std::string& step, int done, int total) {
    fmt::print(stderr, "[{}/{}] {}\n", done + 1, total, step);
  });
  fmt::print("{}\nReport: {}\n", writeComparison(comparison, model.name, folder),
             printable((folder / "report.html").string()));
  return std::all_of(comparison.variants.begin(), comparison.variants.end(),
                     [](const ComparedVariant& variant) { return variant.failure.empty(); });
}

}  // namespace trimlab
