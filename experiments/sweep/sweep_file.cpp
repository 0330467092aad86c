#include "experiments/sweep/sweep_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>
#include <algorithm>
#include "core/io/file.hpp"
#include "core/support/error.hpp"
#include "core/support/text.hpp"
#include "experiments/sweep/metrics.hpp"
#include "experiments/sweep/runs.hpp"

namespace trimlab {
namespace {

using Node = toml::node;

/// A mistake that knows its line.
struct Mistake {
  unsigned line;
  std::string cause;
};

[[noreturn]] void fail(const Node& node, std::string cause) {
  throw Mistake{node.source().begin.line, std::move(cause)};
}

/// Gives a UsageError of `work` the node's line.
template <class Work>
auto at(const Node& node, const Work& work) {
  try {
    return work();
  } catch (const UsageError& error) {
    fail(node, error.what());
  }
}

void requireKnown(const Node& node, std::string_view what, const std::string& name,
                  const std::vector<std::string>& known) {
  if (std::find(known.begin(), known.end(), name) != known.end()) return;
  try {
    throwUnknownName(what, name, known);
  } catch (const UsageError& error) {
    fail(node, error.what() + std::string(what == "setting" ? "; --plugin adds others" : ""));
  }
}

/// In the order of the file.
std::vector<std::pair<std::string, const Node*>> entriesOf(const Node& node, const std::vector<std::string>& known,
                                                           std::string_view what) {
  if (!node.is_table()) fail(node, "a table of names and values is needed here");
  std::vector<std::pair<std::string, const Node*>> entries;
  for (const auto& [key, value] : *node.as_table()) entries.emplace_back(key.str(), &value);
  std::stable_sort(entries.begin(), entries.end(),
                   [](const auto& a, const auto& b) { return a.second->source().begin < b.second->source().begin; });
  for (const auto& [name, value] : entries) requireKnown(*value, what, name, known);
  return entries;
}

/// The entries of a list, or else the node itself.
std::vector<const Node*> itemsOf(const Node* node) {
  if (node == nullptr) return {};
  if (!node->is_array()) return {node};
  std::vector<const Node*> items;
  for (const Node& item : *node->as_array()) items.push_back(&item);
  if (items.empty()) fail(*node, "the list is empty");
  return items;
}

/// As a flag would have it.
std::string textOf(const Node& node, std::string_view separator = ",") {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* flag = node.as_boolean()) return flag->get() ? "on" : "off";
  if (const std::optional<double> number = node.value<double>()) return fmt::format("{}", *number);
  if (!node.is_array()) fail(node, "a number, a name or true or false is needed here");
  std::vector<std::string> parts;
  for (const Node* item : itemsOf(&node)) parts.push_back(textOf(*item));
  return join(parts, separator);
}

class SweepReader {
 public:
  SweepReader(const toml::table& file, const SweepOverrides& overrides) : file_(file), overrides_(overrides) {
    for (const Demo& demo : demos()) {
      for (const DemoParameter& parameter : demo.parameters) names_.push_back(parameter.name);
    }
  }

  Sweep read(const std::filesystem::path& path) {
    entriesOf(file_,
              {"title", "note", "models", "repeats", "timeout", "errors", "quality", "pictures", "baseline", "fixed",
               "axes", "exclude", "plot", "published"},
              "key");
    readOptions(asUtf8(path.stem().string()));
    readModels(path.parent_path());
    if (const Node* fixed = file_.get("fixed")) {
      for (const auto& [name, value] : entriesOf(*fixed, names_, "setting")) lists_.fixed[name] = valueOf(name, *value);
    }
    for (const Node* grid : itemsOf(file_.get("axes"))) readGrid(*grid);
    if (lists_.grids.empty()) lists_.grids.emplace_back();
    for (const Node* exclusion : itemsOf(file_.get("exclude"))) lists_.exclusions.push_back(filterOf(exclusion));
    for (const auto& [name, values] : filterOf(file_.get("baseline"))) {
      if (name == "model" || values.size() > 1)
        fail(*file_.get("baseline"), "a baseline takes one value for each of some axes");
      lists_.baseline[name] = values[0];
    }
    for (const Node* plot : itemsOf(file_.get("plot"))) readPlot(*plot);
    for (const Node* figure : itemsOf(file_.get("published"))) readPublished(*figure);
    if (overrides_.quick) shrink();
    expandRuns(lists_, sweep_);
    return std::move(sweep_);
  }

 private:
  static std::string textIn(const Node& table, const char* key, const std::optional<std::string>& standard = {}) {
    const Node* node = table.as_table()->get(key);
    if (node != nullptr) return textOf(*node);
    if (!standard) fail(table, fmt::format("'{}' is missing", key));
    return *standard;
  }

  static bool flagIn(const Node& table, const char* key, bool standard) {
    const Node* node = table.as_table()->get(key);
    if (node != nullptr && textOf(*node) != "on" && textOf(*node) != "off")
      fail(*node, fmt::format("{} takes true or false", key));
    return node == nullptr ? standard : textOf(*node) == "on";
  }

  void readOptions(const std::string& name) {
    const auto number = [&](const char* key, double standard, double least, double most, bool whole) {
      const Node* node = file_.get(key);
      return node == nullptr ? standard
                             : at(*node, [&] { return parseInRange(key, textOf(*node), least, most, whole); });
    };
    sweep_.title = textIn(file_, "title", name);
    sweep_.note = textIn(file_, "note", "");
    sweep_.repeats = static_cast<int>(number("repeats", sweep_.repeats, 1, 1000, true));
    sweep_.timeoutSeconds = number("timeout", sweep_.timeoutSeconds, 0.01, 1e7, false);
    sweep_.errors = flagIn(file_, "errors", sweep_.errors);
    sweep_.quality = flagIn(file_, "quality", sweep_.quality);
    sweep_.pictures = flagIn(file_, "pictures", sweep_.pictures);
  }

  void readModels(const std::filesystem::path& folder) {
    const auto add = [&](const std::vector<SweepModel>& found) {
      lists_.models.insert(lists_.models.end(), found.begin(), found.end());
    };
    for (const std::string& pattern : overrides_.models) add(findModels(pattern, ""));
    if (!overrides_.models.empty()) return;
    for (const Node* pattern : itemsOf(file_.get("models")))
      add(at(*pattern, [&] { return findModels(textOf(*pattern), folder); }));
    if (lists_.models.empty()) fail(file_, "'models' is missing");
  }

  /// Checked, and in the form that the results have.
  std::string valueOf(const std::string& name, const Node& node) const {
    return at(node, [&] {
      std::string text = textOf(node, name == "size" ? "x" : ",");
      for (const Setting& setting : settingTable()) {
        if (setting.name != name) continue;
        Settings settings;
        setting.parse(text, settings);
        return setting.read ? text : setting.format(settings);
      }
      bool isUsed = !overrides_.models.empty();
      for (const SweepModel& model : lists_.models) {
        const DemoParameter* parameter = parameterOf(model.source, name);
        if (parameter != nullptr)
          text = fmt::format("{}", parseInRange(name, text, parameter->least, parameter->most, parameter->whole));
        isUsed = isUsed || parameter != nullptr;
      }
      if (!isUsed) fail(node, fmt::format("none of the models is a demo scene with the parameter '{}'", name));
      return text;
    });
  }

  void readGrid(const Node& node) {
    std::vector<Axis>& grid = lists_.grids.emplace_back();
    for (const auto& [name, values] : entriesOf(node, names_, "setting")) {
      if (!valuesOfAxes_.contains(name)) sweep_.axes.push_back(name);
      grid.push_back({name, {}});
      for (const Node* value : itemsOf(values))
        valuesOfAxes_[name].push_back(grid.back().values.emplace_back(valueOf(name, *value)));
    }
    at(node, [&] { countCombinations(grid); });
  }

  std::vector<std::string> dimensions() const {
    std::vector<std::string> names = sweep_.axes;
    names.emplace_back("model");
    return names;
  }

  RunFilter filterOf(const Node* node) const {
    RunFilter filter;
    if (node == nullptr) return filter;
    std::vector<std::string> labels;
    labels.reserve(lists_.models.size());
    for (const SweepModel& model : lists_.models) labels.push_back(model.label);
    for (const auto& [name, values] : entriesOf(*node, dimensions(), "axis")) {
      for (const Node* item : itemsOf(values)) {
        const std::string& value = filter[name].emplace_back(name == "model" ? textOf(*item) : valueOf(name, *item));
        if (name != "model") requireKnown(*item, "value of the axis " + name, value, valuesOfAxes_.at(name));
        if (name == "model" && overrides_.models.empty()) requireKnown(*item, "model", value, labels);
      }
    }
    return filter;
  }

  static std::string metricIn(const Node& table, const char* key, std::vector<std::string> others = {}) {
    const std::string name = textIn(table, key);
    for (const Metric& metric : metrics()) others.push_back(metric.name);
    if (!name.ends_with("_ms")) requireKnown(*table.as_table()->get(key), "column", name, others);
    return name;
  }

  void readPlot(const Node& node) {
    entriesOf(node, {"title", "x", "y", "where"}, "key");
    sweep_.plots.push_back({textIn(node, "title", ""), metricIn(node, "x", dimensions()), metricIn(node, "y"),
                            filterOf(node.as_table()->get("where"))});
  }

  void readPublished(const Node& node) {
    entriesOf(node, {"figure", "value", "column", "where", "over", "percent"}, "key");
    sweep_.published.push_back({textIn(node, "figure"), textIn(node, "value"), metricIn(node, "column"),
                                filterOf(node.as_table()->get("where")), filterOf(node.as_table()->get("over")),
                                flagIn(node, "percent", false)});
  }

  void shrink() {
    sweep_.repeats = 1;
    lists_.fixed["size"] = "96x64";
    lists_.fixed["frames"] = "1";
    for (std::vector<Axis>& grid : lists_.grids) {
      for (Axis& axis : grid) {
        if (axis.values.size() > 2 && parseNumber(axis.values[0])) axis.values.resize(2);
      }
    }
  }

  const toml::table& file_;
  const SweepOverrides& overrides_;
  /// Of settings and of demos' parameters.
  std::vector<std::string> names_ = namesOf(settingTable());
  std::map<std::string, std::vector<std::string>> valuesOfAxes_;
  SweepLists lists_;
  Sweep sweep_;
};

}  // namespace

Sweep parseSweep(const std::string& text, const std::filesystem::path& path, const SweepOverrides& overrides) {
  const auto mistakeAt = [&](unsigned line, std::string_view cause) {
    return UsageError(fmt::format("{}:{}: {}", path.string(), line, cause));
  };
  // The parser recurses once for each dot in a key.
  constexpr std::size_t mostBytes = 1 << 20, mostDotsInALine = 1000;
  if (text.size() > mostBytes)
    throw UsageError(fmt::format("{}: it holds more than the limit of 1 MiB", path.string()));
  const std::vector<std::string_view> lines = split(text, '\n');
  for (unsigned line = 0; line < lines.size(); ++line) {
    if (split(lines[line], '.').size() > mostDotsInALine)
      throw mistakeAt(line + 1, "it has more than 1000 dots: break it into several lines");
  }
  try {
    const toml::table file = toml::parse(asUtf8(text));
    return SweepReader(file, overrides).read(path);
  } catch (const toml::parse_error& error) {
    throw mistakeAt(error.source().begin.line, error.description());
  } catch (const Mistake& mistake) {
    throw mistakeAt(mistake.line, mistake.cause);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

Sweep readSweep(const std::filesystem::path& path, const SweepOverrides& overrides) {
  std::string text;
  try {
    text = plainText(readFile(path));
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", path.string(), error.what()));
  }
  return parseSweep(text, path, overrides);
}

}  // namespace trimlab
