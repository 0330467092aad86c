#pragma once

#include "cuda/device_scene.hpp"
#include "cuda/kernels/cull.hpp"
#include "cuda/kernels/split.hpp"
#include "cuda/workspace.hpp"

namespace trimlab {

/// What can be left out of a frame, beside what is out of view.
struct CullRules {
  bool backFaces;
  /// What lies behind flat faces at the centres of the pixels.
  bool occluded;
  double tolerancePixels;
  /// See `CullFaces`.
  double pointPixels;
  double formPixels;
};

/// The first kernels of a plan: they find the faces that can be seen, and number their items.
class Culler {
 public:
  explicit Culler(Workspace& work) : work_(work) {}

  /// Sizes the arrays, before the workspace runs.
  void prepare(const DeviceScene& scene, const View& view, const CullRules& rules);
  void launch(const DeviceScene& scene, const View& view, const CullRules& rules);

  SceneView sceneView(const DeviceScene& scene) const {
    return {scene.faces(), scene.placements(), poses_.span(), firsts_.span()};
  }
  OcclusionMap occluders() const { return {mapPixels_.span(), groups_.span(), mapSize_, margin_}; }
  Counter& placements() { return placements_; }
  Counter& patches() { return patches_; }
  Counter& intervals() { return intervals_; }
  Counter& chains() { return chains_; }
  int patchCount() const { return patches_.value(); }
  int pointCount() const { return pointCount_.value(); }
  const Output<LineVertex>& facePoints() const { return facePoints_; }
  DeviceSpan<const PlacedForm> forms() const { return forms_.usedSpan(); }
  int formTriangleCount() const { return formTriangles_.value(); }

 private:
  Workspace& work_;
  glm::ivec2 mapSize_{0};
  double margin_ = 0;

  Counter instances_{work_, "instances"};
  Scratch<Pose> poses_{instances_};
  Scratch<std::uint8_t> seenInstances_{instances_};
  Counter placements_{work_, "faces"};
  Scratch<ItemCounts> firsts_{placements_};
  Counter occluderCount_{work_, "faces"};
  Scratch<Occluder> occluderFaces_{occluderCount_};
  Scratch<int> firstBlocks_{occluderCount_};
  Counter occluderBlocks_{work_, "blocks of occluders"};
  Counter pixelCount_{work_, "pixels"};
  Scratch<int> mapPixels_{pixelCount_};
  Counter groupCount_{work_, "pixels"};
  Scratch<int> groups_{groupCount_};
  Counter patches_{work_, "patches"};
  Counter chains_{work_, "trim chains"};
  Counter intervals_{work_, "rows and columns of patches"};
  Counter pointCount_{work_, "faces drawn as points"};
  Output<LineVertex> facePoints_{pointCount_};
  Counter formCount_{work_, "faces drawn from small forms"};
  Scratch<PlacedForm> forms_{formCount_};
  Counter formTriangles_{work_, "triangles", countCeiling};
};

}  // namespace trimlab
