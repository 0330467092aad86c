#include "core/support/text.hpp"
#include "render/turntable.hpp"
#include "ui/cli/flags.hpp"
#include "ui/cli/view_writer.hpp"

namespace trimlab {
namespace {

/// It takes one word at a time, so that a model can follow it.
CLI::Option* addRepeatedFlag(CLI::App& command, const std::string& name, const std::string& help,
                             const std::function<void(const std::string&)>& take) {
  const auto takeAll = [take](const std::vector<std::string>& words) { std::ranges::for_each(words, take); };
  return command.add_option_function<std::vector<std::string>>(name, takeAll, help)->allow_extra_args(false);
}

void addOnce(std::vector<std::string>& names, std::string_view name) {
  if (std::ranges::count(names, name) == 0) names.emplace_back(name);
}

void addLayers(const std::string& list, std::vector<std::string>& layers) {
  std::vector<std::string> known = layerNames();
  known.emplace_back("all");
  for (const std::string_view name : split(list, ',')) {
    if (std::ranges::count(known, name) == 0) throwUnknownName("layer", name, known);
    for (const std::string& layer : layerNames()) {
      // The picture has the colours already.
      if (layer == name || (name == "all" && layer != "rgba")) addOnce(layers, layer);
    }
  }
  addOnce(layers, "camera");
}

/// Here the setting `view` can have many values.
void addViewFlags(CLI::App& command, RenderArguments& arguments) {
  const Setting& setting = findNamed(settingTable(), "view", "setting");
  const auto addViews = [&](const std::string& list) {
    for (const std::string_view name : split(list, ',')) {
      setting.parse(name, arguments.settings);
      addOnce(arguments.views, name);
    }
  };
  command.remove_option(command.get_option("--view"));
  addRepeatedFlag(command, "--view", setting.help + ". Each of a list gives a picture", addViews)
      ->type_name(setting.syntax())
      ->default_str("auto")
      ->group("Camera");
  const auto readSteps = [&](const std::string& text) {
    arguments.turntable = static_cast<int>(parseInRange("turntable", text, 1, mostTurntableViews, true));
  };
  command.add_option_function<std::string>("--turntable", readSteps, "That many views at equal steps about up")
      ->type_name("N")
      ->group("Camera");
}

}  // namespace

void addRenderFlags(CLI::App& command, RenderArguments& arguments) {
  RenderOutputs& outputs = arguments.outputs;
  command.add_option("MODEL", arguments.models, "Files, folders or demo scenes")->required()->type_name("");
  command
      .add_option("-o,--output", outputs.picture,
                  "The picture; for many, a folder or a name with {model} and {view} in it")
      ->type_name("F.png");
  addRepeatedFlag(command, "--layers",
                  "As .npy beside each picture, with its camera as JSON: all, or some of " + join(layerNames()),
                  [&](const std::string& list) { addLayers(list, outputs.layers); })
      ->type_name("LIST");
  command.add_option("--depth", outputs.depths, "Distance along the view axis in mm, as .pfm or .npy")
      ->type_name("F.pfm");
  command.add_option("--stats", outputs.stats, "Times, triangles and memory")->type_name("F.json");
  addRepeatedFlag(command, "--hide", "Leave out the parts of that name, which may have wildcards; may be repeated",
                  [&](const std::string& name) { arguments.parts.hidden.push_back(name); })
      ->type_name("NAME");
  addRepeatedFlag(command, "--isolate", "Leave out all other parts; may be repeated", [&](const std::string& name) {
    arguments.parts.isolated.push_back(name);
  })->type_name("NAME");
  addShardFlag(command, "Draw one share of the models", [&](const Shard& shard) { arguments.shard = shard; });
  command.add_flag("--overwrite", arguments.overwrites, "In a batch, also draw what is there already");
  addStrictFlag(command, arguments.reading.strict);
  addLoadFlags(command, arguments.reading.options);
  addSettingFlags(command, arguments.settings);
  addViewFlags(command, arguments);
}

}  // namespace trimlab
