#include "core/edit/history.hpp"

namespace trimlab {

int EditHistory::exchange(Scene& scene, Step& step) {
  Face before = scene.model().faces.at(step.id);
  scene.replaceFace(step.id, step.other);
  step.other = std::move(before);
  return step.id;
}

void EditHistory::apply(Scene& scene, int id, Face face, bool amends) {
  Step step{id, std::move(face), ++lastState_};
  exchange(scene, step);
  steps_.resize(done_);
  if (amends && done_ > 0 && steps_.back().id == id) {
    steps_.back().state = step.state;
  } else {
    steps_.push_back(std::move(step));
    ++done_;
  }
}

int EditHistory::undo(Scene& scene) { return canUndo() ? exchange(scene, steps_[--done_]) : -1; }

int EditHistory::redo(Scene& scene) { return canRedo() ? exchange(scene, steps_[done_++]) : -1; }

}  // namespace trimlab
