#pragma once

#include <functional>

#include "core/scene/solids.hpp"
#include "cuda/device_store.hpp"
#include "cuda/form_choice.hpp"
#include "cuda/kernels/scene_view.hpp"

namespace trimlab {

/// Fewer faces than this cost less to draw than to cull or to simplify.
constexpr int fewestOfACrowd = 2000;

/// What the shown placements of a scene hold in all, for estimating the sizes of a plan.
struct SceneTotals {
  int faces = 0;
  double patches = 0;
  double intervals = 0;
  double chains = 0;
  double controlPoints = 0;
};

/// A copy of a compiled scene in device memory.
class DeviceScene {
 public:
  /// See `PlanOptions` for the two flags.
  explicit DeviceScene(Processor& processor, bool usesSlefes = false, bool keepsSmallForms = false)
      : usesSlefes_(usesSlefes),
        keepsSmallForms_(keepsSmallForms),
        borrows_(processor.readsHostMemory()),
        store_(processor) {}

  /// Uploads the faces that changed since the last call. See `FormChoice` for the error.
  void update(const Scene& scene, double overviewError = 0);

  /// Whether it is up to date. If the processor `readsHostMemory`, it points into that very object.
  bool isOf(const Scene& scene) const {
    return revision_ == scene.revision() && (!borrows_ || identity_ == scene.identity());
  }

  DeviceSpan<const FaceView> faces() const { return faces_.span(); }
  DeviceSpan<const PlacementView> placements() const { return placements_.span(); }
  /// The transform of each instance, from its part into the model.
  DeviceSpan<const Pose> poses() const { return poses_.span(); }
  DeviceSpan<const InstanceBox> boxes() const { return boxes_.span(); }

  /// The totals are those of the last change of the layout: an edit of one face leaves them as they are.
  const SceneTotals& totals() const { return totals_; }
  bool hasSmallForms() const { return formChoice_.hasAny(); }
  /// No surface has a higher one.
  int highestDegree() const { return highestDegree_; }

  std::size_t bytes() const { return store_.slabBytes() + faces_.bytes() + placements_.bytes() + poses_.bytes(); }
  std::size_t uploadedBytes() const { return store_.uploadedBytes(); }

 private:
  /// Adds the faces whose surfaces are no longer where they were borrowed to `changed`.
  void addMovedFaces(const Scene& scene, std::vector<int>& changed) const;
  /// Calls `take(face, view)` for each.
  void storeFaces(const Scene& scene, std::span<const int> changed,
                  const std::function<void(int, const FaceView&)>& take);

  bool usesSlefes_;
  bool keepsSmallForms_;
  /// Kernels read the surfaces and the compiled faces where they are. These keep the latter there.
  bool borrows_;
  std::vector<std::shared_ptr<const CompiledFace>> borrowed_;
  FormChoice formChoice_;
  double overviewError_ = 0;
  DeviceStore store_;
  FaceTracker tracker_;
  Revision revision_ = 0;
  Revision identity_ = 0;
  Revision layoutRevision_ = 0;
  DeviceTable<FaceView> faces_;
  DeviceTable<PlacementView> placements_;
  DeviceTable<Pose> poses_;
  std::vector<bool> boundsSolid_;
  InstanceBoxes boxFinder_;
  DeviceTable<InstanceBox> boxes_;
  SceneTotals totals_;
  int highestDegree_ = 1;
};

}  // namespace trimlab
