#pragma once

#include "cuda/rasteriser.hpp"

namespace trimlab {

/// Times the steps of a frame on the GPU's own clocks: the rasteriser's timestamps, and the processor's events.
class DeviceTimers {
 public:
  /// Notes the end of a step, or with an empty name the start of a frame.
  void mark(Rasteriser& rasteriser, Processor& processor, std::string_view step) {
    if (step.empty()) {
      steps_.clear();
      rasteriser.takeIntervals();
      processor.takeIntervals();
    } else {
      steps_.push_back(step);
    }
    rasteriser.markTime();
    processor.markTime();
  }

  /// Puts the times into the statistics, when the frame is finished.
  void read(Rasteriser& rasteriser, Processor& processor, FrameStats& stats) const {
    stats.glMilliseconds = bySteps(rasteriser.takeIntervals());
    stats.cudaMilliseconds = bySteps(processor.takeIntervals());
  }

 private:
  std::map<std::string_view, double> bySteps(const std::vector<double>& intervals) const {
    std::map<std::string_view, double> sums;
    for (std::size_t i = 0; i < std::min(intervals.size(), steps_.size()); ++i) sums[steps_[i]] += intervals[i];
    return sums;
  }

  std::vector<std::string_view> steps_;
};

}  // namespace trimlab
