// What a sweep keeps on disk: a plan for each shard, and a result and a picture for each run. Every file is replaced in
// one step, so shards can share a folder and a kill loses only the repeat in hand.

#pragma once

#include <optional>
#include "experiments/bench.hpp"
#include "experiments/sweep/sweep.hpp"

namespace trimlab {

/// Results are compared only if all of this is the same.
struct Machine {
  std::string version;
  /// A hash of the program.
  std::string build;
  std::string cpu;
  std::string gpu;
  std::string driver;

  auto operator<=>(const Machine&) const = default;
};

struct RunResult {
  Machine machine;
  std::string modelHash;
  /// The settings that are not the defaults, as flags.
  std::string flags;
  /// See `viewNameOf`.
  std::string view;
  /// `ok`, or the cause of a failure.
  std::string status = "ok";
  int measure = measureVersion;
  Trial trial;
};

std::string encodeResult(const RunResult& result);
RunResult decodeResult(const std::string& text);

struct ShardPlan {
  Sweep sweep;
  Shard shard;
  std::filesystem::path folder;
};

class SweepFolder {
 public:
  explicit SweepFolder(std::filesystem::path path) : path_(std::move(path)) {}

  /// Also removes the plans of other sweeps. Their results stay, for runs that have not changed. A sweep of an
  /// older measure, of which nothing can be reused, goes whole into the folder `measure-N`.
  void begin(const Sweep& sweep, const Shard& shard) const;
  /// Throws an Error that names a plan that is damaged.
  std::vector<ShardPlan> plans() const;

  void store(const Run& run, const RunResult& result) const;
  /// A damaged result counts as none.
  std::optional<RunResult> resultOf(const Run& run) const;
  std::filesystem::path pictureOf(const Run& run) const { return path_ / "runs" / (run.key + ".png"); }

 private:
  std::vector<std::filesystem::path> planFiles() const;
  void setAsideIfOfOldMeasure(const std::filesystem::path& planFile) const;

  std::filesystem::path path_;
};

}  // namespace trimlab
