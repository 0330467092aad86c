#include "cuda/culler.hpp"

namespace trimlab {

void Culler::prepare(const DeviceScene& scene, const View& view, const CullRules& rules) {
  constexpr int side = OcclusionMap::groupSide;
  const int faces = scene.placements().size;
  mapSize_ =
      rules.occluded && scene.totals().faces >= fewestOfACrowd ? (view.size + side - 1) / side * side : glm::ivec2(0);
  margin_ = std::max(rules.tolerancePixels, 0.5);
  instances_.fix(scene.poses().size);
  placements_.fix(faces);
  pixelCount_.fix(mapSize_.x * mapSize_.y);
  groupCount_.fix(pixelCount_.value() / (side * side));
  occluderCount_.fix(mapSize_.x > 0 ? faces : 0);

  const SceneTotals& totals = scene.totals();
  const glm::ivec2 block = occluderBlockFor(work_.processor().spanLength());
  constexpr double layersOfOccluders = 8;
  occluderBlocks_.expect(4.0 * occluderCount_.value() + layersOfOccluders * pixelCount_.value() / (block.x * block.y));
  patches_.expect(totals.patches);
  chains_.expect(totals.chains);
  intervals_.expect(totals.intervals);
  if (rules.pointPixels > 0) pointCount_.expect(faces);
  if (rules.formPixels > 0) formCount_.expect(faces);
}

void Culler::launch(const DeviceScene& scene, const View& view, const CullRules& rules) {
  const SceneView placed = sceneView(scene);
  work_.launch("pose instances", instances_,
               PoseInstances{scene.poses(), scene.boxes(), rules.backFaces, view, poses_.span()});
  if (mapSize_.x > 0) {
    const glm::ivec2 block = occluderBlockFor(work_.processor().spanLength());
    work_.processor().clear(mapPixels_.span().data, mapPixels_.usedBytes());
    work_.sum("place occluders", placements_, PlaceOccluders{placed, view, block, occluderFaces_.span()},
              firstBlocks_.span(), occluderBlocks_.slot());
    work_.launch("draw occluders", occluderBlocks_,
                 DrawOccluders{placed, occluders(), block, occluderFaces_.span(), firstBlocks_.span()});
    work_.launch("group occluders", groupCount_, GroupOccluderPixels{occluders()});
  }
  work_.launch("cull instances", instances_, CullInstances{scene.boxes(), view, occluders(), seenInstances_.span()});
  work_.sum("cull faces", placements_,
            CullFaces{placed, view, occluders(), seenInstances_.span(), rules.pointPixels, rules.formPixels},
            firsts_.span(),
            ItemTotals{patches_.slot(), chains_.slot(), intervals_.slot(), pointCount_.slot(), formCount_.slot(),
                       formTriangles_.slot()});
  if (rules.pointPixels > 0)
    work_.launch("write face points", pointCount_, WriteFacePoints{placed, view, facePoints_.span()});
  if (rules.formPixels > 0)
    work_.launch("place forms", formCount_, PlaceForms{placed, view, rules.formPixels, forms_.span()});
}

}  // namespace trimlab
