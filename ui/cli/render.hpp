// The command `render`: one picture, or a batch of them.
#pragma once

#include "core/scene/part_choice.hpp"
#include "ui/cli/commands.hpp"

namespace trimlab {

/// In a batch these are patterns, with `{model}` and `{view}` in them.
struct RenderOutputs {
  std::string picture;
  std::string depths;
  std::string stats;
  /// Some of `layerNames`. Their files go beside the picture.
  std::vector<std::string> layers;
};

struct RenderArguments {
  /// Files, folders and demo scenes.
  std::vector<std::string> models;
  /// How each is read. Its name is not used.
  ModelArgument reading;
  Settings settings;
  /// Values of the setting `view`.
  std::vector<std::string> views;
  /// How many steps each of those views is turned in, or 0.
  int turntable = 0;
  PartChoice parts;
  RenderOutputs outputs;
  std::optional<Shard> shard;
  bool overwrites = false;
};

/// Returns whether every model could be drawn. One picture alone throws instead.
bool runRender(const RenderArguments& arguments);

}  // namespace trimlab
