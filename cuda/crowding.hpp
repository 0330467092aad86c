#pragma once

#include "core/scene/camera.hpp"
#include "core/scene/scene.hpp"

namespace trimlab {

/// Finds the faces whose loops are too small on the screen for each edge to be followed, such as a distant sieve.
class Crowding {
 public:
  /// Returns whether any is in view.
  bool update(const Scene& scene, const View& view);
  /// If any is: each placement's number of loops if it is crowded, and otherwise 0.
  const std::vector<int>& loops() const { return loops_; }

 private:
  struct Sieve {
    int placement;
    int loops;
    glm::dvec3 normal;
    double area;
  };

  Revision revision_ = 0;
  std::vector<Sieve> sieves_;
  std::vector<int> loops_;
};

}  // namespace trimlab
