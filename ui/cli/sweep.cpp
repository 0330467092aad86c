#include <fmt/format.h>
#include <unistd.h>
#include "core/io/load.hpp"
#include "core/support/error.hpp"
#include "core/support/stopwatch.hpp"
#include "core/support/terminal.hpp"
#include "experiments/sweep/folder_lock.hpp"
#include "experiments/sweep/report.hpp"
#include "experiments/sweep/runner.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {
namespace {

/// One line that is redrawn on a terminal, and a line a step in a log.
void showProgress(const SweepProgress& progress, double seconds) {
  constexpr int width = 20;
  const int measured = progress.done - progress.reused;
  const int left = measured > 0 ? static_cast<int>(seconds / measured * (progress.total - progress.done)) : -1;
  const std::string line =
      fmt::format("[{:-<{}}] {}/{}, {} left  {}", std::string(width * progress.done / std::max(progress.total, 1), '#'),
                  width, progress.done, progress.total, left < 0 ? "?" : fmt::format("{}:{:02}", left / 60, left % 60),
                  printable(progress.run));
  const bool isTerminal = isatty(STDERR_FILENO) != 0;
  if (isTerminal) fmt::print(stderr, "\r\x1b[K{}", progress.run.empty() ? "" : line.substr(0, 79));
  if (!isTerminal && !progress.run.empty()) fmt::print(stderr, "{}\n", line);
  if (progress.run.empty() && progress.reused > 0)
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
  const Stopwatch watch;
  runSweep(sweep, arguments.shard, SweepFolder(folder), arguments.strict,
           [&](const SweepProgress& progress) { showProgress(progress, watch.milliseconds() / 1000); });
  lock.takeReport();
  return publish(gatherResults({folder}, arguments.shard), folder);
}

bool runReport(const std::vector<std::string>& shards, const std::filesystem::path& folder) {
  return publish(gatherResults({shards.begin(), shards.end()}), folder);
}

}  // namespace trimlab
