#pragma once

#include <chrono>
#include <functional>
#include <string_view>
#include <vector>

namespace trimlab {

/// Wall time since construction.
class Stopwatch {
 public:
  double milliseconds() const { return std::chrono::duration<double, std::milli>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Divides the wall time of a frame among its steps.
class StageClock {
 public:
  struct Stage {
    /// A string literal.
    std::string_view name;
    double milliseconds;
  };

  /// Sets every stage to zero.
  void restart() {
    for (Stage& stage : stages_) stage.milliseconds = 0;
    sinceLap_ = {};
  }

  /// Adds the time since the last lap to a stage.
  void lap(std::string_view name) {
    auto stage = stages_.begin();
    while (stage != stages_.end() && stage->name != name) ++stage;
    if (stage == stages_.end()) stage = stages_.insert(stage, {name, 0});
    stage->milliseconds += sinceLap_.milliseconds();
    sinceLap_ = {};
    if (onLap) onLap(name);
  }

  const std::vector<Stage>& stages() const { return stages_; }
  /// Of one stage, or with no name of all.
  double millisecondsOf(std::string_view name = {}) const {
    double total = 0;
    for (const Stage& stage : stages_) total += name.empty() || stage.name == name ? stage.milliseconds : 0;
    return total;
  }

  /// For other clocks that are to be read at the same moments.
  std::function<void(std::string_view name)> onLap;

 private:
  std::vector<Stage> stages_;
  Stopwatch sinceLap_;
};

}  // namespace trimlab
