#pragma once

namespace trimlab {

/// While one lives, a signal that would end the process, such as Ctrl+C's, is held back, whichever thread it reaches.
/// It takes effect when the last one ends. A signal that the program handles or ignores is left alone.
class HeldInterrupts {
 public:
  HeldInterrupts();
  ~HeldInterrupts();
  HeldInterrupts(const HeldInterrupts&) = delete;
  HeldInterrupts& operator=(const HeldInterrupts&) = delete;

  /// Whether one is being held back, so that long work can give up early.
  static bool anyCame();
};

}  // namespace trimlab
