#include <fmt/format.h>
#include "core/io/load.hpp"
#include "core/support/error.hpp"
#include "core/support/terminal.hpp"
#include "experiments/sweep/folder_lock.hpp"
#include "experiments/sweep/report.hpp"
#include "experiments/sweep/runner.hpp"
#include "ui/cli/commands.hpp"
#include "ui/cli/progress_line.hpp"

namespace trimlab {
namespace {

void showProgress(const SweepProgress& progress, const ProgressLine& line) {
  if (!progress.run.empty()) return line.show(progress.done, progress.total, progress.run, progress.reused);
  line.clear();
  if (progress.reused > 0)
    fmt::print(stderr, "{} of {} measurements were there already\n", progress.reused, progress.total);
}

bool publish(const SweepResults& results, const std::filesystem::path& folder) {
  printWarnings(writeSweepReport(results, folder), folder);
  for (const MachineResults& machine : results.machines) {
    if (results.machines.size() > 1)
      fmt::print("{}\n", printable(fmt::format("{}; {}; build {}", machine.machine.cpu, machine.machine.gpu,
                                               machine.machine.build)));
    fmt::print("{}\n", results.summary(machine).toText());
    if (!results.sweep.published.empty()) fmt::print("{}\n", results.reproductions(machine).toText());
  }
  fmt::print("Report: {}\n", printable((folder / "report.html").string()));
  for (const std::string& problem : results.problems) fmt::print(stderr, "trimlab: {}\n", printable(problem));
  return results.problems.empty();
}

}  // namespace

bool runSweepFile(const SweepArguments& arguments, const std::filesystem::path& folder) {
  const Sweep sweep = readSweep(arguments.file, arguments.overrides);
  if (arguments.dryRun) {
    for (const Run& run : sweep.runs) {
      if (arguments.shard.has(run)) fmt::print("{}\n", printable(sweep.labelOf(run)));
    }
    return true;
  }
  if (folder.empty()) throw UsageError("sweep needs --output or --dry-run");
  const FolderLock lock(folder, sweep, arguments.shard);
  const ProgressLine line;
  runSweep(sweep, arguments.shard, SweepFolder(folder), arguments.strict,
           [&](const SweepProgress& progress) { showProgress(progress, line); });
  lock.takeReport();
  return publish(gatherResults({folder}, arguments.shard), folder);
}

bool runReport(const std::vector<std::string>& shards, const std::filesystem::path& folder) {
  return publish(gatherResults({shards.begin(), shards.end()}), folder);
}

}  // namespace trimlab
