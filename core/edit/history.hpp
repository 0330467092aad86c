#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

/// Unlimited undo and redo of the edits to one scene.
class EditHistory {
 public:
  /// Replaces a face as a new step or, with `amends`, as part of the last one: that is how a drag becomes one step. If
  /// the scene refuses the face this throws, and nothing changes.
  void apply(Scene& scene, int id, Face face, bool amends = false);
  /// The same for several faces at once.
  void apply(Scene& scene, std::map<int, Face> faces, bool amends = false);

  bool canUndo() const { return done_ > 0; }
  bool canRedo() const { return done_ < sizeOf(steps_); }
  /// Each returns the first face that changed, or -1 if there was no step.
  int undo(Scene& scene);
  int redo(Scene& scene);

  /// The same number means the same edits.
  std::uint64_t state() const { return done_ == 0 ? 0 : steps_[done_ - 1].state; }

 private:
  struct Step {
    /// The faces that the scene does not hold just now.
    std::map<int, Face> others;
    std::uint64_t state;
  };

  static int exchange(Scene& scene, Step& step);

  std::vector<Step> steps_;
  int done_ = 0;
  std::uint64_t lastState_ = 0;
};

}  // namespace trimlab
