#include "cuda/culler.hpp"

#include <algorithm>
#include <cmath>

namespace trimlab {

void Culler::prepare(const DeviceScene& scene, const View& view, const CullRules& rules) {
  // A few faces cost less to draw than to cull. The smaller they are, the finer the map has to be.
  constexpr int fewestFaces = 100;
  constexpr int side = OcclusionMap::groupSide;
  const int faces = scene.placements().size;
  const double pixelsAcrossAFace = std::sqrt(static_cast<double>(view.size.x) * view.size.y / std::max(faces, 1));
  blockPixels_ = std::max(2, static_cast<int>(pixelsAcrossAFace / 4));
  mapSize_ =
      rules.hidden && faces >= fewestFaces ? ((view.size - 1) / (blockPixels_ * side) + 1) * side : glm::ivec2(0);
  instances_.fix(scene.poses().size);
  placements_.fix(faces);
  blockCount_.fix(mapSize_.x * mapSize_.y);
  groupCount_.fix(blockCount_.value() / (side * side));
}

void Culler::launch(const DeviceScene& scene, const View& view, const CullRules& rules) {
  const SceneView placed = sceneView(scene);
  work_.launch("pose instances", instances_,
               PoseInstances{scene.poses(), scene.boxes(), rules.hidden, view, poses_.span()});
  if (mapSize_.x > 0) {
    work_.launch("clear occluders", blockCount_, ClearCounts{blocks_.span()});
    work_.launch("count occluder rows", placements_,
                 CountOccluderRows{placed, view, occluders(), firstOccluderRows_.span()});
    work_.prefixSum(firstOccluderRows_.span(), placements_, occluderRows_);
    work_.launch("draw occluders", occluderRows_,
                 DrawOccluderRows{placed, view, occluders(), firstOccluderRows_.span()});
    work_.launch("group occluders", groupCount_, GroupOccluderBlocks{occluders()});
  }
  work_.launch("cull instances", instances_, CullInstances{scene.boxes(), view, occluders(), seenInstances_.span()});
  work_.launch("cull faces", placements_,
               CullFaces{placed, view, occluders(), seenInstances_.span(), rules.speckPixels, firsts_.span()});
  work_.processor().prefixSum(firsts_.span(), placements_.extent());
  work_.launchOne(
      "record items",
      RecordTotals<4>{
          firsts_.span(), placements_.extent(), {patches_.slot(), chains_.slot(), lanes_.slot(), speckCount_.slot()}});
  work_.launch("write specks", speckCount_, WriteSpecks{placed, view, specks_.span()});
}

}  // namespace trimlab
