#pragma once

#include "core/solids.hpp"
#include "cuda/device_store.hpp"
#include "cuda/kernels/scene_view.hpp"

namespace trimlab {

/// A copy of a compiled scene in device memory.
class DeviceScene {
 public:
  explicit DeviceScene(Processor& processor) : store_(processor) {}

  /// Uploads the faces that changed since the last call.
  void update(const Scene& scene);

  DeviceSpan<const FaceView> faces() const { return faces_.span(); }
  DeviceSpan<const PlacementView> placements() const { return placements_.span(); }
  /// For each instance, from its part into the model.
  DeviceSpan<const Pose> poses() const { return poses_.span(); }
  DeviceSpan<const InstanceBox> boxes() const { return boxes_.span(); }

  std::size_t bytes() const { return store_.slabBytes() + faces_.bytes() + placements_.bytes() + poses_.bytes(); }
  std::size_t uploadedBytes() const { return store_.uploadedBytes(); }

 private:
  DeviceStore store_;
  FaceTracker tracker_;
  Revision revision_ = 0;
  Revision layoutRevision_ = 0;
  DeviceTable<FaceView> faces_;
  DeviceTable<PlacementView> placements_;
  DeviceTable<Pose> poses_;
  InstanceBoxes boxFinder_;
  DeviceTable<InstanceBox> boxes_;
};

}  // namespace trimlab
