#include "core/cad/isolation.hpp"

#include <cstdlib>
#include <cstring>
#include <locale>
#include "core/cad/occt.hpp"
#include "core/support/child_process.hpp"
#include "core/support/parallel.hpp"
#include "core/support/text.hpp"

namespace trimlab {
namespace {

/// The last letter of a message.
constexpr char progressTag = 'p', resultTag = 'r', errorTag = 'e';

/// The child is a copy, so the address of a literal means the same to both.
struct ProgressNote {
  const char* step;
  double share;
};

void serveIsolated(const std::function<std::string(LoadProgress&)>& work, const Channel& channel) {
  usePlainThreads();
  std::locale::global(std::locale::classic());
  LoadProgress progress;
  progress.changed = [&] {
    const ProgressNote note{progress.step, progress.share};
    channel.send(std::string(reinterpret_cast<const char*>(&note), sizeof(note)) += progressTag);
  };
  try {
    channel.send(translatingFailures([&] { return work(progress); }) += resultTag);
  } catch (const std::bad_alloc&) {
    channel.send(std::string("there is not enough memory for it") += errorTag);
  } catch (const std::exception& error) {
    channel.send(std::string(error.what()) += errorTag);
  }
}

}  // namespace

std::string runIsolated(const std::function<std::string(LoadProgress&)>& work, double patienceSeconds,
                        LoadProgress& progress) {
  if (const char* text = std::getenv("TRIMLAB_CAD_TIMEOUT"))
    patienceSeconds = parseInRange("TRIMLAB_CAD_TIMEOUT", text, 0.01, 1e9);
  ChildProcess child([&](const Channel& channel) { serveIsolated(work, channel); });
  if (progress.meanwhile) progress.meanwhile();
  while (true) {
    std::string message = child.receive("OpenCASCADE", patienceSeconds, [&] { progress.requireWanted(); });
    const char tag = message.back();
    message.pop_back();
    if (tag == resultTag) return message;
    if (tag == errorTag) throw Error(message);
    ProgressNote note{};
    std::memcpy(&note, message.data(), sizeof(note));
    progress.begin(note.step, note.share);
  }
}

}  // namespace trimlab
