#include "api/plugins/declaration.hpp"

#include <fmt/core.h>

#include <regex>

namespace trimlab {
namespace {

template <class T>
const T& valueNamed(const sdk::Options& options, const std::string& name, const char* type) {
  const auto found = options.values.find(name);
  if (found == options.values.end() || !std::holds_alternative<T>(found->second))
    throw Error(fmt::format("it has no option '{}' whose standard value is {}", name, type));
  return std::get<T>(found->second);
}

Setting settingFor(const sdk::Option& option) {
  std::vector<Choice> choices;
  for (const std::string& choice : option.choices) {
    requirePlainName(choice, "choice");
    choices.push_back({choice, option.help});
  }
  const Setting setting{.name = option.name,
                        .member = option.standard,
                        .range = option.range,
                        .unit = option.unit,
                        .choices = [choices] { return choices; },
                        .help = option.help};
  const double widest = std::holds_alternative<int>(option.standard) ? 1e9 : 1e300;
  if (!(std::abs(option.range[0]) <= widest && std::abs(option.range[1]) <= widest))
    throw UsageError(fmt::format("the range of the option '{}' goes past {}", option.name, widest));
  try {
    Settings unused;
    setting.parse(setting.format({}), unused);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("the option '{}' refuses its own standard value: {}", option.name, error.what()));
  }
  return setting;
}

}  // namespace

double sdk::Options::real(const std::string& name) const { return valueNamed<double>(*this, name, "a double"); }
int sdk::Options::whole(const std::string& name) const { return valueNamed<int>(*this, name, "an int"); }
bool sdk::Options::isOn(const std::string& name) const { return valueNamed<bool>(*this, name, "a bool"); }
const std::string& sdk::Options::choice(const std::string& name) const {
  return valueNamed<std::string>(*this, name, "a string");
}

void requirePlainName(const std::string& name, const char* what) {
  static const std::regex plain("[a-z0-9]+(-[a-z0-9]+)*");
  if (!std::regex_match(name, plain))
    throw UsageError(fmt::format("the {} '{}' needs a name of lower-case letters, digits and hyphens", what, name));
}

std::vector<Setting> settingsFor(const std::string& technique, const std::vector<sdk::Option>& options) {
  std::vector<Setting> settings;
  for (const sdk::Option& option : options) {
    requirePlainName(option.name, "option");
    // So it cannot clash with a flag, a column or a demo's parameter, today's or a later release's.
    if (!option.name.starts_with(technique + "-"))
      throw UsageError(fmt::format("the name of the option '{}' has to start with '{}-'", option.name, technique));
    settings.push_back(settingFor(option));
  }
  return settings;
}

sdk::Options valuesOf(const std::vector<sdk::Option>& options, const Settings& settings) {
  sdk::Options found;
  for (const sdk::Option& option : options) found.values[option.name] = settings.optionOr(option.name, option.standard);
  return found;
}

std::string& pluginBeingLoaded() {
  static std::string file;
  return file;
}

}  // namespace trimlab
