#include "core/support/interrupts.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace trimlab {
namespace {

constexpr std::array endingSignals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

std::mutex holdersMutex;
int holders = 0;
std::atomic<int> heldSignal = 0;

void holdSignal(int signal) { heldSignal = signal; }

void swapHandlers(void (*from)(int), void (*to)(int)) {
  for (const int signal : endingSignals) {
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != from) continue;
    action.sa_handler = to;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace

HeldInterrupts::HeldInterrupts() {
  const std::scoped_lock lock(holdersMutex);
  if (holders++ == 0) swapHandlers(SIG_DFL, holdSignal);
}

HeldInterrupts::~HeldInterrupts() {
  const std::scoped_lock lock(holdersMutex);
  if (--holders > 0) return;
  swapHandlers(holdSignal, SIG_DFL);
  if (const int signal = heldSignal.exchange(0)) kill(getpid(), signal);
}

bool HeldInterrupts::anyCame() { return heldSignal != 0; }

}  // namespace trimlab
