// Occlusion culling that needs no earlier frame. Flat, opaque faces are drawn into a coarse depth map, in those blocks
// of pixels that they cover wholly, and a box that lies behind the map all over is hidden.

#pragma once

#include <limits>
#include "cuda/kernels/scene_view.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {

/// For each block of pixels, the bits of a float: how near the far side of what covers it is, or 0.
struct OcclusionMap {
  /// A second level holds the least of this many blocks along each axis.
  static constexpr int groupSide = 8;
  DeviceSpan<int> blocks;
  DeviceSpan<int> groups;
  /// Multiples of `groupSide`, or 0 if nothing is to be hidden.
  glm::ivec2 size{0};
  int blockPixels = 1;

  TRIMLAB_HOST_DEVICE static int nearnessOf(const View& view, double depth) {
    return glm::floatBitsToInt(static_cast<float>(1 / (depth - view.nearDepth)));
  }

  /// The first and the last block that a box can reach. It lies wholly in front of the near plane.
  TRIMLAB_HOST_DEVICE glm::ivec4 blocksOf(const View& view, const Pose& pose, const Box3& box) const {
    const glm::dvec3 size3 = box.size();
    const glm::dvec3 first = pose(box.min);
    Box2 seen;
    for (int corner = 0; corner < 8; ++corner) {
      glm::dvec3 point = first;
      for (int axis = 0; axis < 3; ++axis) point += pose.linear[axis] * (size3[axis] * (corner >> axis & 1));
      seen.add(glm::dvec2(point) * view.magnification(-point.z));
    }
    const glm::dvec2 last = view.size - 1;
    const glm::dvec2 middle = glm::dvec2(view.size) / 2.0;
    return glm::ivec4(glm::clamp(seen.min + middle - 1.0, glm::dvec2(0), last),
                      glm::clamp(seen.max + middle + 1.0, glm::dvec2(0), last)) /
           blockPixels;
  }

  TRIMLAB_OUTLINED bool hides(const View& view, const Pose& pose, const Box3& box, double leastDepth) const {
    if (size.x == 0 || leastDepth <= view.nearDepth) return false;
    const int nearness = nearnessOf(view, leastDepth) + 16;
    const glm::ivec4 range = blocksOf(view, pose, box);
    for (int row = range.y / groupSide; row <= range.w / groupSide; ++row) {
      for (int column = range.x / groupSide; column <= range.z / groupSide; ++column) {
        if (groups[row * (size.x / groupSide) + column] > nearness) continue;
        if (leastIn(glm::clamp(glm::ivec4(column, row, column + 1, row + 1) * groupSide - glm::ivec4(0, 0, 1, 1),
                               glm::ivec4(range.x, range.y, range.x, range.y),
                               glm::ivec4(range.z, range.w, range.z, range.w))) <= nearness)
          return false;
      }
    }
    return true;
  }

  TRIMLAB_HOST_DEVICE int leastIn(const glm::ivec4& range) const {
    int least = std::numeric_limits<int>::max();
    for (int y = range.y; y <= range.w; ++y) {
      for (int x = range.x; x <= range.z; ++x) least = glm::min(least, blocks[y * size.x + x]);
    }
    return least;
  }
};

/// Counts the rows of blocks of each face that is worth drawing into the map.
struct CountOccluderRows {
  SceneView scene;
  View view;
  OcclusionMap map;
  DeviceSpan<int> counts;

  TRIMLAB_HOST_DEVICE void operator()(int placement) const {
    constexpr double fewestBlocksAcross = 8;
    counts[placement] = 0;
    const FaceView& face = scene.faceOf(placement);
    if (face.flat == 0 || scene.placements[placement].colour >> 24 != 255) return;
    const Pose& pose = scene.poseOf(placement);
    const double blocksPerUnit = pose.scale * view.magnification(-pose(face.bounds.centre()).z) / map.blockPixels;
    if (face.bounds.diagonal() * blocksPerUnit < fewestBlocksAcross) return;
    const Sighting sighting = sightBox(view, pose, face.bounds);
    if (!sighting.visible || sighting.leastDepth <= view.nearDepth) return;
    const glm::ivec4 range = map.blocksOf(view, pose, face.bounds);
    counts[placement] = range.w - range.y + 1;
  }
};

struct DrawOccluderRows {
  SceneView scene;
  View view;
  OcclusionMap map;
  DeviceSpan<const int> firstRows;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int placement = ownerOf(index, scene.placements.size, [&](int i) { return firstRows[i]; });
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    const glm::ivec4 range = map.blocksOf(view, pose, face.bounds);
    const int row = range.y + index - firstRows[placement];
    const SurfacePoint origin = face.surface.evaluate(face.domain.min);
    const glm::dmat3 eyeFromUv(pose.linear * origin.alongU * face.domain.size().x,
                               pose.linear * origin.alongV * face.domain.size().y, pose(origin.position));
    const glm::dvec3 depthFromUv = -glm::transpose(eyeFromUv)[2];
    glm::dmat3 pixelFromUv = eyeFromUv * view.focalPixels;
    for (int k = 0; k < 3; ++k) pixelFromUv[k].z = view.orthographic ? k / 2 : depthFromUv[k];
    const glm::dmat3 uvFromPixel = glm::inverse(pixelFromUv);

    // The box in the domain of the left side of a block, with its depth as a third axis.
    const auto sideOf = [&](int column) {
      Box3 side;
      for (int end = 0; end < 2; ++end) {
        const glm::dvec2 pixel =
            glm::dvec2(glm::ivec2(column, row + end) * map.blockPixels) - glm::dvec2(view.size) / 2.0;
        const glm::dvec3 weighted = uvFromPixel * glm::dvec3(pixel, 1);
        const glm::dvec3 uv(glm::dvec2(weighted) * (1 / weighted.z), 1);
        const bool hits = weighted.z > 0 && uv.x >= 0 && uv.y >= 0 && uv.x <= 1 && uv.y <= 1;
        side.add({uv.x, uv.y, hits ? glm::dot(depthFromUv, uv) : 1e300});
      }
      return side;
    };
    Box3 left = sideOf(range.x);
    for (int column = range.x; column <= range.z; ++column) {
      Box3 block = left;
      block.add(left = sideOf(column + 1));
      if (block.max.z < 1e300 &&
          face.cover.over({glm::dvec2(block.min), glm::dvec2(block.max)}) == Coverage::complete) {
        raiseAtomically(map.blocks[row * map.size.x + column], OcclusionMap::nearnessOf(view, block.max.z));
      }
    }
  }
};

struct GroupOccluderBlocks {
  OcclusionMap map;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    constexpr int side = OcclusionMap::groupSide;
    const glm::ivec2 first = glm::ivec2(index % (map.size.x / side), index / (map.size.x / side)) * side;
    map.groups[index] = map.leastIn({first, first + (side - 1)});
  }
};

}  // namespace trimlab
