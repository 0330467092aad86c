// The compiled scene as kernels see it.
#pragma once

#include "core/compile/cover_map.hpp"
#include "core/compile/patch_grid.hpp"
#include "core/compile/slefe_widths.hpp"
#include "core/compile/small_form.hpp"
#include "core/scene/camera.hpp"
#include "cuda/device_span.hpp"

namespace trimlab {

/// A `SmallForm`, in device memory.
struct FormView {
  glm::ivec2 side;
  const FormVertex* vertices;
  const FormLine* lines;
  int lineCount;
  float unit;
  double error;
  double mostAllowance;
};

/// A `CompiledFace` and its surface, in device memory.
struct FaceView {
  SurfaceView surface;
  std::array<const double*, 2> breaks;
  glm::ivec2 patchCounts;
  const Patch* patches;
  /// One for each patch, or null if steps come from the bounds on derivatives.
  const PatchSlefe* slefes;
  const glm::dvec3* trimPoints;
  const TrimPiece* pieces;
  const TrimChain* chains;
  /// From the coarsest to the finest; see `PlanOptions::keepsSmallForms`.
  const FormView* forms;
  std::int64_t formCount;

  int chainCount;
  /// 1 if it `hasFlatPatches`.
  int flat;
  CoverMap cover;
  Box3 bounds;
  /// What the patches cover.
  Box2 domain;
  /// The shares of the tolerance that go to the triangles and to trimming.
  double surfaceShare;
  double trimShare;
  /// 1 if the surface's normal points outwards, and otherwise -1.
  double outwards;
  /// 1 if it bounds a solid. The back of a sheet shows, whatever else its part has.
  int boundsSolid;
  /// 1 if it `isAffine`.
  int affine;

  /// Whether a rectangle of the domain is inside the loops, outside them, or crossed.
  TRIMLAB_HOST_DEVICE Coverage coverageOf(const Box2& uv) const {
    return cover.over({(uv.min - domain.min) / domain.size(), (uv.max - domain.min) / domain.size()});
  }

  /// Whether a point of the domain is inside the loops. Near one, that takes a test against all of their pieces.
  TRIMLAB_HOST_DEVICE bool encloses(const glm::dvec2& uv) const {
    if (const Coverage known = coverageOf({uv, uv}); known != Coverage::trimmed) return known == Coverage::complete;
    bool isInside = false;
    for (int piece = 0; piece < chains[chainCount - 1].firstPiece + chains[chainCount - 1].pieceCount; ++piece)
      isInside = isInside != crossesRightOf(trimPoints + pieces[piece].firstPoint, pieces[piece].degree, uv);
    return isInside;
  }

  /// The coarsest small form that is within `error` of the face and not needlessly fine, or null.
  TRIMLAB_HOST_DEVICE const FormView* formWithin(double error) const {
    for (int form = 0; form < formCount; ++form) {
      if (forms[form].error <= error && error <= forms[form].mostAllowance) return forms + form;
    }
    return nullptr;
  }

  /// How far rounding may have moved a point of a loop.
  TRIMLAB_HOST_DEVICE glm::dvec2 slack() const {
    return 1e-9 * domain.size() + 1e-14 * glm::max(glm::abs(domain.min), glm::abs(domain.max));
  }
};

/// Of a face's share for trimming, the part that goes to turning curves into segments. The rest is the technique's.
constexpr double segmentShare = 0.4;

/// A `FacePlacement`.
struct PlacementView {
  int face;
  int instance;
  /// Four bytes, with the opacity in the highest.
  std::uint32_t colour;
  /// 0 if it is hidden.
  int shown;

  TRIMLAB_HOST_DEVICE bool isOpaque() const { return colour >> 24 == 255; }
};

/// How many items of each kind a placement has in view, or the numbers of its first ones.
struct ItemCounts {
  int patches;
  int chains;
  /// An interval runs from one break of a face to the next along u or v, so it is a column or a row of patches. Columns
  /// come first.
  int intervals;
  /// 1 for a face that is drawn as a point.
  int points;
  /// 1 for one that is drawn from a small form, and that form's triangles.
  int forms;
  int formTriangles;
};

/// Where the outside is, if the back is hidden: 1 on the side from which (u, v) runs anticlockwise, or -1. Otherwise 0.
TRIMLAB_HOST_DEVICE inline int outwardSide(const FaceView& face, const Pose& pose) {
  return pose.hidesBack * pose.handedness * face.boundsSolid * static_cast<int>(face.outwards);
}

/// Whether the back is hidden, and every normal in the patch's cone points away from the eye at every point of its box.
/// Abi-Ezzi and Subramaniam, section 4.1.1.
TRIMLAB_HOST_DEVICE inline bool facesAway(const FaceView& face, const Patch& patch, const Pose& pose,
                                          bool orthographic) {
  if (pose.hidesBack == 0 || face.boundsSolid == 0 || patch.normalSpread >= 1) return false;
  const glm::dmat3 partFromEye = glm::inverse(pose.linear);
  const glm::dvec3 sight = orthographic ? -partFromEye[2] : patch.bounds.centre() + partFromEye * pose.offset;
  const glm::dvec3 half = orthographic ? glm::dvec3(0) : patch.bounds.size() / 2.0;
  return face.outwards * glm::dot(patch.normal, sight) - glm::dot(glm::abs(patch.normal), half) >
         patch.normalSpread * (glm::length(sight) + glm::length(half));
}

struct SceneView {
  DeviceSpan<const FaceView> faces;

  DeviceSpan<const PlacementView> placements;
  /// The transform of each instance, from its part into eye space.
  DeviceSpan<const Pose> poses;
  /// For each placement, its first item of each kind, and then the totals.
  DeviceSpan<const ItemCounts> firsts;

  TRIMLAB_HOST_DEVICE const FaceView& faceOf(int placement) const { return faces[placements[placement].face]; }
  TRIMLAB_HOST_DEVICE const Pose& poseOf(int placement) const { return poses[placements[placement].instance]; }
  TRIMLAB_HOST_DEVICE int placementOf(int index, int ItemCounts::* kind) const {
    return ownerOf(index, placements.size, [&](int placement) { return firsts[placement].*kind; });
  }
};

}  // namespace trimlab
