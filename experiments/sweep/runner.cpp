#include "experiments/sweep/runner.hpp"

#include <algorithm>
#include "core/support/child_process.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "experiments/sweep/worker.hpp"
#include "gl/context.hpp"
#include "render/presets.hpp"

namespace trimlab {
namespace {

void requireTimersFor(const Sweep& sweep) {
  for (const std::string& column : sweep.shownColumns()) {
    if (wallClockColumnOf(column) && !hasHardwareOpenGl())
      throw Error(column + " will not be measured: it comes from a GPU's own timers, and OpenGL runs in software here");
  }
}

/// Tells the machine, and then answers each request, which is `+` for a first repeat or `=`, and a run's number.
void serveRuns(const Sweep& sweep, const SweepFolder& folder, bool strict, const Channel& channel) {
  try {
    SweepWorker worker(sweep, folder, strict);
    requireTimersFor(sweep);
    channel.send(encodeResult({.machine = worker.describeMachine()}));
    while (const std::optional<std::string> request = channel.receive()) {
      channel.send(encodeResult(
          {.trial = worker.measureOnce(sweep.runs[std::stoi(request->substr(1))], request->starts_with('+'))}));
    }
  } catch (const std::bad_alloc&) {
    channel.send(encodeResult({.status = "out of memory"}));
  } catch (const std::exception& error) {
    channel.send(encodeResult({.status = error.what()}));
  }
}

class RemoteWorker {
 public:
  RemoteWorker(const Sweep& sweep, const SweepFolder& folder, bool strict)
      : sweep_(sweep), folder_(folder), strict_(strict) {
    start();
  }

  const Machine& machine() const { return machine_; }

  /// Adds one repeat to the result, or gives it the cause of a failure.
  void repeat(int run, RunResult& result) {
    if (!child_) start();
    RunResult answer;
    try {
      child_->send((result.trial.repeats.empty() ? "+" : "=") + std::to_string(run));
      answer = decodeResult(child_->receive("the run", sweep_.timeoutSeconds));
    } catch (const Error& error) {
      answer.status = error.what();
      for (const std::string& file : pluginsUsedBy(sweep_.runs[run].settings))
        answer.status += " while it used the plug-in " + file;
    }
    result.status = answer.status;
    if (answer.status != "ok") {
      result.trial = {};
      return child_.reset();
    }
    result.trial.add(std::move(answer.trial));
  }

 private:
  void start() {
    constexpr double patienceSeconds = 120;
    child_ =
        std::make_unique<ChildProcess>([&](const Channel& channel) { serveRuns(sweep_, folder_, strict_, channel); });
    const RunResult greeting = decodeResult(child_->receive("OpenGL", patienceSeconds));
    if (greeting.status != "ok") throw Error(greeting.status);
    machine_ = greeting.machine;
  }

  const Sweep& sweep_;
  const SweepFolder& folder_;
  bool strict_;
  std::unique_ptr<ChildProcess> child_;
  Machine machine_;
};

}  // namespace

void runSweep(const Sweep& sweep, const Shard& shard, const SweepFolder& folder, bool strict,
              const std::function<void(const SweepProgress&)>& tell) {
  folder.begin(sweep, shard);
  RemoteWorker worker(sweep, folder, strict);
  SweepProgress progress{};
  std::map<std::string, int> modelNumbers;
  std::map<int, std::vector<std::pair<int, RunResult>>> ofModels;
  for (int index = 0; index < sizeOf(sweep.runs); ++index) {
    const Run& run = sweep.runs[index];
    if (!shard.has(run)) continue;
    std::optional<RunResult> result = folder.resultOf(run);
    if (!result || result->status != "ok" || result->machine != worker.machine() || result->measure != sweep.measure)
      result = {worker.machine(), run.modelHash, join(flagsFor(run.settings), " "), viewNameOf(run.settings)};
    progress.total += sweep.repeats;
    progress.done = progress.reused += std::min(sweep.repeats, sizeOf(result->trial.repeats));
    ofModels[modelNumbers.try_emplace(run.values.at("model"), index).first->second].emplace_back(index, *result);
  }
  for (auto& [model, runs] : ofModels) {
    for (int repeat = 0; repeat < sweep.repeats; ++repeat) {
      for (auto& [index, result] : runs) {
        if (result.status != "ok" || sizeOf(result.trial.repeats) > repeat) continue;
        progress.run = sweep.labelOf(sweep.runs[index]);
        tell(progress);
        worker.repeat(index, result);
        folder.store(sweep.runs[index], result);
        progress.done += result.status == "ok" ? 1 : sweep.repeats - repeat;
      }
    }
  }
  progress.run.clear();
  tell(progress);
}

}  // namespace trimlab
