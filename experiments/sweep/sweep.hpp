// An experiment, as `docs/sweeps.md` describes its file.

#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>
#include "experiments/bench.hpp"
#include "experiments/sweep/requests.hpp"

namespace trimlab {

struct Run {
  /// For `model` and each axis. An axis that means nothing to this run has an empty value.
  std::map<std::string, std::string> values;
  /// For such an axis that is a setting, the values for which this one run was made.
  RunFilter standsFor;
  /// Changes with the version of the measure, with the model's content, with every setting, and with the plug-ins that
  /// it uses.
  std::string key;
  std::string modelHash;
  /// The run that it is set against, or -1.
  int baseline = -1;
  /// Runs with one baseline have the same number, and stay in one shard.
  int group = 0;
  /// What is loaded, and how it is drawn. A report needs neither.
  std::string source;
  Settings settings;

  /// Its own value, or those that it stands for.
  std::vector<std::string> valuesOn(const std::string& axis) const;
  bool matches(const RunFilter& filter) const;
};

struct Sweep {
  std::string title;
  std::string note;
  std::vector<std::string> axes;
  std::vector<Run> runs;
  int repeats = 3;
  double timeoutSeconds = 600;
  bool errors = true;
  bool quality = false;
  bool pictures = true;
  int measure = measureVersion;
  std::vector<PlotRequest> plots;
  std::vector<TabularRequest> tabulars;
  std::vector<PublishedFigure> published;
  /// What figures call a model, an axis, a value or a column.
  std::map<std::string, std::string> labels;
  /// By a technique's name, as `#rrggbb`.
  std::map<std::string, std::string> colours;

  /// `model`, and then the axes.
  std::vector<std::string> dimensions() const;
  /// What the plots and the tabulars show.
  std::set<std::string> shownColumns() const;
  /// Such as `demo:plate trim=table tolerance=1`.
  std::string labelOf(const Run& run) const;
  /// Equal for two sweeps that have the same runs.
  std::string fingerprint() const;
};

/// One of `count` shares of a sweep, from 1.
struct Shard {
  int index = 1;
  int count = 1;

  /// From `I/N`. Throws a UsageError.
  static Shard parse(std::string_view text);
  bool has(int item) const { return item % count == index - 1; }
  bool has(const Run& run) const { return has(run.group); }
};

/// 64 bits of FNV-1a, in hexadecimal.
std::string hashOf(std::string_view bytes);

/// Of a demo's name, or of a file's content with that of the files that it refers to.
std::string hashOfModel(const std::string& source);

}  // namespace trimlab
