// An experiment, as `docs/sweeps.md` describes its file.

#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>
#include "render/settings.hpp"

namespace trimlab {

/// For `model` or an axis, the values that a run may have.
using RunFilter = std::map<std::string, std::vector<std::string>>;

struct Run {
  /// For `model` and each axis. An axis that means nothing to this run has an empty value.
  std::map<std::string, std::string> values;
  /// Changes with the model's content, with every setting, and with the plug-ins that it uses.
  std::string key;
  std::string modelHash;
  /// The run that it is set against, or -1.
  int baseline = -1;
  /// Runs with one baseline have the same number, and stay in one shard.
  int group = 0;
  /// What is loaded, and how it is drawn. A report needs neither.
  std::string source;
  Settings settings;

  bool matches(const RunFilter& filter) const;
};

struct PlotRequest {
  std::string title;
  std::string x;
  std::string y;
  RunFilter where;
};

/// A figure from a paper, and how to work out the same from the results.
struct PublishedFigure {
  std::string figure;
  std::string value;
  std::string column;
  RunFilter where;
  /// If not empty, the figure is a ratio to these runs.
  RunFilter over;
  bool percent = false;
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
  std::vector<PlotRequest> plots;
  std::vector<PublishedFigure> published;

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
  bool has(const Run& run) const { return run.group % count == index - 1; }
};

/// 64 bits of FNV-1a, in hexadecimal.
std::string hashOf(std::string_view bytes);

/// Of a demo's name, or of a file's content with that of the files that it refers to.
std::string hashOfModel(const std::string& source);

}  // namespace trimlab
