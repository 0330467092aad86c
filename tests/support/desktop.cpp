#include "tests/support/desktop.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>
#include <utility>

#include "core/io/file.hpp"
#include "core/support/text.hpp"

namespace trimlab {

Process::Process(const std::string& command) : id_(fork()) {
  if (id_ < 0) throw Error("no process can be started");
  if (id_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
  _exit(127);
}

Process::~Process() {
  if (status()) return;
  kill(id_, SIGTERM);
  waitpid(id_, nullptr, 0);
}

std::optional<int> Process::status() {
  int raw = 0;
  if (!status_ && waitpid(id_, &raw, WNOHANG) == id_) status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
  return status_;
}

long Process::ticks() const {
  const std::string stat = readFile(fmt::format("/proc/{}/stat", id_));
  const std::vector<std::string_view> fields = split(stat, ' ');
  return std::lround(parseNumber(fields.at(13)).value_or(0) + parseNumber(fields.at(14)).value_or(0));
}

bool eventually(const std::function<bool()>& holds) {
  for (int attempt = 0; attempt < 600; ++attempt) {
    if (holds()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  return false;
}

Desktop::Desktop()
    : server_(fmt::format(
          "cd '{}' && exec Xvfb -displayfd 3 -nolisten tcp -noreset -nocursor -screen 0 1200x760x24 -fbdir . "
          "3>display 2>/dev/null",
          folder.path().string())) {
  if (!eventually([&] {
        return std::filesystem::exists(folder / "display") && readFile(folder / "display").ends_with('\n');
      })) {
    throw Error("Xvfb did not start");
  }
  display_ = fmt::format(":{}", std::stoi(readFile(folder / "display")));
}

void Desktop::start(const std::string& arguments) {
  editor.reset();
  editor.emplace(fmt::format("cd '{}' && DISPLAY={} XDG_STATE_HOME=$PWD/state {} exec '{}' {}", folder.path().string(),
                             display_, environment, program, arguments));
  if (!eventually([&] { return title().find(" - trimlab") != std::string::npos; })) throw Error("no model opened");
  act("mousemove 600 700");
}

void Desktop::waitUntilIdle() {
  long last = -1;
  int quietPolls = 0;
  eventually([&] {
    const long now = editor && !editor->status() ? editor->ticks() : last;
    quietPolls = std::exchange(last, now) == now ? quietPolls + 1 : 0;
    return quietPolls >= 3;
  });
}

void Desktop::act(const std::string& commands) {
  if (const CommandResult result = run("xdotool " + commands); result.status != 0)
    throw Error("xdotool: " + result.errors);
  waitUntilIdle();
}

void Desktop::click(const glm::ivec2& point) { act(fmt::format("mousemove {} {} click 1", point.x, point.y)); }

void Desktop::drag(const glm::ivec2& from, const glm::ivec2& to, int button) {
  const glm::ivec2 middle = (from + to) / 2;
  act(fmt::format("mousemove {} {} mousedown {} mousemove {} {}", from.x, from.y, button, middle.x, middle.y));
  act(fmt::format("mousemove {} {} mouseup {}", to.x, to.y, button));
}

std::string Desktop::title() const { return run("xdotool search --class trimlab getwindowname").output; }

std::string Desktop::clipboard() const { return run("timeout 20 xclip -out -selection clipboard").output; }

Picture Desktop::screenshot() const {
  // An X window dump: a header of big-endian words, a colour map, and then blue, green, red and a spare byte.
  const std::string dump = readFile(folder / "Xvfb_screen0");
  const auto word = [&](int index) {
    int value = 0;
    for (int i = 0; i < 4; ++i) value = value << 8 | static_cast<unsigned char>(dump.at(4 * index + i));
    return value;
  };
  Picture picture{{word(4), word(5)}, {}, {}, {}};
  for (std::size_t at = word(0) + 12 * word(19); picture.colours.size() < picture.pixelCount(); at += 4) {
    picture.colours.emplace_back(dump.at(at + 2), dump[at + 1], dump[at], 255);
  }
  return picture;
}

}  // namespace trimlab
