#pragma once

#include "ui/editor/workbench.hpp"

namespace trimlab {

/// Takes an edit as far towards the pointer as it stays valid. Its place is up to three numbers.
class Approach {
 public:
  /// One of `operations.hpp`, for a place.
  using Operation = std::function<std::string(const glm::dvec3&)>;

  /// Begins the workbench's drag. Nothing is changed at `start`.
  Approach(Workbench& bench, const glm::dvec3& start, Operation operation);

  /// If the edit is refused there, this goes as far that way as it can, and the status line says why it stopped.
  void moveTo(const glm::dvec3& target);

 private:
  Workbench* bench_;
  Operation operation_;
  glm::dvec3 reached_;
  glm::dvec3 wanted_;
};

/// Whether the left button went down on the last item, for a tool. With Shift it is the camera's.
bool isToolPressed();
/// Whether it is held, and the pointer has left the place where it went down.
bool isToolMoving();
bool isToolReleased();

}  // namespace trimlab
