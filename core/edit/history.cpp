#include "core/edit/history.hpp"

namespace trimlab {

int EditHistory::exchange(Scene& scene, Step& step) {
  std::map<int, Face> before;
  for (const auto& [id, face] : step.others) before[id] = scene.model().faces.at(id);
  scene.replaceFaces(step.others);
  step.others = std::move(before);
  return step.others.begin()->first;
}

void EditHistory::apply(Scene& scene, int id, Face face, bool amends) {
  std::map<int, Face> faces;
  faces.emplace(id, std::move(face));
  apply(scene, std::move(faces), amends);
}

void EditHistory::apply(Scene& scene, std::map<int, Face> faces, bool amends) {
  Step step{std::move(faces), ++lastState_};
  exchange(scene, step);
  steps_.resize(done_);
  const auto isSameFace = [](const auto& a, const auto& b) { return a.first == b.first; };
  if (amends && done_ > 0 && std::ranges::equal(steps_.back().others, step.others, isSameFace)) {
    steps_.back().state = step.state;
  } else {
    steps_.push_back(std::move(step));
    ++done_;
  }
}

int EditHistory::undo(Scene& scene) { return canUndo() ? exchange(scene, steps_[--done_]) : -1; }

int EditHistory::redo(Scene& scene) { return canRedo() ? exchange(scene, steps_[done_++]) : -1; }

}  // namespace trimlab
