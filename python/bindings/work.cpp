#include <condition_variable>
#include <mutex>

#include "python/bindings/bindings.hpp"

namespace trimlab::python {
namespace {

struct Gate {
  std::mutex mutex;
  std::condition_variable changed;
  int passes = 0;
  bool isClosed = false;
};

/// It is never destroyed, since threads may still be waiting at it when the process ends.
Gate* gate = new Gate;
/// A signal's handler, or another hook of a fork, can start work on a thread that has a pass or has closed the gate.
thread_local int ownPasses = 0;
thread_local int ownClosings = 0;

void closeGate() {
  if (ownClosings++ > 0) return;
  const nb::gil_scoped_release released;
  std::unique_lock lock(gate->mutex);
  gate->changed.wait(lock, [] { return !gate->isClosed; });
  gate->isClosed = true;
  gate->changed.wait(lock, [] { return gate->passes == ownPasses; });
}

void openGate() {
  if (ownClosings == 0) return;
  if (--ownClosings > 0) return;
  const std::scoped_lock lock(gate->mutex);
  gate->isClosed = false;
  gate->changed.notify_all();
}

/// The old one counts threads that this process does not have.
void renewGate() {
  gate = new Gate{.passes = ownPasses};
  ownClosings = 0;
}

}  // namespace

void GatePass::enter() {
  std::unique_lock lock(gate->mutex);
  gate->changed.wait(lock, [] { return !gate->isClosed || ownClosings > 0 || ownPasses > 0; });
  ++gate->passes;
  ++ownPasses;
  hasEntered_ = true;
}

GatePass::~GatePass() {
  if (!hasEntered_) return;
  const std::scoped_lock lock(gate->mutex);
  --gate->passes;
  --ownPasses;
  gate->changed.notify_all();
}

void bindWork(nb::module_& core) {
  core.def("close_gate", closeGate);
  core.def("open_gate", openGate);
  core.def("renew_gate", renewGate);
}

}  // namespace trimlab::python
