// The compiled scene as kernels see it.
#pragma once

#include "core/camera.hpp"
#include "core/compile/patch_grid.hpp"
#include "cuda/device_span.hpp"

namespace trimlab {

/// A `CompiledFace` and its surface, in device memory.
struct FaceView {
  SurfaceView surface;
  std::array<const double*, 2> breaks;
  glm::ivec2 patchCounts;
  const Patch* patches;
  const glm::dvec3* trimPoints;
  const TrimPiece* pieces;
  const TrimChain* chains;
  /// What the patches cover.
  Box2 domain;
  /// The shares of the tolerance that go to the triangles and to trimming.
  double surfaceShare;
  double trimShare;
  /// 1 if the surface's normal points outwards, and otherwise -1.
  double outwards;

  /// How far rounding may have moved a point of a loop.
  TRIMLAB_HOST_DEVICE glm::dvec2 slack() const {
    return 1e-9 * domain.size() + 1e-14 * glm::max(glm::abs(domain.min), glm::abs(domain.max));
  }
};

/// Of a face's share for trimming, the part that goes to turning curves into segments. The rest is the technique's.
constexpr double segmentShare = 0.4;

/// A `FacePlacement`, with the first of its items in each numbering that runs over all placements.
struct PlacementView {
  int face;
  int instance;
  std::uint32_t colour;
  int firstPatch;
  int firstChain;
  /// A lane is a column or a row of a face's patches. Columns come first.
  int firstLane;
};

/// An affine map, and the most that it stretches a length.
struct Pose {
  glm::dmat3 linear;
  glm::dvec3 offset;
  double scale;

  TRIMLAB_HOST_DEVICE glm::dvec3 operator()(const glm::dvec3& point) const { return linear * point + offset; }
};

struct SceneView {
  DeviceSpan<const FaceView> faces;
  /// Followed by one more, which holds the totals.
  DeviceSpan<const PlacementView> placements;
  /// For each instance, from its part into eye space.
  DeviceSpan<const Pose> poses;

  TRIMLAB_HOST_DEVICE const FaceView& faceOf(int placement) const { return faces[placements[placement].face]; }
  TRIMLAB_HOST_DEVICE const Pose& poseOf(int placement) const { return poses[placements[placement].instance]; }
  TRIMLAB_HOST_DEVICE int placementOf(int item, int PlacementView::*first) const {
    return ownerOf(item, placements.size - 1, [&](int placement) { return placements[placement].*first; });
  }
};

/// Subtracts the eye in double precision, so that what is drawn is small wherever the model lies.
struct PoseInstances {
  DeviceSpan<const Pose> inModel;
  View view;
  DeviceSpan<Pose> inEye;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Pose& pose = inModel[index];
    inEye[index] = {view.rotation * pose.linear, view.toEye(pose.offset), pose.scale};
  }
};

}  // namespace trimlab
