// Occlusion culling that needs no earlier frame. Kernels draw the flat, opaque faces into a depth map, wherever their
// cover maps say that they are whole. A box that lies behind the map at the centre of each of its pixels is hidden.

#pragma once

#include <limits>
#include "cuda/kernels/scene_view.hpp"
#include "cuda/kernels/totals.hpp"

namespace trimlab {

/// A rectangle of pixels, with both corners.
struct PixelRange {
  glm::ivec2 first;
  glm::ivec2 last;

  TRIMLAB_HOST_DEVICE glm::ivec2 size() const { return last - first + 1; }
};

/// The pixels whose centres a box can reach, if it is drawn up to `margin` pixels off. The box lies
/// wholly in front of the near plane.
TRIMLAB_HOST_DEVICE inline PixelRange pixelsOf(const View& view, const Pose& pose, const Box3& box, double margin) {
  const glm::dvec3 centre = pose(box.centre());
  // Along the ray through the centre, a point stays in its pixel.
  const glm::dvec2 slope = view.orthographic ? glm::dvec2(0) : glm::dvec2(centre) / -centre.z;
  glm::dvec3 reach(0);
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3& way = pose.linear[axis];
    reach += glm::abs(glm::dvec3(glm::dvec2(way) + slope * way.z, way.z)) * (box.size()[axis] / 2);
  }
  const glm::dvec2 middle = glm::dvec2(centre) * view.magnification(-centre.z) + glm::dvec2(view.size - 1) / 2.0;
  const glm::dvec2 half = glm::dvec2(reach) * view.magnification(-centre.z - reach.z) + margin;
  const glm::dvec2 size = view.size;
  return {glm::clamp(glm::ceil(middle - half), glm::dvec2(0), size),
          glm::clamp(glm::floor(middle + half), glm::dvec2(-1), size - 1.0)};
}

struct OcclusionMap {
  /// A second level holds the least of this many pixels along each axis.
  static constexpr int groupSide = 8;
  /// For each pixel, the `nearnessOf` what covers it, or 0.
  DeviceSpan<int> pixels;
  DeviceSpan<int> groups;
  /// Multiples of `groupSide`, or 0 if nothing is to be hidden.
  glm::ivec2 size{0};
  /// How far the triangles and lines of a face can be from it, in pixels.
  double margin = 0;

  /// The bits of a positive float, which sort as it does.
  TRIMLAB_HOST_DEVICE static int nearnessOf(double windowDepth) {
    return glm::floatBitsToInt(static_cast<float>(windowDepth));
  }

  TRIMLAB_OUTLINED_ON_GPU bool hides(const View& view, const Pose& pose, const Box3& box, double leastDepth) const {
    if (size.x == 0 || leastDepth <= view.nearDepth) return false;
    const int nearness = nearnessOf(view.windowFromDepth(leastDepth)) + 16;
    const PixelRange range = pixelsOf(view, pose, box, margin);
    for (int y = range.first.y - range.first.y % groupSide; y <= range.last.y; y += groupSide) {
      for (int x = range.first.x - range.first.x % groupSide; x <= range.last.x; x += groupSide) {
        if (groups[(y * (size.x / groupSide) + x) / groupSide] > nearness) continue;
        const glm::ivec2 group(x, y);
        const PixelRange part{glm::max(group, range.first), glm::min(group + (groupSide - 1), range.last)};
        if (leastIn(part) <= nearness) return false;
      }
    }
    return true;
  }

  TRIMLAB_HOST_DEVICE int leastIn(const PixelRange& range) const {
    int least = std::numeric_limits<int>::max();
    for (int y = range.first.y; y <= range.last.y; ++y) {
      for (int x = range.first.x; x <= range.last.x; ++x) least = glm::min(least, pixels[y * size.x + x]);
    }
    return least;
  }
};

/// A flat face as the picture shows it. Its doubles are spent here, so that its pixels need only floats.
struct Occluder {
  /// The pixels that it can cover.
  PixelRange range;
  /// At the first pixel, (u, v, 1) over w and then the window depth. All four are affine in the pixel.
  glm::vec4 origin;
  glm::vec4 alongX;
  glm::vec4 alongY;
};

/// The pixels of an occluder that one item draws, for a processor's `spanLength`.
TRIMLAB_HOST_DEVICE inline glm::ivec2 occluderBlockFor(int spanLength) {
  return {2 * spanLength, groupsFor(spanLength, 8)};
}

/// Finds the faces that are worth drawing into the map, and counts their blocks of pixels.
struct PlaceOccluders {
  static constexpr bool evaluatesSplines = true;

  SceneView scene;
  View view;
  glm::ivec2 block;
  DeviceSpan<Occluder> occluders;

  TRIMLAB_HOST_DEVICE int operator()(int placement) const {
    constexpr int fewestPixelsAcross = 2;
    const FaceView& face = scene.faceOf(placement);
    const Pose& pose = scene.poseOf(placement);
    const PlacementView& placed = scene.placements[placement];
    if (face.affine == 0 || placed.shown == 0 || !placed.isOpaque()) return 0;
    const Sighting sighting = sightBox(view, pose, face.bounds);
    if (!sighting.visible || sighting.leastDepth <= view.nearDepth) return 0;
    const PixelRange range = pixelsOf(view, pose, face.bounds, 0);
    const glm::ivec2 size = range.size();
    if (glm::min(size.x, size.y) <= fewestPixelsAcross || !project(face, pose, range, occluders[placement])) return 0;
    return groupsFor(size.x, block.x) * groupsFor(size.y, block.y);
  }

  /// Returns false for a face that is seen edge-on.
  TRIMLAB_HOST_DEVICE bool project(const FaceView& face, const Pose& pose, const PixelRange& range,
                                   Occluder& occluder) const {
    const SurfacePoint corner = face.surface.evaluate(face.domain.min);
    const glm::dmat3 eyeFromUv(pose.linear * corner.alongU * face.domain.size().x,
                               pose.linear * corner.alongV * face.domain.size().y, pose(corner.position));
    const glm::dvec3 depthFromUv = -glm::transpose(eyeFromUv)[2];
    glm::dmat3 pixelFromUv = eyeFromUv * view.focalPixels;
    for (int k = 0; k < 3; ++k) pixelFromUv[k].z = view.orthographic ? (k == 2 ? 1 : 0) : depthFromUv[k];
    if (!(glm::abs(glm::determinant(pixelFromUv)) > 1e-300)) return false;
    const glm::dmat3 uvFromPixel = glm::inverse(pixelFromUv);
    const auto sampleAt = [&](int x, int y) {
      const glm::dvec3 uv = uvFromPixel * glm::dvec3(glm::dvec2(x, y) - glm::dvec2(view.size - 1) / 2.0, 1);
      return glm::dvec4(uv,
                        view.orthographic ? view.windowFromDepth(glm::dot(depthFromUv, uv)) : view.nearDepth * uv.z);
    };
    glm::dvec4 origin = sampleAt(range.first.x, range.first.y);
    const glm::dvec4 alongX = sampleAt(range.first.x + 1, range.first.y) - origin;
    const glm::dvec4 alongY = sampleAt(range.first.x, range.first.y + 1) - origin;
    // It is set back by more than floats can round it forwards.
    origin.w -= 0x1p-21 * (glm::abs(origin.w) + glm::abs(alongX.w) * (range.last.x - range.first.x) +
                           glm::abs(alongY.w) * (range.last.y - range.first.y));
    occluder = {range, origin, alongX, alongY};
    return true;
  }
};

struct DrawOccluders {
  SceneView scene;
  OcclusionMap map;
  glm::ivec2 block;
  DeviceSpan<const Occluder> occluders;
  DeviceSpan<const int> firstBlocks;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    const int placement = ownerOf(index, scene.placements.size, [&](int i) { return firstBlocks[i]; });
    const CoverMap cover = scene.faceOf(placement).cover;
    if (cover.rows != nullptr) prefetch(cover.rows, cover.rows + CoverMap::side);
    const Occluder occluder = occluders[placement];
    const glm::ivec2 corner = occluder.range.first;
    const glm::ivec2 size = occluder.range.size();
    const int blocksInRow = groupsFor(size.x, block.x);
    const int place = index - firstBlocks[placement];
    const glm::ivec2 first = glm::ivec2(place % blocksInRow, place / blocksInRow) * block;
    for (int y = first.y; y < glm::min(first.y + block.y, size.y); ++y) {
      const glm::vec4 start = occluder.origin + static_cast<float>(y) * occluder.alongY;
      const glm::ivec2 inDomain = stepsInDomain(start, occluder.alongX, size.x);
      for (int x = glm::max(first.x, inDomain.x); x < glm::min(first.x + block.x, inDomain.y); ++x) {
        int& held = map.pixels[(corner.y + y) * map.size.x + corner.x + x];
        const int nearness = glm::floatBitsToInt(start.w + static_cast<float>(x) * occluder.alongX.w);
        if (nearness <= peekAt(held)) continue;
        const glm::vec3 uv = glm::vec3(start) + static_cast<float>(x) * glm::vec3(occluder.alongX);
        if (cover.isWholeAt(glm::vec2(uv) * (1 / uv.z))) raiseAtomically(held, nearness);
      }
    }
  }

  /// Of `count` samples, the first that has u and v between 0 and 1, and the one after the last.
  TRIMLAB_HOST_DEVICE static glm::ivec2 stepsInDomain(const glm::vec3& start, const glm::vec3& step, int count) {
    const auto margins = [](const glm::vec3& uv) { return glm::vec4(uv.x, uv.y, uv.z - uv.x, uv.z - uv.y); };
    const glm::vec4 margin = margins(start), change = margins(step);
    float first = 0, past = static_cast<float>(count);
    for (int side = 0; side < 4; ++side) {
      if (change[side] > 0) first = glm::max(first, -margin[side] / change[side]);
      if (change[side] < 0) past = glm::min(past, -margin[side] / change[side]);
      if (change[side] == 0 && margin[side] <= 0) past = 0;
    }
    return first < past ? glm::ivec2(glm::ceil(glm::vec2(first, past))) : glm::ivec2(0);
  }
};

struct GroupOccluderPixels {
  OcclusionMap map;

  TRIMLAB_HOST_DEVICE void operator()(int index) const {
    constexpr int side = OcclusionMap::groupSide;
    const glm::ivec2 first = glm::ivec2(index % (map.size.x / side), index / (map.size.x / side)) * side;
    map.groups[index] = map.leastIn({first, first + (side - 1)});
  }
};

}  // namespace trimlab
