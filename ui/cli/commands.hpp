// The subcommands. Results go to standard output and warnings to standard error; a failure is thrown as an Error.
#pragma once

#include "core/scene.hpp"
#include "gl/settings.hpp"

namespace trimlab {

/// Loads a model and prints its warnings.
Scene loadAndWarn(const std::string& model);

struct RenderOutputs {
  std::string picture;
  std::string depths;
  std::string stats;
};

void runRender(const std::string& model, const Settings& settings, const RenderOutputs& outputs);
void runInfo(const std::string& model, bool json);
/// Returns whether this machine can draw, with every back end that opens giving the right results.
bool runDoctor(bool json);

}  // namespace trimlab
