#include "ui/cli/flags.hpp"

#include "core/io/encodings.hpp"
#include "core/io/load.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// With `axes`, a drawing setting may be a list, which becomes one of them.
void readSetting(const Setting& setting, const std::string& text, Settings& settings, std::vector<Axis>* axes) {
  const std::vector<std::string_view> values = split(text, ',');
  // The commas of a direction make no list.
  const bool isList = values.size() > 1 && setting.syntax().find(',') == std::string::npos;
  if (axes != nullptr && setting.group == Setting::Group::drawing && (isList || setting.name == "trim")) {
    axes->push_back({setting.name, {values.begin(), values.end()}});
  } else {
    setting.parse(text, settings);
  }
}

}  // namespace

void addSettingFlags(CLI::App& command, Settings& settings, std::vector<Axis>* axes) {
  constexpr std::array groups{"Drawing", "Camera", "Measuring"};
  for (const Setting& setting : settingTable()) {
    command
        .add_option_function<std::string>(
            "--" + setting.name, [&, axes](const std::string& text) { readSetting(setting, text, settings, axes); },
            setting.help)
        ->type_name(setting.syntax())
        ->default_str(setting.format(settings))
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->group(groups.at(static_cast<std::size_t>(setting.group)));
  }
}

void addLoadFlags(CLI::App& command, LoadOptions& options) {
  const auto addChoice = [&](const std::string& name, const std::vector<std::string>& values, const char* help,
                             const std::function<void(int)>& choose) {
    const auto read = [name, values, choose](const std::string& text) {
      const auto found = std::ranges::find(values, text);
      if (found == values.end()) throwUnknownName(name, text, values);
      choose(static_cast<int>(found - values.begin()));
    };
    command.add_option_function<std::string>("--" + name, read, help)
        ->type_name(join(values, "|"))
        ->default_str(values.front())
        ->group("Reading");
  };
  addChoice("reader", readerNames(), "Who reads STEP; native fails where auto hands over to OpenCASCADE",
            [&](int choice) { options.reader = static_cast<Reader>(choice); });
  const auto readEncoding = [&](const std::string& text) { requireKnownEncoding(options.encoding = text); };
  command
      .add_option_function<std::string>("--encoding", readEncoding,
                                        "The code page of names that are not UTF-8, such as gbk or cp1251")
      ->type_name("NAME")
      ->default_str("latin1")
      ->group("Reading");
  addChoice("hidden", {"off", "on"}, "Also draw and export what the file marks invisible",
            [&](int choice) { options.hidden = choice == 1; });
  addChoice("curves", {"off", "on"}, "Also draw and export the curves that bound no face",
            [&](int choice) { options.curves = choice == 1; });
}

void addStrictFlag(CLI::App& command, bool& strict) {
  command.add_flag("--strict", strict, "Fail if any face of a model cannot be drawn");
}

void addShardFlag(CLI::App& command, const std::string& help, const std::function<void(const Shard&)>& take) {
  command
      .add_option_function<std::string>(
          "--shard", [take](const std::string& text) { take(Shard::parse(text)); }, help + "; I counts from 1")
      ->type_name("I/N");
}

}  // namespace trimlab
