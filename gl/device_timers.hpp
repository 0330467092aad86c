#pragma once

#include "gl/technique.hpp"

namespace trimlab {

/// Times the steps of a frame on the GPU's own clocks: OpenGL's timestamps, and the processor's events.
class DeviceTimers {
 public:
  /// Notes the end of a step, or with an empty name the start of a frame.
  void mark(Processor& processor, std::string_view step) {
    if (step.empty()) {
      steps_.clear();
      processor.takeIntervals();
    }
    if (queries_.size() == steps_.size()) queries_.push_back(makeQuery());
    glQueryCounter(queries_[steps_.size()], GL_TIMESTAMP);
    processor.markTime();
    steps_.push_back(step);
  }

  /// When the frame is finished.
  void read(Processor& processor, FrameStats& stats) const {
    const std::vector<double> intervals = processor.takeIntervals();
    stats.glMilliseconds.clear();
    stats.cudaMilliseconds.clear();
    GLuint64 before = 0, now = 0;
    for (int i = 0; i < sizeOf(steps_); ++i, before = now) {
      glGetQueryObjectui64v(queries_[i], GL_QUERY_RESULT, &now);
      if (i > 0) stats.glMilliseconds[steps_[i]] += static_cast<double>(now - before) / 1e6;
      if (i > 0 && i <= sizeOf(intervals)) stats.cudaMilliseconds[steps_[i]] += intervals[i - 1];
    }
  }

 private:
  std::vector<GlHandle> queries_;
  std::vector<std::string_view> steps_;
};

}  // namespace trimlab
