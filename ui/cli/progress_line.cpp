#include "ui/cli/progress_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "core/support/terminal.hpp"

namespace trimlab {

void ProgressLine::show(int done, int total, const std::string& next, int reused) const {
  constexpr int width = 20;
  const int timed = done - reused;
  const int left = timed > 0 ? static_cast<int>(watch_.milliseconds() / 1000 / timed * (total - done)) : -1;
  const std::string line =
      fmt::format("[{:-<{}}] {}/{}, {} left  {}", std::string(width * done / std::max(total, 1), '#'), width, done,
                  total, left < 0 ? "?" : fmt::format("{}:{:02}", left / 60, left % 60), printable(next));
  clear();
  fmt::print(stderr, "{}", isatty(STDERR_FILENO) != 0 ? line.substr(0, 79) : line + "\n");
}

void ProgressLine::clear() const {
  if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "\r\x1b[K");
}

}  // namespace trimlab
