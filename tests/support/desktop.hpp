// A real X server with trimlab's window on it, driven by real mouse and key events.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>

#include "core/io/picture.hpp"
#include "tests/support/files.hpp"

namespace trimlab {

/// A shell command in the background, killed when this ends.
class Process {
 public:
  explicit Process(const std::string& command);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// The exit status, once it has one.
  std::optional<int> status();
  /// How long all its threads have run, in clock ticks.
  long ticks() const;

 private:
  pid_t id_;
  std::optional<int> status_;
};

/// Polls for up to a minute.
bool eventually(const std::function<bool()>& holds);

/// Points are in pixels from the upper left corner, as are a screenshot's rows.
class Desktop {
 public:
  Desktop();

  /// Starts trimlab in `folder`, which also keeps its recovery copies.
  void start(const std::string& arguments);
  /// Runs `xdotool`, and waits until trimlab has nothing more to do.
  void act(const std::string& commands);
  void click(const glm::ivec2& point);
  void drag(const glm::ivec2& from, const glm::ivec2& to, int button = 1);
  void waitUntilIdle();

  std::string title() const;
  std::string clipboard() const;
  Picture screenshot() const;

  TemporaryFolder folder;
  /// Variables for `start`, as the shell sets them.
  std::string environment;
  std::string program = TRIMLAB_PROGRAM;

 private:
  CommandResult run(const std::string& command) const {
    return runCommand("DISPLAY=" + display_ + " " + command, folder);
  }

  Process server_;
  std::string display_;

 public:
  std::optional<Process> editor;
};

}  // namespace trimlab
