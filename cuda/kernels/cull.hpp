// The upper levels of culling: instances, and then their faces. Patches and tiles follow in split.hpp.

#pragma once

#include "core/scene/solids.hpp"
#include "cuda/kernels/occlusion.hpp"
#include "cuda/kernels/placed_form.hpp"

namespace trimlab {

/// Takes each instance into eye space, and finds the solids that are seen from outside and look closed.
struct PoseInstances {
  DeviceSpan<const Pose> inModel;
  DeviceSpan<const InstanceBox> boxes;
  bool hidesBacks;
  View view;
  DeviceSpan<Pose> inEye;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    inEye[index] = inModel[index].seenIn(view);
    const InstanceBox& box = boxes[index];
    if (!hidesBacks || box.isSolid == 0) return;
    const double distance = glm::distance(view.eye, glm::clamp(view.eye, box.bounds.min, box.bounds.max));
    const bool isOutside = view.orthographic || distance > 4 * view.nearDepth;
    // The lines along the boundaries close a gap of up to a pixel.
    inEye[index].hidesBack = isOutside && box.widestGap * view.pixelsPerUnit(distance) <= 1 ? 1 : 0;
  }
};

struct CullInstances {
  DeviceSpan<const InstanceBox> boxes;
  View view;
  OcclusionMap occluders;
  DeviceSpan<std::uint8_t> seen;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const Pose model{view.rotation, view.toEye(glm::dvec3(0)), 1, 1, 0};
    const Box3& box = boxes[index].bounds;
    const Sighting sighting = sightBox(view, model, box);
    seen[index] = sighting.visible && !occluders.hides(view, model, box, sighting.leastDepth) ? 1 : 0;
  }
};

/// The small form that keeps a face within `tolerancePixels`, or null. One that is drawn from it needs no clipping.
TRIMLAB_HOST_DEVICE inline const FormView* formFor(const SceneView& scene, int placement, const View& view,
                                                   double leastDepth, double tolerancePixels) {
  const FaceView& face = scene.faceOf(placement);
  if (face.formCount == 0 || !scene.placements[placement].isOpaque() || leastDepth <= view.nearDepth) return nullptr;
  const double pixelsPerUnit = scene.poseOf(placement).scale * view.pixelsPerUnit(leastDepth);
  if (face.bounds.diagonal() * pixelsPerUnit > mostFormPixels) return nullptr;
  return face.formWithin(tolerancePixels / pixelsPerUnit);
}

/// Counts the items of the faces that can be seen. One that is smaller than `pointPixels` becomes a single point.
struct CullFaces {
  SceneView scene;
  View view;
  OcclusionMap occluders;
  DeviceSpan<const std::uint8_t> seenInstances;
  double pointPixels;
  /// The tolerance for small forms, or 0 if none is to be used.
  double formPixels;

  TRIMLAB_HOST_DEVICE ItemCounts operator()(int placement) const {
    const PlacementView& placed = scene.placements[placement];
    if (placed.shown == 0 || seenInstances[placed.instance] == 0) return {};
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    const Sighting sighting = sightBox(view, pose, face.bounds);
    if (!sighting.visible || occluders.hides(view, pose, face.bounds, sighting.leastDepth)) return {};
    if (face.bounds.diagonal() * pose.scale * view.pixelsPerUnit(sighting.leastDepth) < pointPixels)
      return {.points = 1};
    if (const FormView* form = formFor(scene, placement, view, sighting.leastDepth, formPixels)) {
      if (showsOnlyItsBack(face, pose)) return {};
      return {.forms = 1, .formTriangles = 2 * (form->side.x - 1) * (form->side.y - 1)};
    }
    return {.patches = face.patchCounts.x * face.patchCounts.y,
            .chains = face.chainCount,
            .intervals = face.patchCounts.x + face.patchCounts.y};
  }

  TRIMLAB_HOST_DEVICE bool showsOnlyItsBack(const FaceView& face, const Pose& pose) const {
    for (int index = 0; index < face.patchCounts.x * face.patchCounts.y; ++index) {
      const Patch& patch = face.patches[index];
      if (patch.coverage != Coverage::empty && !facesAway(face, patch, pose, view.orthographic)) return false;
    }
    return true;
  }
};

struct ItemTotals {
  CounterSlot patches;
  CounterSlot chains;
  CounterSlot intervals;
  CounterSlot points;
  CounterSlot forms;
  CounterSlot formTriangles;

  TRIMLAB_HOST_DEVICE void set(const ItemCounts& totals) const {
    patches.set(totals.patches);
    chains.set(totals.chains);
    intervals.set(totals.intervals);
    points.set(totals.points);
    forms.set(totals.forms);
    formTriangles.set(totals.formTriangles);
  }
};

struct WriteFacePoints {
  SceneView scene;
  View view;
  DeviceSpan<LineVertex> points;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int placement = scene.placementOf(index, &ItemCounts::points);
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    const glm::dvec3 centre = pose(face.bounds.centre());
    const glm::dvec3 sight = glm::normalize(view.towardsEye(centre));
    const glm::dvec3 normal = face.flat != 0 ? pose.linear * face.patches[0].normal / pose.scale : sight;
    points[index] = {centre, packNormal(glm::dot(normal, sight) < 0 ? -normal : normal, 0),
                     scene.placements[placement].colour, placement};
  }
};

struct PlaceForms {
  SceneView scene;
  View view;
  double formPixels;
  DeviceSpan<PlacedForm> forms;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int placement = scene.placementOf(index, &ItemCounts::forms);
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    const double leastDepth = sightBox(view, pose, face.bounds).leastDepth;
    const FormView& form = *formFor(scene, placement, view, leastDepth, formPixels);
    forms[index] = {
        .form = form,
        .cover = face.cover,
        .linear = pose.linear * double{form.unit},
        .offset = pose(face.bounds.centre()),
        .normalScale = static_cast<float>(face.outwards / (pose.scale * form.unit * FormVertex::normalLength)),
        .outside = pose.handedness * static_cast<int>(face.outwards),
        .hidesBack = outwardSide(face, pose) != 0,
        .isFlat = face.flat != 0,
        .isAffine = face.affine != 0,
        .silhouetteMark = silhouetteMarkOf(face, pose, view, false),
        .leastDepth = static_cast<float>(leastDepth),
        .pixels = pixelsOf(view, pose, face.bounds, formLineReach),
        .colour = scene.placements[placement].colour,
        .placement = placement};
  }
};

}  // namespace trimlab
