// The subcommands. Results go to standard output and warnings to standard error; a failure is thrown as an Error.
#pragma once

#include <filesystem>

#include "experiments/compare.hpp"

namespace trimlab {

/// Loads a model and prints its warnings.
Scene loadAndWarn(const std::string& model, int copies = 1);

struct RenderOutputs {
  std::string picture;
  std::string depths;
  std::string stats;
};

void runRender(const std::string& model, const Settings& settings, const RenderOutputs& outputs);
/// With no axes, it takes every trimming technique. Returns whether every variant could be drawn.
bool runCompare(const std::string& model, ComparisonPlan plan, const std::filesystem::path& folder);
void runConvert(const std::string& model, const std::string& output, double deflection);
void runInfo(const std::string& model, bool json);
/// Returns whether this machine can draw, with every back end that opens giving the right results.
bool runDoctor(bool json);

}  // namespace trimlab
