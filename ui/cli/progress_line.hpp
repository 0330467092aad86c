#pragma once

#include <string>

#include "core/support/stopwatch.hpp"

namespace trimlab {

/// On standard error: one line that is redrawn on a terminal, and a line a step in a log.
class ProgressLine {
 public:
  /// `next` is the step that starts. Of those that are `done`, `reused` took no time.
  void show(int done, int total, const std::string& next, int reused = 0) const;
  /// Makes way for other lines.
  void clear() const;

 private:
  Stopwatch watch_;
};

}  // namespace trimlab
