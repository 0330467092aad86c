#pragma once

#include "core/range_pool.hpp"
#include "core/scene.hpp"
#include "cuda/kernels/scene_view.hpp"
#include "cuda/processor.hpp"

namespace trimlab {

/// A copy of a compiled scene in device memory. Each face has a range of a slab, which an edit replaces.
class DeviceScene {
 public:
  explicit DeviceScene(Processor& processor) : processor_(processor) {}

  /// Uploads the faces that changed since the last call.
  void update(const Scene& scene);

  DeviceSpan<const FaceView> faces() const { return faces_.span(); }
  DeviceSpan<const PlacementView> placements() const { return placements_.span(); }
  /// For each instance, from its part into the model.
  DeviceSpan<const Pose> poses() const { return poses_.span(); }
  /// The numbers of patches, chains and lanes over all placements.
  const PlacementView& totals() const { return placements_.host.back(); }

  std::size_t bytes() const;
  /// Since construction.
  std::size_t uploadedBytes() const { return uploadedBytes_; }

 private:
  struct Slab {
    std::shared_ptr<std::byte> memory;
    RangePool pool;
  };
  struct Home {
    int slab = 0;
    Range range;
  };
  template <class T>
  struct Table {
    std::vector<T> host;
    std::shared_ptr<std::byte> memory;

    T* data() const { return reinterpret_cast<T*>(memory.get()); }
    DeviceSpan<const T> span() const { return {data(), sizeOf(host)}; }
  };

  Home findRoom(std::size_t bytes);
  FaceView uploadFace(const Scene& scene, int face);
  /// Uploads the entries that differ.
  template <class T>
  void replace(Table<T>& table, std::vector<T> items);
  void upload(void* target, const void* source, std::size_t bytes);

  Processor& processor_;
  FaceTracker tracker_;
  Revision revision_ = 0;
  std::vector<Slab> slabs_;
  std::vector<Home> homes_;
  Table<FaceView> faces_;
  Table<PlacementView> placements_;
  Table<Pose> poses_;
  std::size_t uploadedBytes_ = 0;
};

}  // namespace trimlab
