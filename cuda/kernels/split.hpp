// Culls each patch and halves it until its visible parts, the leaves, each fit one hardware patch.
#pragma once

#include "cuda/kernels/occlusion.hpp"
#include "cuda/kernels/scene_view.hpp"

namespace trimlab {

/// The highest tessellation level that OpenGL guarantees.
constexpr int highestLevel = 64;

/// A line across a face, as its place within its interval: a fraction of `cutScale`.
using Cut = std::uint64_t;
constexpr int cutBits = 40;
constexpr Cut cutScale = Cut{1} << cutBits;

/// The parameter of a cut through the patch between `breaks[0]` and `breaks[1]`.
TRIMLAB_HOST_DEVICE inline double parameterAt(const double* breaks, Cut cut) {
  return between(breaks[0], breaks[1], static_cast<double>(cut) / static_cast<double>(cutScale));
}

/// How finely patches are to be divided.
struct Fineness {
  double tolerancePixels;
  int mostLevel;
  /// If not 0, the steps along each axis of a whole face, whatever the error.
  int fixedSteps;
  /// Whether to look for leaves that the loops leave whole, or take away.
  bool classesLeaves;
};

struct Leaf {
  /// The column and the row of its patch, numbered over all placements.
  glm::ivec2 intervals;
  std::array<Cut, 2> from;
  std::array<Cut, 2> to;
  /// Its extent in the domain.
  glm::dvec2 size;
  /// How many steps along u and v keep the triangles within the tolerance.
  glm::vec2 steps;
  /// Bounds on the screen length of a line across the leaf along u, and along v.
  glm::vec2 pixels;
  /// The same for each unit of u and of v, if the surface faced the eye.
  glm::dvec2 facingRates;
  /// The most pixels that a millimetre of the part covers in the leaf.
  double pixelsPerUnit;
  int placement;
  bool trimmed;
};

/// Walks the leaves of one patch of one placement.
class PatchSplitter {
 public:
  TRIMLAB_HOST_DEVICE PatchSplitter(const SceneView& scene, const View& view, const Fineness& fineness, int placedPatch)
      : view_(view),
        placement_(scene.placementOf(placedPatch, &ItemCounts::patches)),
        face_(scene.faceOf(placement_)),
        pose_(scene.poseOf(placement_)),
        index_(placedPatch - scene.firsts[placement_].patches),
        firstInterval_(scene.firsts[placement_].intervals),
        fineness_(fineness) {}

  TRIMLAB_HOST_DEVICE bool canBeSeen(const OcclusionMap& occluders) const {
    const Patch& patch = face_.patches[index_];
    if (patch.coverage == Coverage::empty || facesAway(face_, patch, pose_, view_.orthographic)) return false;
    const Sighting sighting = sightBox(view_, pose_, patch.bounds);
    return sighting.visible &&
           (face_.patchCounts == glm::ivec2(1) || !occluders.hides(view_, pose_, patch.bounds, sighting.leastDepth));
  }

  /// Calls `visit` for each leaf until it returns false. `sizeFactor` widens the limits on a leaf's size.
  template <class Visit>
  TRIMLAB_HOST_DEVICE void forEachLeaf(double sizeFactor, const Visit& visit) const {
    const Patch& patch = face_.patches[index_];
    const Sighting whole = sightBox(view_, pose_, patch.bounds);
    // A tile's coordinates are floats, and its intercepts have 16 bits: both must resolve the tolerance.
    const double mostPixels = glm::clamp(4096 * fineness_.tolerancePixels, 64.0, 1024.0) * sizeFactor;
    const double mostSteps = fineness_.mostLevel * glm::max(1.0, sizeFactor / 1024);
    const glm::ivec2 cell(index_ % face_.patchCounts.x, index_ / face_.patchCounts.x);
    Leaf leaf{};
    leaf.placement = placement_;
    leaf.intervals = firstInterval_ + cell + glm::ivec2(0, face_.patchCounts.x);
    leaf.to = {cutScale, cutScale};
    // The path from the root, as the axis of each split. The cuts themselves tell which half was taken.
    std::array<std::uint8_t, 2 * cutBits> path;
    int depth = 0;
    do {
      const Box2 uv = rectangleOf(leaf, cell);
      const bool mayDiffer = depth > 0 && fineness_.classesLeaves && patch.coverage == Coverage::trimmed;
      const Coverage coverage = mayDiffer ? face_.coverageOf(uv) : patch.coverage;
      leaf.trimmed = coverage == Coverage::trimmed;
      if (coverage != Coverage::empty && measure(patch, uv, whole.leastDepth, leaf)) {
        const int axis = axisToSplit(leaf, uv, mostSteps, mostPixels);
        if (axis >= 0) {
          path[depth++] = axis;
          leaf.to[axis] -= (leaf.to[axis] - leaf.from[axis]) / 2;
          continue;
        }
        if (!visit(leaf)) return;
      }
      while (depth > 0 && !moveToSecondHalf(leaf, path[depth - 1])) --depth;
    } while (depth > 0);
  }

 private:
  TRIMLAB_HOST_DEVICE Box2 rectangleOf(const Leaf& leaf, const glm::ivec2& cell) const {
    Box2 uv;
    for (int axis = 0; axis < 2; ++axis) {
      uv.min[axis] = parameterAt(face_.breaks[axis] + cell[axis], leaf.from[axis]);
      uv.max[axis] = parameterAt(face_.breaks[axis] + cell[axis], leaf.to[axis]);
    }
    return uv;
  }

  /// Moves a leaf from a first half to the second. From a second half it goes up to the parent, and returns false.
  TRIMLAB_HOST_DEVICE static bool moveToSecondHalf(Leaf& leaf, int axis) {
    const Cut width = leaf.to[axis] - leaf.from[axis];
    if ((leaf.from[axis] & width) != 0) {
      leaf.from[axis] -= width;
      return false;
    }
    leaf.from[axis] += width;
    leaf.to[axis] += width;
    return true;
  }

  TRIMLAB_HOST_DEVICE static int axisToSplit(const Leaf& leaf, const Box2& uv, double mostSteps, double mostPixels) {
    glm::dvec2 excess = glm::max(glm::dvec2(leaf.steps) / mostSteps, glm::dvec2(leaf.pixels) / mostPixels);
    for (int axis = 0; axis < 2; ++axis) {
      const bool atLimit = leaf.to[axis] - leaf.from[axis] == 1 || uv.size()[axis] < 1e-13 * glm::abs(uv.min[axis]);
      if (atLimit) excess[axis] = 0;
    }
    const int worse = excess.x >= excess.y ? 0 : 1;
    return excess[worse] > 1 ? worse : -1;
  }

  /// Sets the leaf's steps and pixels, unless it is out of view. By Taylor's theorem the surface lies within `bulge`
  /// of its tangent parallelogram at the centre.
  TRIMLAB_HOST_DEVICE bool measure(const Patch& patch, const Box2& uv, double leastDepth, Leaf& leaf) const {
    const glm::dvec2 width = uv.size();
    const SurfacePoint middle = face_.surface.evaluate(uv.centre());
    const glm::dvec3 centre = pose_(middle.position);
    const glm::dvec3 acrossU = pose_.linear * middle.alongU * width.x;
    const glm::dvec3 acrossV = pose_.linear * middle.alongV * width.y;
    const DerivativeBounds& bounds = patch.derivatives;
    const glm::dvec2 swing = (bounds.second * width * width + bounds.mixed * width.x * width.y) * (pose_.scale / 2);
    const double bulge = (swing.x + swing.y) / 4;
    const auto reach = [&](const glm::dvec3& direction) {
      return (glm::abs(glm::dot(direction, acrossU)) + glm::abs(glm::dot(direction, acrossV))) / 2 + bulge;
    };
    for (const glm::dvec4& plane : view_.planes) {
      if (glm::dot(plane, glm::dvec4(centre, 1)) + reach(glm::dvec3(plane)) < 0) return false;
    }
    const double depth = glm::max(leastDepth, -centre.z - reach({0, 0, 1}));
    const double pixelsPerUnit = view_.pixelsPerUnit(depth);
    const auto sideways = [&](const glm::dvec3& across) {
      return (glm::length(glm::dvec2(across)) + view_.steepestRay * glm::abs(across.z)) * view_.magnification(depth);
    };
    leaf.size = width;
    leaf.facingRates = bounds.first * (pose_.scale * pixelsPerUnit);
    leaf.pixels =
        glm::min(glm::dvec2(sideways(acrossU), sideways(acrossV)) + swing * pixelsPerUnit, leaf.facingRates * width);
    leaf.steps = patch.stepRate * width *
                 glm::sqrt(pose_.scale * pixelsPerUnit / (fineness_.tolerancePixels * face_.surfaceShare));
    if (face_.slefes != nullptr) leaf.steps = slefeLevel(depth) * width / face_.slefes[index_].size;
    if (fineness_.fixedSteps > 0) leaf.steps = width / face_.domain.size() * (fineness_.fixedSteps - 1e-3);
    leaf.pixelsPerUnit = pose_.scale * pixelsPerUnit;
    return true;
  }

  /// Wu and Peters' level for the whole patch, along both axes: 3 √w, if its boxes are w tolerances long on the screen.
  /// Their depth counts too, since a picture has depths.
  TRIMLAB_HOST_DEVICE double slefeLevel(double depth) const {
    glm::dvec3 box(0);
    for (int axis = 0; axis < 3; ++axis) box += glm::abs(pose_.linear[axis]) * face_.slefes[index_].width[axis];
    const double pixels =
        glm::max(glm::length(glm::dvec2(box)) + view_.steepestRay * box.z, box.z) * view_.magnification(depth);
    return slefeSegments * glm::sqrt(pixels / (fineness_.tolerancePixels * face_.surfaceShare));
  }

  const View& view_;
  int placement_;
  const FaceView& face_;
  const Pose& pose_;
  int index_;
  int firstInterval_;
  Fineness fineness_;
};

/// A patch's leaves are a list, from the last back to the first.
struct LeafLink {
  Leaf leaf;
  /// The place of the leaf before, among the earlier leaves of all patches.
  int previous;
};

/// Splits one patch, and counts its leaves. Their place among all leaves is not known yet, and finding them again
/// would cost as much as the first time, so they are kept in lists.
struct SplitPatches {
  static constexpr bool evaluatesSplines = true;
  /// Only a surface seen edge-on at a high zoom comes near this. Its leaves are then allowed to be larger.
  static constexpr int mostLeaves = 4096;

  SceneView scene;
  View view;
  Fineness fineness;
  OcclusionMap occluders;
  /// The last leaf of each patch. Most patches have no other.
  DeviceSpan<LeafLink> lastLeaves;
  DeviceSpan<LeafLink> earlierLeaves;
  CounterSlot earlierCount;

  TRIMLAB_HOST_DEVICE int operator()(int index) const {
    const PatchSplitter splitter(scene, view, fineness, index);
    if (!splitter.canBeSeen(occluders)) return 0;
    LeafLink& last = lastLeaves[index];
    for (double sizeFactor = 1;; sizeFactor *= 4) {
      int count = 0;
      splitter.forEachLeaf(sizeFactor, [&](const Leaf& leaf) {
        const int previous = count > 0 ? addAtomically(*earlierCount.count, 1) : -1;
        if (previous >= 0 && previous < earlierCount.capacity) earlierLeaves[previous] = last;
        last = {leaf, previous};
        return ++count <= mostLeaves;
      });
      if (count <= mostLeaves) return count;
    }
  }
};

struct LeafTotals {
  CounterSlot leaves;
  CounterSlot earlierLeaves;

  TRIMLAB_HOST_DEVICE void set(int total) const {
    leaves.set(total);
    // It was counted up as the patches were split, but not yet compared with its room.
    earlierLeaves.set(addAtomically(*earlierLeaves.count, 0));
  }
};

/// Copies a patch's list of leaves to its place.
struct WriteLeaves {
  DeviceSpan<const LeafLink> lastLeaves;
  DeviceSpan<const LeafLink> earlierLeaves;
  DeviceSpan<const int> offsets;
  DeviceSpan<Leaf> leaves;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const LeafLink* link = &lastLeaves[index];
    for (int place = offsets[index + 1] - 1; place >= offsets[index]; --place) {
      leaves[place] = link->leaf;
      if (link->previous >= 0) link = &earlierLeaves[link->previous];
    }
  }
};

}  // namespace trimlab
