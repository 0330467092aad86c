#pragma once

#include <deque>
#include <functional>
#include <limits>

#include "core/scene/scene.hpp"

namespace trimlab {

/// Undo and redo of the edits to one scene.
class EditHistory {
 public:
  /// Makes a change from the scene as it is then.
  using MakeChange = std::function<ModelChange()>;

  /// The oldest steps are forgotten if there are more than that.
  explicit EditHistory(int mostSteps = std::numeric_limits<int>::max()) : mostSteps_(mostSteps) {}

  /// Replaces a face as a new step or, with `amends`, as part of the last one: that is how a drag becomes one step. If
  /// the scene refuses the face this throws, and nothing changes.
  void apply(Scene& scene, int id, Face face, bool amends = false);
  /// The same for several faces at once.
  void apply(Scene& scene, std::map<int, Face> faces, bool amends = false);
  /// Applies changes in turn as one step, or none if one throws. With `replaces`, the last step is taken back first,
  /// so a drag makes each of its changes from the model as it was when the drag began.
  void applyAll(Scene& scene, const std::vector<MakeChange>& changes, bool replaces = false);

  bool canUndo() const { return done_ > 0; }
  bool canRedo() const { return done_ < sizeOf(steps_); }
  /// Each returns the first face that changed and still is there, or else -1.
  int undo(Scene& scene);
  int redo(Scene& scene);
  /// Undoes the last step, and forgets it.
  void retract(Scene& scene);

  /// The same number means the same edits.
  std::uint64_t state() const { return done_ == 0 ? firstState_ : steps_[done_ - 1].state; }

 private:
  struct Step {
    /// What the scene does not hold just now, with the next to be exchanged last.
    std::vector<Scene::Revert> reverts;
    std::uint64_t state = 0;
    /// It replaced faces, and did nothing else.
    bool isFree = false;
  };

  static int exchange(Scene& scene, Step& step);
  void push(Step step);

  std::deque<Step> steps_;
  int mostSteps_;
  int done_ = 0;
  std::uint64_t firstState_ = 0;
  std::uint64_t lastState_ = 0;
};

}  // namespace trimlab
