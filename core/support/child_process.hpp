// Work in a forked copy of the process, so that a crash or a hang there becomes a message here.

#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace trimlab {

/// One end of a socket that carries whole messages.
class Channel {
 public:
  explicit Channel(int socket) : socket_(socket) {}

  /// Returns false if the other end is gone.
  bool send(std::string_view message) const;
  bool hasNews(double seconds) const;
  /// Waits for a message. There is none once the other end is gone.
  std::optional<std::string> receive() const;
  void close() const;

 private:
  int socket_;
};

/// The child has only the thread that made it, and is killed when that thread or this object ends.
class ChildProcess {
 public:
  explicit ChildProcess(const std::function<void(const Channel&)>& work);
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  void send(std::string_view message) const { channel_.send(message); }
  /// Throws an Error that starts with `who` if the child ends, or is silent for that long. `meanwhile` is called
  /// several times a second.
  std::string receive(std::string_view who, double seconds, const std::function<void()>& meanwhile = {});

 private:
  int id_ = -1;
  Channel channel_{-1};
};

}  // namespace trimlab
