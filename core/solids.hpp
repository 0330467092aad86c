#pragma once

#include "core/scene.hpp"

namespace trimlab {

/// Finds the instances whose back faces cannot be seen from outside.
class Solids {
 public:
  /// For each instance, its box in the model if it is whole, opaque and unedited and `isSoundSolid`; else an empty one.
  std::vector<Box3> boxes(const Scene& scene);

 private:
  FaceTracker tracker_;
  std::vector<Box3> ofParts_;
};

/// The file says that it is closed, the two faces at each edge agree on which side is out, and that is the outside.
bool isSoundSolid(const Scene& scene, const Part& part);

}  // namespace trimlab
