#include "core/edit/history.hpp"

namespace trimlab {

int EditHistory::exchange(Scene& scene, Step& step) {
  std::ranges::reverse(step.reverts);
  for (Scene::Revert& revert : step.reverts) scene.exchange(revert);
  for (const Scene::Revert& revert : step.reverts) {
    for (const int face : revert.faces()) {
      if (face < sizeOf(scene.model().faces) && !scene.model().faces[face].removed) return face;
    }
  }
  return -1;
}

void EditHistory::push(Step step) {
  steps_.resize(done_);
  step.state = ++lastState_;
  steps_.push_back(std::move(step));
  if (sizeOf(steps_) > mostSteps_) {
    firstState_ = steps_.front().state;
    steps_.pop_front();
  }
  done_ = sizeOf(steps_);
}

void EditHistory::apply(Scene& scene, int id, Face face, bool amends) {
  std::map<int, Face> faces;
  faces.emplace(id, std::move(face));
  apply(scene, std::move(faces), amends);
}

void EditHistory::apply(Scene& scene, std::map<int, Face> faces, bool amends) {
  Step step{.isFree = true};
  step.reverts.push_back(scene.apply({std::move(faces)}));
  const bool joins = amends && done_ > 0 && steps_[done_ - 1].isFree &&
                     steps_[done_ - 1].reverts[0].faces() == step.reverts[0].faces();
  if (joins) step = std::move(steps_[--done_]);
  push(std::move(step));
}

void EditHistory::applyAll(Scene& scene, const std::vector<MakeChange>& changes, bool replaces) {
  const bool takesBack = replaces && canUndo();
  if (takesBack) undo(scene);
  Step step;
  try {
    for (const MakeChange& make : changes) step.reverts.push_back(scene.apply(make()));
  } catch (...) {
    exchange(scene, step);
    if (takesBack) redo(scene);
    throw;
  }
  push(std::move(step));
}

int EditHistory::undo(Scene& scene) { return canUndo() ? exchange(scene, steps_[--done_]) : -1; }

void EditHistory::retract(Scene& scene) {
  undo(scene);
  steps_.resize(done_);
}

int EditHistory::redo(Scene& scene) { return canRedo() ? exchange(scene, steps_[done_++]) : -1; }

}  // namespace trimlab
