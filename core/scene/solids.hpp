#pragma once

#include "core/scene/scene.hpp"

namespace trimlab {

struct InstanceBox {
  /// The instance's box, in the model's space.
  Box3 bounds;
  /// 1 if it is whole, opaque and `isSoundSolid`, so that its solids' back faces cannot be seen from outside.
  std::int64_t isSolid = 0;
  /// How far apart its faces may be along an edge. Back faces show through a gap that is wide on the screen.
  double widestGap = 0;
};

/// Examines a part again only when one of its faces has changed.
class InstanceBoxes {
 public:
  std::vector<InstanceBox> find(const Scene& scene);

 private:
  FaceTracker tracker_;
  Revision loadRevision_ = 0;
  std::vector<InstanceBox> ofParts_;
};

/// For each face, whether it is in a solid and in no other kind of body.
std::vector<bool> findFacesOfSolids(const Model& model);

/// It has solids, each of whose edges has two faces that agree on which side is out, and that is the outside.
/// A solid with a freely edited face is not taken for one.
bool isSoundSolid(const Scene& scene, const Part& part);

}  // namespace trimlab
