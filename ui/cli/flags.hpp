// The flags that several commands have, and those of `render`. What they fill in must outlive the parsing.
#pragma once

#include <CLI/CLI.hpp>

#include "ui/cli/render.hpp"

namespace trimlab {

/// One for each setting. With `axes`, a drawing setting may be a list, which becomes one of them.
void addSettingFlags(CLI::App& command, Settings& settings, std::vector<Axis>* axes = nullptr);
void addLoadFlags(CLI::App& command, LoadOptions& options);
void addStrictFlag(CLI::App& command, bool& strict);
void addShardFlag(CLI::App& command, const std::string& help, const std::function<void(const Shard&)>& take);

void addRenderFlags(CLI::App& command, RenderArguments& arguments);

}  // namespace trimlab
