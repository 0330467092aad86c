#include "cuda/culler.hpp"

namespace trimlab {

void Culler::prepare(const DeviceScene& scene, const View& view, const CullRules& rules) {
  // A few faces cost less to draw than to cull.
  constexpr int fewestFaces = 2000;
  constexpr int side = OcclusionMap::groupSide;
  const int faces = scene.placements().size;
  mapSize_ = rules.occluded && faces >= fewestFaces ? (view.size + side - 1) / side * side : glm::ivec2(0);
  margin_ = std::max(rules.tolerancePixels, 0.5);
  instances_.fix(scene.poses().size);
  placements_.fix(faces);
  pixelCount_.fix(mapSize_.x * mapSize_.y);
  groupCount_.fix(pixelCount_.value() / (side * side));
}

void Culler::launch(const DeviceScene& scene, const View& view, const CullRules& rules) {
  const SceneView placed = sceneView(scene);
  work_.launch("pose instances", instances_,
               PoseInstances{scene.poses(), scene.boxes(), rules.backFaces, view, poses_.span()});
  if (mapSize_.x > 0) {
    work_.launch("clear occluders", pixelCount_, ClearCounts{mapPixels_.span()});
    work_.launch("count occluder stripes", placements_, CountOccluderStripes{placed, view, firstStripes_.span()});
    work_.prefixSum(firstStripes_.span(), placements_, stripes_);
    work_.launch("draw occluders", stripes_, DrawOccluderStripes{placed, view, occluders(), firstStripes_.span()});
    work_.launch("group occluders", groupCount_, GroupOccluderPixels{occluders()});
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
