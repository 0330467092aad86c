#include "ui/cli/manual.hpp"

#include <fmt/format.h>
#include <algorithm>
#include "core/support/text.hpp"

namespace trimlab {
namespace {

std::string roff(std::string_view text) {
  std::string result = "\\&";
  for (const char letter : text)
    result += letter == '-' ? "\\-" : (letter == '\\' ? "\\e" : (letter == '\n' ? "\n\\&" : std::string(1, letter)));
  return result + "\n";
}

std::vector<const CLI::App*> listedCommands(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App* command) { return !command->get_group().empty(); });
}

std::string manualEntry(const CLI::Option& option) {
  const std::string standard = option.get_default_str().empty() ? "" : " (default: " + option.get_default_str() + ")";
  return fmt::format(".TP\n.B {}{}", roff(option.get_name() + " " + option.get_type_name()),
                     roff(option.get_description() + standard));
}

}  // namespace

std::string manualPage(const CLI::App& app) {
  std::string page = ".TH TRIMLAB 1 \"\" \"trimlab " TRIMLAB_VERSION
                     "\"\n.SH NAME\ntrimlab \\- draw, edit and compare trimmed NURBS models\n"
                     ".SH SYNOPSIS\n.B trimlab\n[COMMAND] [MODEL] [FLAGS]\n.SH DESCRIPTION\n";
  page += fmt::format("{}.PP\n.nf\n{}.fi\n.SH COMMANDS\n", roff(app.get_description()), roff(app.get_footer()));
  for (const CLI::App* command : listedCommands(app)) {
    page += fmt::format(".SS {}\n{}", command->get_name(), roff(command->get_description()));
    for (const CLI::Option* option : command->get_options()) {
      if (option->get_group() == "Options" && option != command->get_help_ptr()) page += manualEntry(*option);
    }
    page += fmt::format(".PP\n.nf\n{}.fi\n", roff(command->get_footer()));
  }
  page += ".SH SETTINGS\nThese are flags of view, render and compare, and the names in a sweep file.\n";
  for (const CLI::Option* option : app.get_subcommand("render")->get_options()) {
    if (option->get_group() != "Options") page += manualEntry(*option);
  }
  return page + ".SH EXIT STATUS\n0 when done, 1 if the input or the machine failed, and 2 for wrong usage.\n";
}

std::string bashCompletion(const CLI::App& app) {
  std::vector<std::string> names;
  std::string flagCases, valueCases;
  for (const CLI::App* command : listedCommands(app)) {
    names.push_back(command->get_name());
    std::vector<std::string> flags;
    for (const CLI::Option* option : command->get_options()) {
      if (option->nonpositional()) flags.push_back(option->get_name());
      std::string values = option->get_type_name();
      if (names.back() != "render" || values.find('|') == std::string::npos) continue;
      // N stands for a number.
      if (values.ends_with("|N")) values.resize(values.size() - 2);
      std::replace(values.begin(), values.end(), '|', ' ');
      valueCases += fmt::format("    {}) words='{}' ;;\n", option->get_name(), values);
    }
    flagCases += fmt::format("    {}) words='{}' ;;\n", names.back(), join(flags, " "));
  }
  return fmt::format(R"bash(_trimlab() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} flag=${{COMP_WORDS[COMP_CWORD-1]}} words=
  [[ $flag == = ]] && flag=${{COMP_WORDS[COMP_CWORD-2]}}
  [[ $word == = ]] && word=
  ((COMP_CWORD == 1)) && words='{} --help --version'
  [[ $word == -* ]] && case ${{COMP_WORDS[1]}} in
{}  esac
  case $flag in
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _trimlab trimlab
)bash",
                     join(names, " "), flagCases, valueCases);
}

}  // namespace trimlab
