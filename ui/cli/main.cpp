#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "core/demo/demos.hpp"
#include "core/support/error.hpp"
#include "core/support/terminal.hpp"
#include "core/support/text.hpp"
#include "gl/gpu_choice.hpp"
#include "ui/cli/flags.hpp"
#include "ui/cli/manual.hpp"
#include "ui/cli/plugins.hpp"
#include "ui/editor/editor.hpp"

namespace trimlab {
namespace {

enum ExitStatus : std::uint8_t { done = 0, failed = 1, wrongUsage = 2 };

std::string demoHelp() {
  std::string help = "MODEL is a STEP, IGES, BREP or .trimlab file, packed or not, or a generated scene:\n";
  for (const Demo& demo : demos()) {
    std::string name = "demo:" + demo.name;
    for (const DemoParameter& parameter : demo.parameters)
      name += fmt::format(",{}={}", parameter.name, parameter.standard);
    help += fmt::format("  {:<34}  {}\n", name, demo.help);
  }
  return help;
}

/// What the command line fills in.
struct Arguments {
  ModelArgument model;
  std::string converted;
  double deflection = 0;
  Settings settings;
  RenderArguments render;
  ComparisonPlan comparison;
  SweepArguments sweep;
  std::vector<std::string> shards;
  std::string folder;
  bool json = false;
  bool measures = false;
  ExitStatus status = done;
};

CLI::App& addModelCommand(CLI::App& app, const std::string& name, const std::string& help, Arguments& arguments) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_option("MODEL", arguments.model.name, "A file or a demo scene")->required()->type_name("");
  addStrictFlag(command, arguments.model.strict);
  addLoadFlags(command, arguments.model.options);
  return command;
}

void addCompare(CLI::App& app, Arguments& arguments) {
  CLI::App& compare =
      addModelCommand(app, "compare", "Techniques side by side; a drawing setting can be a list", arguments);
  ComparisonPlan& plan = arguments.comparison;
  plan.base.edges = false;
  plan.base.frames = 12;
  plan.base.motion = "orbit";
  compare.add_option("-o,--output", arguments.folder, "For report.html and results.csv")->type_name("DIR")->required();
  const auto readZooms = [&plan](const std::string& text) {
    plan.zooms.clear();
    for (const std::string_view zoom : split(text, ',')) plan.zooms.push_back(parseInRange("zooms", zoom, 0.01, 1e7));
  };
  compare.add_option_function<std::string>("--zooms", readZooms, "One view at each")
      ->type_name("LIST")
      ->default_str("1,10,100");
  const auto readRepeats = [&plan](const std::string& text) {
    plan.repeats = static_cast<int>(parseInRange("repeats", text, 1, 1000, true));
  };
  compare.add_option_function<std::string>("--repeats", readRepeats, "How often each is timed in each view")
      ->type_name("1..1000")
      ->default_str(std::to_string(plan.repeats));
  addSettingFlags(compare, plan.base, &plan.axes);
  compare.callback([&] { arguments.status = runCompare(arguments.model, plan, arguments.folder) ? done : failed; });
}

void addSweeps(CLI::App& app, Arguments& arguments) {
  SweepArguments& asked = arguments.sweep;
  CLI::App& sweep = *app.add_subcommand("sweep", "Run an experiment, or go on with it");
  sweep.add_option("FILE", asked.file, "A sweep file, in TOML")->required()->type_name("");
  sweep.add_option("-o,--output", arguments.folder, "For the results, report.html and results.csv")->type_name("DIR");
  addShardFlag(sweep, "Run one share of the runs", [&](const Shard& shard) { asked.shard = shard; });
  sweep.add_option("--models", asked.overrides.models, "Files, patterns or demo scenes in place of the file's")
      ->type_name("MODEL");
  sweep.add_flag("--dry-run", asked.dryRun, "List the runs");
  sweep.add_flag("--quick", asked.overrides.quick,
                 "Try the file: small pictures, one frame, and two of each list of numbers");
  addStrictFlag(sweep, asked.strict);
  sweep.callback([&] { arguments.status = runSweepFile(asked, arguments.folder) ? done : failed; });

  CLI::App& report = *app.add_subcommand("report", "Make one report from the shards of a sweep");
  report.add_option("DIR", arguments.shards, "The shards' folders")->required()->type_name("");
  report.add_option("-o,--output", arguments.folder, "For report.html and results.csv")->type_name("DIR")->required();
  report.callback([&] { arguments.status = runReport(arguments.shards, arguments.folder) ? done : failed; });
}

/// The choice goes into the environment, where the library and a sweep's workers find it too.
void addGpuFlags(CLI::App& app) {
  const auto choose = [](const std::string& text) {
    GpuWish::parse("gpu", text);
    setenv("TRIMLAB_GPU", text.c_str(), 1);
  };
  for (const char* command : {"view", "render", "compare", "sweep", "doctor"}) {
    app.get_subcommand(command)
        ->add_option_function<std::string>("--gpu", choose, "What OpenGL and CUDA run on; doctor lists the numbers")
        ->type_name("auto|software|N")
        ->default_str("auto");
  }
}

/// Only for the help and the manual: `loadPluginsIn` has taken these flags away.
void addPluginFlags(CLI::App& app) {
  for (CLI::App* command : app.get_subcommands({}))
    command->add_option("--plugin", "Load more techniques; may be repeated. TRIMLAB_PLUGINS does the same")
        ->type_name("F.so");
}

void addExamples(CLI::App& app) {
  const std::map<std::string, std::vector<std::string>> examples{
      {"view", {"part.step", "demo:plate,holes=400 --preset=schollmeyer"}},
      {"render",
       {"part.step --output=part.png", "part.step -o glass.png --opacity=0.4 --background=transparent",
        "parts/ --turntable=12 --size=256x256 --layers=all -o 'set/{model}/{view}.png'",
        "gearbox.step --view=front,top --hide='cover*' -o 'gearbox-{view}.png'",
        "demo:rotor --frames=60 --motion=orbit --stats=times.json"}},
      {"compare", {"part.step --output=trims", "part.step --output=smoothing --aa=none,fxaa,coverage"}},
      {"sweep", {"study.toml --dry-run", "study.toml --output=study", "study.toml --output=shards/2 --shard=2/8"}},
      {"report", {"shards/* --output=study"}},
      {"convert", {"part.step part.stl --deflection=0.02", "edited.trimlab edited.step"}},
      {"info", {"part.step", "part.step --measure --json --strict"}},
      {"doctor", {"--json"}}};
  std::string overview = "\nExamples:\n";
  for (const auto& [command, lines] : examples) {
    std::string text = "Examples:\n";
    for (const std::string& line : lines) text += fmt::format("  trimlab {} {}\n", command, line);
    app.get_subcommand(command)->footer(text);
    if (lines.size() > 1) overview += fmt::format("  trimlab {} {}\n", command, lines[0]);
  }
  app.footer(demoHelp() + overview);
}

void addCommands(CLI::App& app, Arguments& arguments) {
  CLI::App& view = *app.add_subcommand("view", "Open the editor; the word view can be left out");
  view.add_option("MODEL", arguments.model.name, "A file or a demo scene")->type_name("");
  addLoadFlags(view, arguments.model.options);
  addSettingFlags(view, arguments.settings);
  view.callback([&] { runEditor(arguments.model.name, arguments.settings, arguments.model.options); });

  CLI::App& render = *app.add_subcommand("render", "Draw a picture, or many, with no display");
  addRenderFlags(render, arguments.render);
  render.callback([&] { arguments.status = runRender(arguments.render) ? done : failed; });

  addCompare(app, arguments);
  addSweeps(app, arguments);

  CLI::App& convert = addModelCommand(app, "convert", "Write a model in another format", arguments);
  convert.add_option("OUT", arguments.converted, "Its extension is .trimlab, .step, .stp, .stl, .obj or .glb")
      ->required()
      ->type_name("");
  const auto readDeflection = [&](const std::string& text) {
    arguments.deflection = parseInRange("deflection", text, 1e-9, 1e9);
  };
  convert
      .add_option_function<std::string>("--deflection", readDeflection,
                                        "Greatest error of a mesh; by default 1/5000 of the model's size")
      ->type_name("MM");
  convert.callback([&] { runConvert(arguments.model, arguments.converted, arguments.deflection); });

  CLI::App& info = addModelCommand(app, "info", "Say what a file holds", arguments);
  info.add_flag("--json", arguments.json, "Write JSON");
  info.add_flag("--measure", arguments.measures, "Also find the area, the volume and the centre");
  info.callback([&] { runInfo(arguments.model, arguments.json, arguments.measures); });

  CLI::App& doctor = *app.add_subcommand("doctor", "Say what this machine can do, and why not");
  doctor.add_flag("--json", arguments.json, "Write JSON");
  doctor.callback([&] { arguments.status = runDoctor(arguments.json) ? done : failed; });

  // For the package.
  app.add_subcommand("manual")->group("")->callback([&] { fmt::print("{}", manualPage(app)); });
  app.add_subcommand("completion")->group("")->callback([&] { fmt::print("{}", bashCompletion(app)); });
  addGpuFlags(app);
  addPluginFlags(app);
  addExamples(app);
}

/// The arguments in reverse, as CLI11 takes them, with `view` put in where it was left out.
std::vector<std::string> wordsFor(const CLI::App& app, const std::vector<std::string>& given) {
  std::vector<std::string> words(given.rbegin(), given.rend());
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  const std::string first = words.empty() ? "" : words.back();
  const bool isCommand = std::find(commands.begin(), commands.end(), first) != commands.end();
  if (isCommand || first == "-h" || first == "--help" || first == "--version" || (words.empty() && !hasDisplay()))
    return words;
  std::error_code ignored;
  if (!words.empty() && first.find_first_of("./:-") == std::string::npos && !std::filesystem::exists(first, ignored))
    throwUnknownName("command", first, commands);
  words.emplace_back("view");
  return words;
}

/// CLI11 would name a mistyped flag with no hint, or complain only that the right one is missing.
void requireKnownFlags(const CLI::App& app) {
  for (const CLI::App* command : app.get_subcommands()) {
    std::vector<std::string> known;
    for (const CLI::Option* option : command->get_options()) known.push_back(option->get_name());
    for (const std::string& word : command->remaining()) {
      const std::string flag = word.substr(0, word.find('='));
      if (flag.starts_with("--") && flag != "--")
        throw UsageError(fmt::format("{} has no flag '{}'{}", command->get_name(), flag, suggestionFor(flag, known)));
    }
  }
}

int run(int argc, char** argv) {
  const std::vector<std::string> given = loadPluginsIn({argv + 1, argv + argc});
  CLI::App app("trimlab draws trimmed NURBS models straight from their curves and surfaces.", "trimlab");
  app.set_version_flag("--version", "trimlab " TRIMLAB_VERSION);

  app.require_subcommand(0, 1);
  Arguments arguments;
  addCommands(app, arguments);
  try {
    app.parse(wordsFor(app, given));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    requireKnownFlags(app);
    throw UsageError(error.what());
  }
  if (app.get_subcommands().empty()) {
    const std::string picture = "trimlab-demo.png";
    runRender({.models = {"demo:rotor"}, .outputs = {picture}});
    fmt::print("Drew demo:rotor into {}. See trimlab --help for more.\n", picture);
  }
  return arguments.status;
}

int complain(const char* cause, ExitStatus status) {
  std::fprintf(stderr, "trimlab: %s%s\n", printable(cause).c_str(), status == wrongUsage ? " (see --help)" : "");
  return status;
}

}  // namespace
}  // namespace trimlab

int main(int argc, char** argv) {
  using namespace trimlab;
  // Past a limit on the size of files, a write then fails as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int status = run(argc, argv);
    return std::fflush(stdout) == 0 ? status : complain("standard output cannot be written", failed);
  } catch (const UsageError& error) {
    return complain(error.what(), wrongUsage);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", failed);
  } catch (const std::exception& error) {
    return complain(error.what(), failed);
  }
}
