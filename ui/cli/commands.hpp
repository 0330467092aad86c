// The subcommands. Results go to standard output and warnings to standard error; a failure is thrown as an Error.
#pragma once

#include <filesystem>

#include "experiments/compare.hpp"
#include "experiments/sweep/sweep_file.hpp"

namespace trimlab {

struct ModelArgument {
  std::string name = "demo:rotor";
  /// A part of the file that is left out is an error.
  bool strict = false;
  LoadOptions options;
};

/// Loads a model and prints its warnings. `meanwhile` runs on this thread while another reads the file.
Scene loadAndWarn(const ModelArgument& model, const std::function<void()>& meanwhile = {});

/// With no axes, it takes every trimming technique. Returns whether every variant could be drawn.
bool runCompare(const ModelArgument& model, ComparisonPlan plan, const std::filesystem::path& folder);
void runConvert(const ModelArgument& model, const std::string& output, double deflection);
void runInfo(const ModelArgument& model, bool json, bool measures);
struct SweepArguments {
  std::string file;
  SweepOverrides overrides;
  Shard shard;
  bool dryRun = false;
  bool strict = false;
};

/// Both return whether every run has a result.
bool runSweepFile(const SweepArguments& arguments, const std::filesystem::path& folder);
bool runReport(const std::vector<std::string>& shards, const std::filesystem::path& folder);

/// Returns whether this machine can draw, with every back end that opens giving the right results.
bool runDoctor(bool json);

}  // namespace trimlab
