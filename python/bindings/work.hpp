// Work in C++ runs without the interpreter's lock. Three things cannot happen beside it: a fork, which would copy its
// locks while they are held; the loading of a plug-in; and the end of the interpreter. They close a gate, and wait for
// the work that is under way.
#pragma once

#include <nanobind/nanobind.h>

#include <stdexcept>

namespace trimlab::python {

/// Whose fault an Error is, unless its type says so.
enum class Blame : std::uint8_t { machine, arguments, file };

/// Call it while an exception is being handled. It throws that again, or one that carries the blame.
[[noreturn]] void rethrowWith(Blame blame);

/// While one lives, the gate cannot be closed.
class GatePass {
 public:
  GatePass() = default;
  ~GatePass();
  GatePass(const GatePass&) = delete;
  GatePass& operator=(const GatePass&) = delete;

  /// Waits for the gate to be open, so the interpreter's lock must not be held.
  void enter();

 private:
  bool hasEntered_ = false;
};

/// `work` touches no Python object.
template <class Work>
auto withoutInterpreter(Blame blame, const Work& work) try {
  // It lasts until the lock is held again, since asking for that lock would kill a thread once the interpreter ends.
  GatePass pass;
  const nanobind::gil_scoped_release released;
  pass.enter();
  return work();
} catch (const std::runtime_error&) {
  rethrowWith(blame);
}

}  // namespace trimlab::python
