#include "ui/editor/drag.hpp"

#include "core/support/stopwatch.hpp"
#include "ui/editor/look.hpp"

namespace trimlab {

Approach::Approach(Workbench& bench, const glm::dvec3& start, Operation operation)
    : bench_(&bench), operation_(std::move(operation)), reached_(start), wanted_(start) {
  bench.beginDrag();
}

void Approach::moveTo(const glm::dvec3& target) {
  // The search for the limit must not hold up the pointer.
  constexpr int mostHalvings = 6;
  constexpr double mostMilliseconds = 150;
  if (std::exchange(wanted_, target) == target) return;
  const auto reaches = [&](const glm::dvec3& place) {
    const bool isDone = bench_->perform([&] { return operation_(place); });
    if (isDone) reached_ = place;
    return isDone;
  };
  const Stopwatch watch;
  if (reaches(target)) return;
  std::string cause = bench_->status;
  glm::dvec3 refused = target;
  for (int halving = 0; halving < mostHalvings && watch.milliseconds() < mostMilliseconds; ++halving) {
    const glm::dvec3 middle = (reached_ + refused) / 2.0;
    if (reaches(middle)) continue;
    refused = middle;
    cause = bench_->status;
  }
  bench_->tell("Stopped: " + cause, true);
}

bool isToolPressed() { return ImGui::IsItemClicked() && !ImGui::GetIO().KeyShift; }

bool isToolMoving() { return ImGui::IsMouseDragging(ImGuiMouseButton_Left, 2); }

bool isToolReleased() { return !ImGui::IsMouseDown(ImGuiMouseButton_Left); }

}  // namespace trimlab
